/**
 * Tests from files. Each format has a reader that turns its rows into the entries of our own pattern format, and one
 * `TestCollector` checks those against the circuit and gathers them into tests.
 */

import { InputError } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { formatByContent, formatOf } from '../detect.ts';
import { refuseForeignText } from '../foreign.ts';
import type { SourceFile } from '../source.ts';
import { FORMATS } from '../table.ts';
import { plainText } from '../text.ts';
import { dumpOf } from '../vcd/dump.ts';
import { readDumpTests } from '../vcd/read.ts';
import { isAtalanta, readAtalanta } from './atalanta.ts';
import { readCsv } from './csv/read.ts';
import { isCsv } from './csv/rows.ts';
import { vectorsAsTable } from './logisim-vectors.ts';
import { readPatternFile, type Warn } from './patterns.ts';
import { readStil } from './stil/read.ts';

function isCircuit(text: string): boolean {
  const format = formatByContent(text);
  // A table's title may start with a word such as "module".
  if (format === 'verilog' && text.includes('endmodule')) return true;
  return format !== undefined && FORMATS[format].kind !== 'patterns' && !FORMATS[format].resemblesPatterns;
}

/** Reads tests in any format. */
export function readTests({ name, text }: SourceFile, netlist: Netlist, warn: Warn = () => {}): Test[] {
  const dump = dumpOf({ name, text });
  if (dump) return readDumpTests(dump, netlist, {}, warn).tests;
  const file = { name, text: plainText(text) };
  refuseForeignText(file);
  if (isCircuit(file.text)) throw new InputError('This is a circuit or a library of cells, not a pattern file.', name);
  const table = vectorsAsTable(file, netlist);
  const read = table
    ? readCsv
    : formatOf(file) === 'stil'
      ? readStil
      : isAtalanta(file.text)
        ? readAtalanta
        : isCsv(file)
          ? readCsv
          : readPatternFile;
  const tests = read(table ?? file, netlist, warn);
  if (tests.length === 0) throw new InputError('The file holds no pattern.', name, 1);
  return tests;
}
