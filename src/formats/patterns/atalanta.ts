import { InputError, quoted } from '../../base/errors.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import type { SourceFile } from '../source.ts';
import { atLine, TestCollector } from './patterns.ts';

const ROW = /^(?:test\s*)?\d+\s*:(.*)/i;
const BITS = /^[01xX]+$/;

/** Atalanta heads the tests of each fault with its name, such as `a->b /1`. */
const FAULT = /^\S+\s+\/[01]$/;

/** The lines that are no comment, no part of the lists of ports, and no fault's name. */
function* linesOf(text: string): Generator<{ line: number; content: string }> {
  let inHeader = false;
  for (const [index, raw] of text.split('\n').entries()) {
    const content = raw.trim();
    if (content.startsWith('*')) inHeader = /primary (in|out)puts/i.test(content);
    else if (ROW.test(content)) inHeader = false;
    if (!inHeader && !/^([*#]|\/\/|END$|$)/i.test(content) && !FAULT.test(content)) yield { line: index + 1, content };
  }
}

/** Whether the first row is a numbered one, and not a table's with a time such as `00:01`. */
export function isAtalanta(text: string): boolean {
  if (!text.includes(':')) return false;
  const [first] = linesOf(text.slice(0, 1 << 20));
  return first !== undefined && ROW.test(first.content) && !/[,;]|^0\d:\d\d/.test(first.content.split(/[#*]|\/\//)[0]);
}

/** Each row's words, with those of the lines that it goes on in. */
function rowsOf({ name, text }: SourceFile): { line: number; words: string[] }[] {
  const rows: { line: number; words: string[] }[] = [];
  for (const { line, content } of linesOf(text)) {
    const rest = ROW.exec(content)?.[1];
    const words = (rest ?? content).split(/[#*]|\/\//)[0].match(/\S+/g) ?? [];
    if (rest !== undefined) rows.push({ line, words });
    else if (rows.length > 0 && words.every((word) => BITS.test(word)))
      for (const word of words) rows[rows.length - 1].words.push(word);
    else
      throw new InputError(`Expected a numbered pattern, such as "1: 01X", but found ${quoted(content)}.`, name, line);
  }
  return rows;
}

/**
 * The values that a row applies, without the response that may follow. Spaces may stand anywhere, so where the two
 * part is known only from their lengths. `listed` is the number of inputs that the header names.
 */
function stimulusOf(words: readonly string[], { inputs, outputs, flipFlops }: Netlist, listed: number): string {
  const end = words.findIndex((word) => !BITS.test(word));
  if (end === 0) throw new InputError(`${quoted(words[0])} is not a row of 0, 1 and X.`);
  const groups = end < 0 ? words : words.slice(0, end);
  const bits = groups.join('');
  let length = 0;
  const breaks = new Set(groups.map((group) => (length += group.length)));
  const [plain, scanned] = [inputs.length, inputs.length + flipFlops.names.length];
  const widths = [...new Set([plain, scanned])].filter((width) => breaks.has(width));
  const fitting = widths.filter((width) =>
    [0, outputs.length, outputs.length + width - plain].includes(bits.length - width),
  );
  const whole = (width: number): boolean => width === groups[0].length;
  const chosen =
    fitting.length === 1
      ? fitting[0]
      : (widths.find((width) => width === listed && fitting.includes(width)) ?? widths.find(whole));
  if (chosen === undefined && fitting.length > 1)
    throw new InputError(
      'The last values of this row could be a response or the flip-flops. Leave out the spaces within the pattern.',
    );
  return bits.slice(0, chosen);
}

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
  for (const { line, words } of rowsOf({ name, text }))
    atLine(name, line, () => {
      const written = stimulusOf(words, netlist, listed.length);
      const row =
        isNamed && written.length === order.length ? order.map((position) => written[position]).join('') : written;
      const isScan = row.length === columns.length && row.length > inputs.length;
      if (isScan) collector.init(row.slice(inputs.length));
      collector.frame(isScan ? row.slice(0, inputs.length) : row);
    });
  return collector.finish();
}
