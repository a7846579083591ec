import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { isInverting, Op } from '../../circuit/op.ts';
import { definitionsOf } from '../definitions.ts';
import { distinctNames } from '../text.ts';

/** BLIF with one cover for each gate. It has no X, so each X source becomes an input, after the circuit's own. */
export function writeBlif(netlist: Netlist): string {
  const parts = definitionsOf(netlist, { keeps: () => false, splitsParity: true, unrolls: true });
  const own = namesOf(
    netlist,
    netlist.inputs.filter((net) => netlist.op[net] === Op.Input),
  );
  const { spell } = distinctNames(
    [...own, ...parts.flatMap((part) => ('output' in part ? part.output : []))],
    /[\s#\\]/g,
  );
  const sources = parts.flatMap((part) => (part.kind === 'unknown' ? part.output : []));
  const list = (keyword: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${keyword} ${names.map(spell).join(' ')}`] : [];
  const lines = [
    `.model ${netlist.name.replace(/[\s#\\]/g, '_') || 'top'}`,
    ...list('.inputs', [...own, ...sources]),
    ...list('.outputs', namesOf(netlist, netlist.outputs)),
  ];
  for (const part of parts) {
    if (part.kind === 'storage')
      lines.push(`.latch ${spell(part.data)} ${spell(part.output)} ${'013'[part.initial ?? 2]}`);
    if (part.kind !== 'gate') continue;
    lines.push(`.names ${[...part.inputs, part.output].map(spell).join(' ')}`);
    if (part.op !== Op.Zero) lines.push(cover(part.op, part.inputs.length));
  }
  return `${lines.join('\n')}\n.end\n`;
}

function cover(op: Op, arity: number): string {
  if (op === Op.One) return '1';
  // The third cube keeps the rule that data inputs which agree win over an unknown select.
  if (op >= Op.Mux) return '01- 1\n1-1 1\n-11 1';
  if (arity === 1) return isInverting(op) ? '0 1' : '1 1';
  if (op >= Op.Xor) return op === Op.Xor ? '01 1\n10 1' : '00 1\n11 1';
  return `${(op <= Op.Nand ? '1' : '0').repeat(arity)} ${op === Op.And || op === Op.Nor ? 1 : 0}`;
}
