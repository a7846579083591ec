import Papa from 'papaparse';

/** A table for a spreadsheet, in which no cell can be taken for a formula. The byte-order mark says that it is UTF-8. */
export function writeCsv(rows: readonly (readonly (string | number)[])[]): string {
  return `\ufeff${Papa.unparse(rows as unknown[][], { escapeFormulae: /^[=+\-@\t\r]/ })}\r\n`;
}
