/**
 * AIGER, the and-inverter format of model checkers. A binary file is first turned into the ASCII form, so one parser
 * serves both.
 */

import { quoted } from '../../base/errors.ts';
import { negated, signOf, variableOf } from '../../base/literal.ts';
import { listed } from '../../base/wording.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import { lowerTime } from '../../elaborate/time/time.ts';
import type { SourceFile } from '../source.ts';
import { type AigerFile, type AigerItem, parseAiger } from './parse.ts';

const NONE = -1;

/**
 * Reads ASCII AIGER. A net without a symbol is named after its literal (`n12`, and `n13` for its inverse). Properties
 * and constraints become outputs, after the file's own.
 */
export function readAiger(source: SourceFile): Netlist {
  const file = parseAiger(source);
  const builder = new NetlistBuilder(source.name);
  const nets = new LiteralNets(builder, file);
  const outputs = [...named(file.outputs, 'z'), ...properties(builder, file)];

  // Ports choose their names first, so that a clash renames a latch or an inner net and not a port.
  for (const input of named(file.inputs, 'x')) builder.input(nets.name(input));
  const outputNets = outputs.map((output) => nets.reserve(output));
  for (const latch of named(file.latches, 'l')) nets.name(latch);
  for (const [i, output] of outputs.entries()) nets.drive(outputNets[i], output);

  for (const { literal, next, initial, line } of file.latches) {
    builder.line = line;
    builder.flipFlop(nets.of(literal), nets.of(next), { initial });
  }
  for (let i = 0; i < file.gates.length; i += 4) {
    const [literal, left, right, line] = file.gates.subarray(i, i + 4);
    builder.line = line;
    // A NOR needs no inverters, and is the same in three-valued logic.
    const nor = left & right & 1;
    builder.gate(nets.of(literal), nor ? Op.Nor : Op.And, [nets.of(left ^ nor), nets.of(right ^ nor)]);
  }
  for (const net of outputNets) builder.output(net);
  const netlist = lowerTime(builder.draft(source.name.replace(/^.*[\\/]|\.[^.]*$/g, '')));
  const [net] = netlist.lowering?.loops[0]?.nets ?? [];
  if (net !== undefined)
    builder.fail(`Combinational loop through ${netlist.names[net]}, which AIGER does not allow.`, netlist.lines[net]);
  return netlist;
}

type Named = AigerItem & { readonly name: string };

const named = (items: readonly AigerItem[], prefix: string): Named[] =>
  items.map((item, i) => ({ ...item, name: item.name ?? `${prefix}${i}` }));

function properties(builder: NetlistBuilder, { bad, constraints, justice, fairness }: AigerFile): Named[] {
  const unused = [
    ...named(constraints, 'c'),
    ...justice.flatMap(({ literals, name }, i) => named(literals, `${name ?? `j${i}`}_`)),
    ...named(fairness, 'f'),
  ];
  if (unused.length > 0) {
    const names = listed(unused.map(({ name }) => name));
    builder.warn(
      `Constraints and liveness properties are shown as outputs, and not assumed: ${names}.`,
      unused[0].line,
    );
  }
  return [...named(bad, 'b'), ...unused];
}

/** The net of each literal. Inverters and constants are made when first read. */
class LiteralNets {
  private readonly netOf: Int32Array;
  /** The literal that each name given so far stands for. */
  private readonly literalOf = new Map<string, number>();
  private readonly copies = new Map<string, number>();
  private readonly driven = new Set<number>();

  constructor(
    private readonly builder: NetlistBuilder,
    private readonly file: AigerFile,
  ) {
    this.netOf = new Int32Array(2 * file.variables + 2).fill(NONE);
  }

  /** The net for a symbol. One name on one literal is one net, as where a latch is also an output. */
  reserve({ name, literal, line }: Named): number {
    this.builder.line = line;
    if (this.literalOf.get(name) === literal) return this.builder.net(name);
    const free = this.freeName(name);
    if (free !== name) this.builder.warn(`Two signals are called ${quoted(name)}; this one becomes ${quoted(free)}.`);
    this.literalOf.set(free, literal);
    return this.builder.net(free);
  }

  /** Makes the net of an input or latch. */
  name(item: Named): number {
    this.netOf[item.literal] = this.reserve(item);
    return this.netOf[item.literal];
  }

  /** Connects an output: it is the net of its literal if that has none yet, and a buffer otherwise. */
  drive(net: number, { literal, line }: Named): void {
    this.builder.line = line;
    if (this.netOf[literal] === net || this.driven.has(net)) return;
    this.driven.add(net);
    if (this.netOf[literal] === NONE) this.adopt(literal, net);
    else this.builder.gate(net, Op.Buf, [this.netOf[literal]]);
  }

  of(literal: number): number {
    if (this.netOf[literal] === NONE) this.adopt(literal, this.builder.net(this.freeName(`n${literal}`)));
    return this.netOf[literal];
  }

  private adopt(literal: number, net: number): void {
    this.netOf[literal] = net;
    if (literal < 2) this.builder.gate(net, literal ? Op.One : Op.Zero, []);
    else if (!this.file.definedOn[variableOf(literal)])
      this.builder.fail(`Literal ${literal} is used, but nothing defines it.`);
    else if (signOf(literal)) this.builder.gate(net, Op.Not, [this.of(negated(literal))]);
  }

  private freeName(name: string): string {
    let free = name;
    while (this.builder.has(free)) {
      this.copies.set(name, (this.copies.get(name) ?? 1) + 1);
      free = `${name}_${this.copies.get(name)}`;
    }
    return free;
  }
}
