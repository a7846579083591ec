// A note says what to notice in one circuit under some patterns, so it holds only as long as they stay as they were.
import type { Document } from './document.ts';
import { checksum } from './link.ts';

const fingerprintOf = ({ circuit, stimulus: { inputs, sequences }, xSources }: Document): string =>
  checksum(JSON.stringify([circuit, inputs, sequences.map(({ init, frames }) => [init, frames]), xSources]));

/** `after` an edit, with its note marked as out of date, or as true again. A note that was just written is true. */
export function withNoteChecked(before: Document, after: Document): Document {
  const { noteAbout, ...rest } = after;
  if (after.note === '' || after.note !== before.note) return rest;
  const about = noteAbout ?? fingerprintOf(before);
  return about === fingerprintOf(after) ? rest : { ...rest, noteAbout: about };
}
