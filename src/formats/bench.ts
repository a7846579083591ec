import { quoted, suggestion } from '../base/errors.ts';
import { counted } from '../base/words.ts';
import { NetlistBuilder } from '../circuit/builder.ts';
import { type Netlist, Op } from '../circuit/netlist.ts';
import type { SourceFile } from './source.ts';

/** Each gate's primitive, and its number of inputs where that is fixed. */
const GATES = new Map<string, [Op, number?]>([
  ['AND', [Op.And]],
  ['NAND', [Op.Nand]],
  ['OR', [Op.Or]],
  ['NOR', [Op.Nor]],
  ['XOR', [Op.Xor]],
  ['XNOR', [Op.Xnor]],
  ['NOT', [Op.Not, 1]],
  ['BUF', [Op.Buf, 1]],
  ['BUFF', [Op.Buf, 1]],
  ['MUX', [Op.Mux, 3]],
  ['DFF', [Op.State, 1]],
]);

const PORT = /^(INPUT|OUTPUT)\s*\(\s*([^\s(),=]+)\s*\)$/i;
const GATE = /^([^\s(),=]+)\s*=\s*(\w+)\s*\(([^()]*)\)$/;

export function readBench({ name, text }: SourceFile): Netlist {
  const builder: NetlistBuilder = new NetlistBuilder(name);
  for (const raw of text.split(/\r\n|\r|\n/)) {
    builder.line++;
    const line = raw.split('#', 1)[0].trim();
    if (line === '') continue;
    const port = PORT.exec(line);
    if (port) {
      builder[port[1].toUpperCase() === 'INPUT' ? 'input' : 'output'](builder.net(port[2]));
      continue;
    }
    const match = GATE.exec(line);
    if (!match) builder.fail(`Expected INPUT(a), OUTPUT(y) or y = GATE(a, b), but found ${quoted(line)}.`);
    const type = match[2].toUpperCase();
    const gate = GATES.get(type);
    if (!gate) builder.fail(`Unknown gate ${quoted(match[2])}.${suggestion(type, [...GATES.keys()])}`);
    const operands = match[3].split(',').map((operand) => operand.trim());
    if (operands.some((operand) => !/^[^\s=]+$/.test(operand)))
      builder.fail(`Expected net names between commas, but found ${quoted(match[3])}.`);
    const [op, arity = operands.length] = gate;
    if (operands.length !== arity) builder.fail(`${type} takes ${counted(arity, 'input')}, not ${operands.length}.`);
    const output = builder.net(match[1]);
    const fanin = operands.map((operand) => builder.net(operand));
    if (op === Op.State) builder.flipFlop(output, fanin[0]);
    else builder.gate(output, op, fanin);
  }
  return builder.build(name.replace(/^.*[\\/]|\.[^.]*$/g, ''));
}
