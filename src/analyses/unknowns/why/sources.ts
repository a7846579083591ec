// How Why and the story speak of the unknowns behind an X.
import { counted, listed } from '../../../base/wording.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import type { SourceRecord } from '../../../circuit/sources/record.ts';
import { placeText, SOURCE_PHRASES } from '../../../circuit/sources/wording.ts';
import { marked } from '../../phrases.ts';
import type { Source } from './explanation.ts';
import type { History } from './history.ts';

export const MOST_LISTED = 4;

/** " in frame 2", or " in frames 1 to 6 and 9". A test of one frame needs neither. */
function during({ test }: History, records: readonly SourceRecord[]): string {
  const frames = test.frames.length > 1 ? [...new Set(records.flatMap(({ frame }) => frame ?? []))] : [];
  const runs: number[][] = [];
  for (const frame of frames.toSorted((a, b) => a - b)) {
    if (runs.at(-1)?.at(-1) !== frame) runs.push([]);
    runs[runs.length - 1].push(frame + 1);
  }
  const spans = runs.flatMap((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.map(String)));
  return frames.length === 0 ? '' : ` in frame${frames.length > 1 ? 's' : ''} ${listed(spans, MOST_LISTED)}`;
}

/** A constant with a cause goes by that, as in "the division by zero", since its net has a name that nobody wrote. */
export const goesByCause = ({ kind, cause }: SourceRecord): boolean => kind === 'constant' && cause !== undefined;

/** Such as "input a in frames 1 and 2", for the records of one source in some frames. `spell` writes a name. */
export function describeSource(
  history: History,
  records: readonly SourceRecord[],
  spell = (name: string) => name,
): string {
  const [record] = records;
  const { kind, name, cause } = record;
  const [when, place] = [during(history, records), placeText(record)];
  if (goesByCause(record)) return `the ${cause}${place ? ` at ${place}` : ''}${when}`;
  const what = history.netlist.openPins?.get(name)?.words ?? `${SOURCE_PHRASES[kind].noun} ${spell(name)}`;
  return `${what}${when}${cause ? ` (${place ?? cause})` : ''}`;
}

function groupsOf<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** "inputs a and b[7:0]": sources of one kind and the same frames go together, and the bits of a bus as one marked name. */
export function describeSources(history: History, sources: readonly Source[]): string {
  const keyOf = ({ isNamed, name, record }: Source): string =>
    JSON.stringify(
      isNamed ? [name] : [record.kind, record.cause, record.file, record.line, goesByCause(record) || record.name],
    );
  const overFrames = groupsOf(sources, keyOf).map((same) => {
    const [{ isNamed, record, description }] = same;
    const records = same.map((source) => source.record);
    return {
      record,
      plural: isNamed || history.netlist.openPins?.has(record.name) ? undefined : SOURCE_PHRASES[record.kind].plural,
      when: isNamed ? '' : during(history, records),
      alone: isNamed ? description : describeSource(history, records, marked),
    };
  });
  const groups = groupsOf(overFrames, ({ plural, when, alone }) => (plural ? plural + when : alone));
  const phrases = groups.map((group) => {
    const [{ plural, when, alone }] = group;
    const names = groupedNames(group.map(({ record }) => record.name));
    return plural && group.length > 1 ? `${plural} ${listed(names.map(marked), MOST_LISTED)}${when}` : alone;
  });
  const unlisted = phrases.length - MOST_LISTED;
  // After a frame's number, "and 2 more" would be taken for frames.
  return unlisted > 0 && groups[MOST_LISTED - 1][0].when
    ? `${phrases.slice(0, MOST_LISTED).join(', ')}, and ${counted(unlisted, 'more source')}`
    : listed(phrases, MOST_LISTED);
}
