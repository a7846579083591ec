import Papa from 'papaparse';
import { InputError } from '../../../base/errors.ts';
import type { SourceFile } from '../../source.ts';

/** Whether the first line that is no comment has the delimiters of a table. */
export function isCsv({ name, text }: SourceFile): boolean {
  const first =
    /^[ \t]*[^\s#*/].*/m
      .exec(text)?.[0]
      .split(/#|\/\//)[0]
      .trim() ?? '';
  if (/^(inputs|init)\s/i.test(first)) return false;
  return (
    /[,;]/.test(first) ||
    ((first.includes('\t') || /\.[ct]sv(\.txt)?(\.gz)?$/i.test(name)) && !/^[01xX\s]+$/.test(first))
  );
}

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The rows that are not empty, comments included. */
export function rowsOf({ name, text }: SourceFile): Row[] {
  const sample = text.slice(0, 20_000).replace(/"[^"]*"|^#.*/gm, '');
  // With semicolons between cells, commas may be decimal ones, so they count for less.
  const weight = (sign: string): number => (sample.split(sign).length - 1) * (sign === ',' ? 0.4 : 1);
  const delimiter = /^"?sep=(.)/i.exec(text)?.[1] ?? [',', ';', '\t', '|'].sort((a, b) => weight(b) - weight(a))[0];
  // A quotation mark in a comment above the table opens no field.
  const unquoted = text.replace(/^(?:#.*\n)+/, (comments) => comments.replaceAll('"', ''));
  const { data, errors } = Papa.parse<string[]>(unquoted, { delimiter, newline: '\n' });
  let next = 1;
  const rows = data.map((cells): Row => {
    const line = next;
    for (const cell of cells) if (cell.includes('\n')) next += cell.split('\n').length - 1;
    next++;
    // A spreadsheet marks text with a leading apostrophe, or as ="0011". Verilog's `'hA` keeps its own.
    return {
      line,
      cells: cells.map((cell) =>
        cell.trim().replace(/^'(?!s?(?:[bod][\dxz]|h[\da-fxz])[\da-fxz_]*$)|^=?"(.*)"$/i, '$1'),
      ),
    };
  });
  if (errors.length > 0) throw new InputError(`${errors[0].message}.`, name, rows[errors[0].row ?? 0]?.line);
  return rows.filter(({ cells }) => cells.some(Boolean) && !/^sep=/i.test(cells[0]));
}
