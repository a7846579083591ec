import { InputError } from '../base/errors.ts';
import type { SourceFile } from '../formats/source.ts';
import { type Document, isSavedFile, parseSavedFile, restoreDocument } from './document.ts';
import { isLesson } from './setup.ts';

/** The document in a file that was given in place of a circuit or of patterns, if it is one. */
export function savedDocumentIn(file: SourceFile): Document | undefined {
  if (!isSavedFile(file)) return undefined;
  const stored = parseSavedFile(file);
  if (isLesson(stored)) throw new InputError('This is a lesson, not a single circuit. Open it in the page.', file.name);
  return restoreDocument(stored, file.name);
}
