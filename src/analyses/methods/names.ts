// Carter et al., "Restricted Symbolic Evaluation Is Fast and Useful": the rule that fires at each gate. The engine
// reports a symbol for every node, so it needs no observer.
import { type Netlist, Role } from '../../circuit/netlist.ts';
import { controllingValue, isInverting, Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import { CLASS_NAMES, isFex, NetClass } from '../../logic/values/classes.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { inexactLogic } from '../../logic/values/inexact.ts';
import { symbolName } from '../../logic/values/names.ts';
import { isNameless, mixOfSymbol, sourceSymbol } from '../../logic/values/symbolic.ts';
import type { Value } from '../../logic/values/value.ts';
import type { Analysis } from '../analysis.ts';
import { marked } from '../phrases.ts';
import type { FrameResult } from '../unknowns/engines/frames.ts';
import { SIMULATORS } from '../unknowns/engines/simulators.ts';
import { type Figure, lit, table } from './common/figures.ts';
import { allNamed, gateType, inputsOf, netNamed, withMark } from './common/looks.ts';
import { type NetQuestion, obstacleToTrail, Trail } from './common/trail.ts';
import { type Method, type Painter, Walk, type Walkthrough } from './common/walk.ts';

type NamingEngine = 'ternary' | 'simple' | 'refined' | 'rss';

const CARTER = { credit: 'Carter et al.', sample: 'paper-carter' };

const METHODS: Readonly<Record<NamingEngine, Method>> = {
  ternary: { title: 'Three-valued simulation', sample: 'multiplexer' },
  simple: { title: 'Named unknowns, by the simple rules', ...CARTER },
  refined: { title: 'Named unknowns, by the refined rules', ...CARTER },
  rss: { title: 'Restricted symbolic simulation', credit: 'Kochte et al.', sample: 'mixed-select' },
};

const isName = (symbol: Value): boolean => symbol > 1 && !isNameless(symbol);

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

export function* names(
  netlist: Netlist,
  options: NetQuestion & { engine: NamingEngine },
): Analysis<never, Walkthrough> {
  const { engine } = options;
  const walk = new Walk(netlist, METHODS[engine]);
  const obstacle = obstacleToTrail(netlist, options);
  if (obstacle) return walk.refuse(obstacle);
  const trail = new Trail(netlist, options);
  const frames: FrameResult[] = [];
  for (const result of SIMULATORS[engine](netlist, { nodeLimit: 0, symbols: true })(trail.test)) {
    if (result) frames.push(result);
    yield;
  }
  const symbolAt = (net: number, frame: number): Value => (frames[frame].symbols ?? frames[frame].classes)[net];
  const spell = (symbol: Value): string => (isName(symbol) ? marked(symbolName(symbol, trail.names)) : '01XX'[symbol]);
  const paint: Painter = (net, frame) => {
    const netClass = frames[frame].classes[net] as NetClass;
    return { netClass, label: isFex(netClass) ? undefined : symbolName(symbolAt(net, frame), trail.names) };
  };

  trail.begin(walk);
  const opening =
    engine === 'ternary'
      ? 'Every wire holds 0, 1 or X, which means "unknown". Nothing tells one X from another.'
      : `Each unknown gets a name${trail.names.length > 0 ? `: here ${allNamed(trail.names)}` : ''}. A wire holds 0, 1, a name, the inverse of a name (¬), or a plain X, of which nothing is known.`;
  walk.step(`${opening} Each gate in turn looks its inputs up in a table.${trail.foldWords}`, trail.after(0, paint));
  const lost = new Set<string>();
  for (const [done, { net, frame }] of trail.visits.entries()) {
    const [op, output] = [netlist.op[net] as Op, symbolAt(net, frame)];
    const inputs = inputsOf(netlist, net).map((input) => symbolAt(input, frame));
    const isPlain = netlist.cellOf[net] < 0 || netlist.cells[netlist.cellOf[net]].symbol === 'gate';
    const holdsState = netlist.flipFlops.state.some(
      (node) => netlist.role[node] !== Role.Net && netlist.cellOf[node] === netlist.cellOf[net],
    );
    const place = `the ${gateType(netlist, net)} that drives ${netNamed(netlist, net)}`;
    const loses = isNameless(output) && inputs.some(isName) && !holdsState;
    if (loses) lost.add(`${net} ${frame}`);
    trail.turnTo(walk, frame);
    const shown = trail.after(done + 1, paint);
    walk.step(
      op === Op.State
        ? `The clock ticks. Flip-flop ${netNamed(netlist, net)} now holds what it captured, ${spell(output)}.`
        : holdsState
          ? `From its inputs and from what it holds, ${place} gives ${spell(output)}.`
          : `At ${place}, ${reasonFor(engine, isPlain ? op : Op.Mux, inputs, output, spell)}.`,
      loses ? (one, at) => (one === net ? { ...shown(one, at), tag: 'name lost' } : shown(one, at)) : shown,
      isPlain && op >= Op.Buf && op <= Op.Xnor ? ruleTable(engine, op, inputs, output, trail.names) : undefined,
    );
  }

  const { net, frame } = trail.end;
  const netClass = frames[frame].classes[net];
  const symbol = spell(symbolAt(net, frame));
  const outcome =
    netClass < NetClass.Pex
      ? `is ${symbol}`
      : isFex(netClass)
        ? `is ${symbol}, where three values alone give X: a false X`
        : netClass === NetClass.Rex
          ? `is exactly ${symbol}, which can be 0 or 1: a real X`
          : `stays ${symbol}. These rules cannot tell whether it is a real X or a false one`;
  const isLost = (one: number, at: number): boolean => lost.has(`${one} ${at}`);
  const losses = netlist.nets.some((one) => isLost(one, frame)) ? ' Names were lost at the lit gates.' : '';
  trail.turnTo(walk, frame);
  walk.step(`So ${trail.endWords} ${outcome}.${losses}`, withMark(trail.after(Infinity, paint), 'focus', isLost));
  return walk.end(CLASS_NAMES[netClass]);
}
