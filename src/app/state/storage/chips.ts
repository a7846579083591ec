// Digital's library of chips, which the browser keeps once its folder has been dropped on the page.
import { createStore, entries, setMany } from 'idb-keyval';
import { baseName, isChipFile } from '../../../formats/drawings/files.ts';
import type { SourceFile } from '../../../formats/source.ts';
import { within } from './patience.ts';

const WAIT = 5;
/** A drop with this many chips is the library, and no circuit of the user's. */
const LEAST_CHIPS = 20;

const shelf = (): ReturnType<typeof createStore> => createStore('xlens-chips', 'files');

export const isChipLibrary = (files: readonly SourceFile[]): boolean =>
  files.filter(({ name }) => isChipFile(name)).length >= Math.max(LEAST_CHIPS, files.length / 2);

export function keepChips(files: readonly SourceFile[]): Promise<void> {
  return within(
    WAIT,
    setMany(
      files.map(({ name, text }) => [baseName(name), text]),
      shelf(),
    ),
  );
}

/** Nothing, where storage does not answer. */
export async function keptChips(): Promise<SourceFile[]> {
  try {
    return (await within(WAIT, entries<string, string>(shelf()))).map(([name, text]) => ({ name, text }));
  } catch {
    return [];
  }
}
