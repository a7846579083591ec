import { type Problem, problemOf } from '../../../base/errors.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { headingReader } from './headings.ts';
import type { Row } from './rows.ts';
import { valueReader } from './values.ts';

const MARK = /^expected[\s_:]*|[\s_]+expected$/i;

export interface ExpectedColumns {
  readonly nets: readonly string[];
  /** What a row expects of `nets`, or nothing where its cells are empty. */
  read(row: Row): { values: string; problem?: Problem };
}

/**
 * The columns that say what the circuit should give: those of outputs, and those headed `expected NET` for any net. A
 * bare `expected` is the only output or bus. `isTaken` says which columns give inputs or initial values.
 */
export function expectedColumns(
  netlist: Netlist,
  file: string,
  header: readonly string[],
  body: readonly Row[],
  isTaken: (at: number) => boolean,
): ExpectedColumns {
  const outputs = namesOf(netlist, netlist.outputs);
  const asOutput = headingReader(netlist, outputs);
  const asNet = (name: string): string[] | undefined => {
    if (name !== '') return headingReader(netlist, namesOf(netlist, netlist.nets))(name);
    const only = asOutput(outputs[0]?.replace(/\[\d+\]$/, '') ?? '');
    return only?.length === outputs.length ? only : undefined;
  };
  const columns = header.flatMap((heading, at) => {
    const names = asOutput(heading) ?? (MARK.test(heading) ? asNet(heading.replace(MARK, '')) : undefined);
    if (!names || isTaken(at)) return [];
    const texts = [...new Set(body.map(({ cells }) => cells[at] ?? ''))];
    return { at, names, read: valueReader(heading, names.length, texts, () => false) };
  });
  const valuesOf = ({ at, names, read }: (typeof columns)[number], { cells }: Row): string => {
    const text = cells[at] ?? '';
    if (/^(-*|\?|z)$/i.test(text)) return (/z/i.test(text) ? 'Z' : 'X').repeat(names.length);
    if (text.length === names.length && /^[01xz-]+$/i.test(text) && /[z-]/i.test(text))
      return text.toUpperCase().replaceAll('-', 'X');
    return read(text).join('');
  };
  return {
    nets: columns.flatMap(({ names }) => names),
    read(row) {
      if (columns.every(({ at }) => !row.cells[at])) return { values: '' };
      try {
        return { values: columns.map((column) => valuesOf(column, row)).join('') };
      } catch (error) {
        return { values: '', problem: { reason: problemOf(error).reason, file, line: row.line } };
      }
    },
  };
}
