import { InputError, quoted } from '../../base/errors.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import type { SourceFile } from '../source.ts';
import { atLine, TestCollector } from './patterns.ts';

const ROW = /^(?:test\s*)?\d+\s*:\s*(\S*)/i;

/** Atalanta heads the tests of each fault with its name, such as `a->b /1`. */
const FAULT = /^\S+\s+\/[01]$/;

export const isAtalanta = (text: string): boolean =>
  text.includes(':') && /^[ \t]*(test *)?\d+ *:/im.test(text.slice(0, 1 << 20));

/**
 * Reads the test files of Atalanta and HOPE: numbered rows, each perhaps with its response, which is not used. A row
 * with a value for each flip-flop after those for the inputs is a full-scan test.
 */
export function readAtalanta({ name, text }: SourceFile, netlist: Netlist): Test[] {
  const inputs = namesOf(netlist, netlist.inputs);
  const columns = [...inputs, ...netlist.flipFlops.names];
  const listed = /^\s*\* *Primary inputs *:([^*]*)/im.exec(text)?.[1].match(/\S+/g) ?? [];
  const positions = new Map(listed.map((column, position) => [column, position]));
  // The names count only if they are this circuit's: copies of one benchmark name their nets differently.
  const order = columns.slice(0, listed.length).map((column) => positions.get(column) ?? -1);
  const isNamed = order.length === listed.length && order.length >= inputs.length && !order.includes(-1);
  const collector = new TestCollector(netlist);
  let inHeader = false;
  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.trim();
    const written = ROW.exec(line)?.[1];
    if (line.startsWith('*')) inHeader = /primary (in|out)puts/i.test(line);
    if (written === undefined) {
      if (inHeader || /^([*#]|END$|$)/i.test(line) || FAULT.test(line)) continue;
      throw new InputError(
        `Expected a numbered pattern, such as "1: 01X", but found ${quoted(line)}.`,
        name,
        index + 1,
      );
    }
    inHeader = false;
    const row =
      isNamed && written.length === order.length ? order.map((position) => written[position]).join('') : written;
    atLine(name, index + 1, () => {
      if (/[^01xX]/.test(row)) throw new InputError(`${quoted(row)} is not a row of 0, 1 and X.`);
      const isScan = row.length === columns.length && row.length > inputs.length;
      if (isScan) collector.init(row.slice(inputs.length));
      collector.frame(isScan ? row.slice(0, inputs.length) : row);
    });
  }
  return collector.finish();
}
