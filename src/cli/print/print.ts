/**
 * Text for the terminal. This file has JSON and tables, stdout.ts waits for a slow reader, and the others put the
 * results that are too long for their command's own file into words.
 */
import { asPartialFor } from '../../api/common/environment.ts';

let partialReason: string | undefined;

/** Whatever this process prints as JSON from now on is `partial`. */
export function notePartial(reason: string): void {
  partialReason ??= reason;
}

export const covered = <T extends object>(result: T): T => asPartialFor(result, partialReason);

export function printJson(value: object): void {
  console.log(JSON.stringify(covered(value)));
}

/** Prints aligned columns. A column that holds a number is set flush right. */
export function printTable(rows: readonly (readonly (string | number)[])[]): void {
  const widths: number[] = [];
  const numeric: boolean[] = [];
  // Names come from files: control characters in them must not reach the terminal.
  const texts = rows.map((row) =>
    row.map((cell, column) => {
      const text = typeof cell === 'number' ? cell.toLocaleString('en') : cell.replace(/\p{Cc}/gu, '\ufffd');
      widths[column] = Math.max(widths[column] ?? 0, text.length);
      numeric[column] ||= typeof cell === 'number';
      return text;
    }),
  );
  const pad = (text: string, column: number): string => text[numeric[column] ? 'padStart' : 'padEnd'](widths[column]);
  console.log(texts.map((row) => row.map(pad).join('  ').trimEnd()).join('\n'));
}
