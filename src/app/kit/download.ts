import { notify } from '../state/notices.ts';
import { titleOf } from '../state/storage/autosave.ts';
import { useStore } from '../state/store.ts';

/** Saves `content` under `name`, or else the document's, with `ending`, such as `.svg` or `-faults.csv`. */
export function download(
  ending: string,
  content: string | Uint8Array | Blob,
  type = 'text/plain',
  name?: string,
): void {
  const title = name ?? titleOf(useStore.getState().document).replace(/\.\w{1,5}$/, '');
  const link = document.createElement('a');
  link.download = `${title.replace(/[^\p{L}\p{N}_]+/gu, '-').slice(0, 60) || 'circuit'}${ending}`;
  link.href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content as BlobPart], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Saves a table, its first row being the header. No cell can be taken for a formula by a spreadsheet. */
export async function downloadCsv(name: string, rows: readonly (readonly (string | number)[])[]): Promise<void> {
  const { writeCsv } = await import('../../formats/write-csv.ts');
  download(`-${name}.csv`, writeCsv(rows), 'text/csv');
}

export async function copyText(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify({ text: `${what} copied.` });
  } catch {
    notify({ kind: 'warning', text: 'The browser refused to copy. Select the text and copy it yourself.' });
  }
}
