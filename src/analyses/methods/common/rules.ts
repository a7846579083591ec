// The rules for named unknowns at one gate, as a sentence and as the table of Figure 1 in Carter et al.
import { faninOf, type Netlist, Role } from '../../../circuit/netlist.ts';
import { controllingValue, isInverting, isSource, Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import { NetlistBuilder } from '../../../elaborate/builder.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { type InexactEngine, inexactLogic } from '../../../logic/values/inexact.ts';
import { symbolName } from '../../../logic/values/names.ts';
import { isNameless, mixOfSymbol, sourceSymbol } from '../../../logic/values/symbolic.ts';
import type { Value } from '../../../logic/values/value.ts';
import { marked } from '../../phrases.ts';
import { type Figure, lit, table } from './figures.ts';
import { gateType, inputsOf, netNamed, nodesOf } from './looks.ts';

export type NamingEngine = Exclude<InexactEngine, 'bdd'>;

export const isName = (symbol: Value): boolean => symbol > 1 && !isNameless(symbol);

/** The two inputs that decide a gate: a controlling value, a name that meets itself, or else unknowns before constants. */
function decidingPair(op: number, inputs: readonly Value[]): Value[] {
  const unknown = inputs.filter((symbol) => symbol > 1);
  const meets = (difference: number): Value | undefined =>
    unknown.find((symbol, at) => isName(symbol) && unknown.includes(symbol ^ difference, at + 1));
  const controlling = controllingValue(op);
  if (inputs.length <= 2) return [...inputs];
  if (inputs.includes(controlling)) return [controlling, unknown.at(0) ?? controlling];
  const opposed = meets(1);
  return opposed
    ? [opposed, opposed ^ 1]
    : [...new Set(unknown), ...inputs.filter((one) => one < 2), unknown[0]].slice(0, 2);
}

/** The paper's Figure 1 for one kind of gate, filled in by the engine's own rules, with the rule that fires lit. */
function ruleTable(
  engine: NamingEngine,
  op: Op,
  inputs: Value[],
  output: Value,
  names: readonly string[],
): Figure | undefined {
  const pair = decidingPair(op, inputs);
  const builder = new NetlistBuilder('');
  const pins = pair.map((_, pin) => builder.gate(builder.newNet(`${pin}`), Op.Input, []));
  builder.gate(builder.newNet('out'), op, pins);
  const gate = new Evaluator(builder.draft('').written, inexactLogic(engine, 0).system);
  // The table has names of its own, for the mixes on the wires were numbered by another run of the rules.
  const used = [...new Set(pair.filter(isName).map((symbol) => symbol & ~1))];
  const own = (symbol: Value): Value =>
    isName(symbol) ? sourceSymbol(used.indexOf(symbol & ~1)) ^ (symbol & 1) : symbol;
  const ownNames = used.length > 0 ? used.map((symbol) => symbolName(symbol, names)) : ['a'];
  const text = (symbol: Value): string => (mixOfSymbol(symbol) > 0 ? 'new' : symbolName(symbol, ownNames));
  const rule = (...values: Value[]): string => text(gate.gate(pair.length, Int32Array.from(values)));
  const [row, column] = pair.map(own);
  const isNew = isName(output) && !used.includes(output & ~1);
  if (rule(row, column) !== (isNew ? 'new' : text(own(output)))) return undefined;
  const axis = (unknown: number): Value[] =>
    engine === 'ternary' ? [0, 1, X] : [0, 1, X, sourceSymbol(unknown), sourceSymbol(unknown) ^ 1];
  const columns = pair.length === 1 ? [column] : axis(Math.max(0, used.length - 1));
  const heading = columns.map((at) => (pair.length === 1 ? 'out' : text(at)));
  const cells = axis(0).map((at) => [
    text(at),
    ...columns.map((other) => lit(rule(at, other), at === row && other === column)),
  ]);
  return table('The rule that fires', [[gateType(gate.netlist, pair.length), ...heading], ...cells], 'both');
}

/** Why a gate with these symbols on its inputs gives `output`. */
function reasonFor(
  engine: NamingEngine,
  op: number,
  inputs: Value[],
  output: Value,
  spell: (symbol: Value) => string,
): string {
  const names = inputs.filter(isName);
  const out = spell(output);
  if (inputs.length > 1 && inputs.includes(controllingValue(op)))
    return `a ${controllingValue(op)} decides the gate whatever its other inputs are, so it gives ${out}`;
  if (inputs.every((symbol) => symbol < 2) && output < 2) return `all inputs are known, so it gives ${out}`;
  const again = names.find((symbol, at) => names.some((other, where) => where > at && other >> 1 === symbol >> 1));
  const meeting =
    again && `${spell(again)} meets ${names.includes(again ^ 1) ? `its inverse ${spell(again ^ 1)}` : 'itself'}`;
  if (output < 2 && meeting && engine !== 'simple')
    return `${meeting}. Whichever value that has, the result is ${out}: the X cancels`;
  if (output < 2) return `the result is ${out} whatever the unknowns are`;
  if (isNameless(output)) {
    if (names.length === 0) return 'an X comes in and nothing stops it, so it gives X';
    if (meeting && engine === 'simple')
      return `${meeting}, but the simple rules never compare names. The name is lost, and it gives a plain X`;
    if (inputs.some(isNameless)) return `${spell(names[0])} mixes with a plain X. The name is lost, and it gives X`;
    const mixed = [...new Set(names)].map(spell);
    return `no single name describes what it makes of ${mixed.slice(0, 3).join(' and ')}. ${mixed.length > 1 ? 'The names are' : 'The name is'} lost, and it gives a plain X`;
  }
  if (!names.some((symbol) => symbol >> 1 === output >> 1))
    return `no name so far describes the result, so it gets a new one, ${out}. Later gates can recognise it, but not what it was made of`;
  if (meeting) return `${meeting}, so only one unknown is in play, and it gives ${out}`;
  if (inputs.length === 1) return `the name passes${isInverting(op) ? ' and is inverted' : ''}: it gives ${out}`;
  return `the other inputs let one name through, so it gives ${out}`;
}

export const symbolWords = (symbol: Value, names: readonly string[]): string =>
  isName(symbol) ? marked(symbolName(symbol, names)) : '01XX'[symbol];

export interface Firing {
  readonly sentence: string;
  readonly figure?: Figure;
  /** Whether a name goes in, and a plain X comes out in its place. */
  readonly loses?: boolean;
}

/** What happens at the gate, cell or flip-flop that drives `net`. `symbols` are the frame's, by node. */
export function firingAt(
  engine: NamingEngine,
  netlist: Netlist,
  net: number,
  symbols: ArrayLike<Value>,
  names: readonly string[],
): Firing {
  const [op, output, inner] = [netlist.op[net] as Op, symbols[net], nodesOf(netlist, net)];
  const spell = (symbol: Value): string => symbolWords(symbol, names);
  const place = `the ${gateType(netlist, net)} that drives ${netNamed(netlist, net)}`;
  const losing = (inputs: readonly Value[]): boolean => isNameless(output) && inputs.some(isName);
  if (op === Op.State)
    return {
      sentence: `The clock ticks. Flip-flop ${netNamed(netlist, net)} now holds what it captured, ${spell(output)}.`,
    };

  const gates = inner.filter((node) => netlist.op[node] > Op.Buf);
  if (
    gates.length === 1 &&
    netlist.op[gates[0]] >= Op.Mux &&
    inner.every((node) => netlist.role[node] !== Role.Net || node === net)
  ) {
    const [select, ...data] = Array.from(faninOf(netlist, gates[0]), (node) => symbols[node]);
    const [control, ...ways] =
      netlist.op[gates[0]] === Op.Hold ? ['clock', 'old value', 'new data'] : ['select', 'first input', 'second input'];
    const rows = [
      ['0', ways[0]],
      ['1', ways[1]],
      ['unknown', 'either'],
    ].map((row, at) => row.map((cell) => lit(cell, at === Math.min(select, X))));
    const reason =
      select < X
        ? `is ${select}, so it gives its ${ways[select]}`
        : `is ${spell(select)}, so it may give ${spell(data[0])} or ${spell(data[1])}. The rules make that`;
    return {
      sentence: `At ${place}, the ${control} ${reason}${select < X ? ',' : ''} ${spell(output)}.`,
      figure: table('The rule that fires', [[control, 'output'], ...rows]),
      loses: select >= X && losing([select, ...data]),
    };
  }
  if (inner.some((node) => isSource(netlist.op[node])))
    return { sentence: `From its inputs and from what is inside it, ${place} gives ${spell(output)}.` };
  const inputs = inputsOf(netlist, net).map((input) => symbols[input]);
  if (inner.some((node) => node !== net && netlist.role[node] !== Role.Pin))
    return {
      sentence: `The rules are applied to each gate inside ${place}, and it gives ${spell(output)}.`,
      loses: losing(inputs),
    };
  const read = Array.from(faninOf(netlist, net), (node) => symbols[node]);
  return {
    sentence: `At ${place}, ${reasonFor(engine, op, read, output, spell)}.`,
    figure: op >= Op.Buf ? ruleTable(engine, op, read, output, names) : undefined,
    loses: losing(read),
  };
}
