import { InputError } from '../../base/errors.ts';
import { withXSourcesNamed } from '../../circuit/graph.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Document, parseSavedFile } from '../../document/document.ts';
import { type Lesson, restoreLesson } from '../../document/lesson.ts';
import { unpackFragment } from '../../document/link.ts';
import { isLesson } from '../../document/setup.ts';
import { loadNetlist } from '../../formats/read.ts';
import { readSourceFile } from './files.ts';

const LINK = /^\s*\w+:\/\/[^\s#]*#(v\d+=\S*)\s*$/;

/** A lesson from its file, from its link, or from a file that holds its link. */
export function loadLesson(given: string): Lesson {
  const file = LINK.test(given) ? { name: 'The link', text: given } : readSourceFile(given);
  const fragment = LINK.exec(file.text)?.[1];
  const stored = fragment === undefined ? parseSavedFile(file) : unpackFragment(fragment);
  if (!isLesson(stored)) throw new InputError('This is no lesson and no assignment.', file.name);
  return restoreLesson(stored, file.name);
}

/** The circuit of a lesson's step with its marked nets cut; without a document, an empty one. */
export async function netlistOf(document?: Document): Promise<Netlist> {
  const netlist = await loadNetlist(document?.circuit ?? { name: 'empty.bench', text: '' });
  return withXSourcesNamed(netlist, document?.xSources ?? []);
}
