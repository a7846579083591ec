import { counted, listed } from '../../../base/wording.ts';
import { bitOf, groupedNames } from '../../../circuit/buses.ts';
import { controllingValue, OP_NAMES, Op } from '../../../circuit/op.ts';
import { sourceAt } from '../../../circuit/sources/record.ts';
import { unknownOfEntry } from '../../../circuit/test.ts';
import { loopOf } from '../../../circuit/written.ts';
import type { Engine } from '../../../logic/values/classes.ts';
import { shownName, unknownNames } from '../../../logic/values/names.ts';
import { marked, named } from '../../phrases.ts';
import type { SimEngine } from '../engines/simulators.ts';
import type { Assignment, Source } from './explanation.ts';
import type { Cancellation } from './false.ts';
import type { History, TimedNode } from './history.ts';
import { clockEvent, loopEvent } from './loops.ts';
import { describeSource, describeSources, MOST_LISTED } from './sources.ts';

const ENGINE_NAMES: Readonly<Record<SimEngine, string>> = {
  cubes: 'the cubes engine, which is exact only inside each cell,',
  verilog: 'a Verilog simulator',
  ternary: 'three-valued simulation',
  simple: 'the simple rules',
  refined: 'the refined rules',
  rss: 'RSS',
  bdd: 'local BDDs',
  exact: 'the exact engine',
};

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** Puts the findings about one point into sentences, with their names marked. */
export class Narrator {
  private readonly names: string[];

  constructor(
    private readonly history: History,
    private readonly point: TimedNode,
  ) {
    this.names = unknownNames(history.netlist, history.test);
  }

  source(index: number): Source {
    const { netlist, test } = this.history;
    const { frame, node, name: given } = test.unknowns[index];
    const record = sourceAt(netlist, node, frame);
    const isNamed = given !== undefined;
    const description = isNamed ? `the unknown ${given}` : describeSource(this.history, [record]);
    return { unknown: index, name: this.names[index], record, isNamed, net: netlist.owner[node], frame, description };
  }

  known(reasons: readonly TimedNode[]): string {
    const { history, point } = this;
    const node = history.node(point);
    const op = history.writtenOp(point);
    const value = history.constant(point);
    const start = `${this.subject()} is ${value}`;
    const facts = this.facts(reasons);
    if (op === Op.Input && history.netlist.op[node] !== op)
      return `${start}: this clock rests while a frame is observed, and then rises and falls.`;
    if (reasons.length === 1 && history.node(reasons[0]) === node && loopOf(history.netlist, node))
      return `${start}: the loop holds the value that it had in frame ${history.frame(point)}.`;
    if (op === Op.Input) return `${start}: the test sets this input.`;
    if (op === Op.Zero || op === Op.One) return `${start}: it is a constant.`;
    if (reasons.length === 0)
      return `${start}: that is its ${history.netlist.flipFlops.state.length > 0 ? 'initial ' : ''}value.`;
    const isRemembered = reasons.some((reason) => history.frame(reason) < history.frame(point));
    const event = isRemembered && clockEvent(history, node, history.frame(point), marked);
    if (event) return `${start}: ${event}.`;
    if (op === Op.State) return `${start} because ${facts}, and the flip-flop captured that.`;
    if (history.netlist.cellOf[node] >= 0) return `${start} because ${facts}.`;
    if (history.constant(reasons[0]) === controllingValue(op) && history.operands(point).length > 1)
      return `${start} because ${facts}, which decides this ${OP_NAMES[op]} gate whatever its other inputs are.`;
    if (op >= Op.Mux && history.constant(history.operands(point)[0]) < 0)
      return `${start} because ${facts}: the data inputs agree, so the select does not matter.`;
    return `${start} because ${facts}.`;
  }

  real(sources: readonly Source[], doubtful: number, assignments?: readonly [Assignment, Assignment]): string {
    const { history, point } = this;
    const start = `${this.subject()} is a real X`;
    const { net, frame } = history.place(point);
    const inOwnCell = sources.length === 1 && sources[0].net === net && sources[0].frame === frame;
    if (inOwnCell && sources[0].record.kind === 'floating') return `${start}: no driver is enabled, so the bus floats.`;
    if (inOwnCell && sources[0].record.kind === 'contention') return `${start}: its drivers disagree.`;
    const event = sources.length === 1 ? loopEvent(history, sources[0], marked) : undefined;
    if (event) return `${start}: ${event}.`;
    if (history.entry(point) !== undefined) return `${start}, and a source of X: it is ${this.origin(sources[0])}.`;
    if (!assignments) return `${start}, but the budget ran out before it was traced to a source.`;
    const sure = sources.slice(0, sources.length - doubtful);
    const doubt = doubtful > 0 ? ` It may depend on ${counted(doubtful, 'further source')}.` : '';
    const [cause] = sure.flatMap((source) => loopEvent(history, source, marked) ?? []);
    const inLoop = cause ? ` That is because ${cause}.` : '';
    const [zero, one] = assignments;
    const others = sources.slice(1).map(({ name }, i) => `${marked(name)} = ${zero.values[i + 1]}`);
    if (others.length > MOST_LISTED)
      return `${start}: it depends on ${describeSources(history, sure)}.${inLoop}${doubt}`;
    const name = marked(sources[0].name);
    const flip = `is ${zero.result} when ${name} = 0, and ${one.result} when ${name} = 1`;
    return `${start}: it depends on ${describeSources(history, sure)}.${inLoop}${doubt} ${others.length > 0 ? `With ${listed(others)}, it` : 'It'} ${flip}.`;
  }

  false({ onward, pairs }: Cancellation): string {
    const { history, point } = this;
    const [gate] = onward;
    const start = `${this.subject()} is a false X: it is always ${history.constant(point)}.`;
    const cell = history.netlist.cells[history.netlist.cellOf[history.node(gate)]];
    const noun = cell === undefined || cell.symbol === 'gate' ? 'gate' : cell.symbol.replace('box', 'cell');
    const isTimed = pairs.some(([[one], [other]]) => one === other && history.frame(one) !== history.frame(gate));
    const where = `${noun.replace('black-', '')} ${marked(this.name(gate))}${isTimed ? ` in frame ${history.frame(gate) + 1}` : this.when(gate)}`;
    const [from, to] = [history.place(gate), history.place(point)];
    const same = from.net === to.net && from.frame === to.frame;
    const rest = same
      ? ''
      : ` That decides ${this.net(point)}${from.frame === to.frame ? '' : ` in frame ${to.frame + 1}`}.`;
    if (pairs.length === 0)
      return `${start} At ${where} the choice is unknown, but both values to choose from agree.${rest}`;
    const stems = [...new Set(pairs.map(([[one], [other]]) => this.stem(one, other, gate)))];
    const split = stems.length > 1 ? 'split, and their' : 'splits, and its';
    const these = `The X${stems.length > 1 ? "'s" : ''} ${listed(stems, MOST_LISTED)}`;
    return `${start} ${these} ${split} paths meet again and cancel at ${where}.${rest}`;
  }

  undecided(): string {
    return `${this.subject()} is X, and the exact engine ran out of budget before it could tell whether that is real.`;
  }

  unsettled(engine: SimEngine, settledBy: Engine): string {
    const better = ENGINE_NAMES[settledBy];
    return `${capitalised(ENGINE_NAMES[engine])} cannot tell; the first rung that can is ${better}.`;
  }

  /** "a is 1 and data[7:0] was 0 in frame 2": the bits of a bus that have one value in one frame go together. */
  private facts(reasons: readonly TimedNode[]): string {
    const groups = new Map<string, { names: string[]; says: string }>();
    for (const reason of reasons) {
      const name = this.name(reason);
      const says = `${this.verb(reason)} ${this.history.constant(reason)}${this.when(reason)}`;
      const key = `${bitOf(name)?.bus ?? name} ${says}`;
      if (!groups.get(key)?.names.push(name)) groups.set(key, { names: [name], says });
    }
    const phrases = [...groups.values()].flatMap(({ names, says }) =>
      groupedNames(names).map((run) => `${named(run)} ${names.includes(run) ? says : says.replace(' ', ' all ')}`),
    );
    return listed(phrases, MOST_LISTED);
  }

  private origin({ description, record, isNamed }: Source): string {
    if (isNamed) return `${(this.history.entry(this.point) as number) & 1 ? 'the inverse of ' : ''}${description}`;
    return record.kind === 'input'
      ? 'an input that the test leaves unknown'
      : describeSource(this.history, [record], marked);
  }

  private stem(one: TimedNode, other: TimedNode, gate: TimedNode): string {
    const { history } = this;
    if (one !== other) return `named ${marked(this.names[unknownOfEntry(history.entry(one) as number)])}`;
    const earlier = history.frame(one) !== history.frame(gate);
    return `on ${this.net(one)}${earlier ? ` in frame ${history.frame(one) + 1}` : ''}`;
  }

  private subject(): string {
    const net = this.net(this.point);
    if (this.history.test.frames.length > 1) return `In frame ${this.history.frame(this.point) + 1}, ${net}`;
    return capitalised(net);
  }

  private name(point: TimedNode): string {
    return this.history.memoryBit(point) ?? shownName(this.history.netlist, this.history.node(point));
  }

  private net(point: TimedNode): string {
    return named(this.name(point));
  }

  private verb(point: TimedNode): string {
    return this.when(point) ? 'was' : 'is';
  }

  private when(point: TimedNode): string {
    const frame = this.history.frame(point);
    return frame === this.history.frame(this.point) ? '' : ` in frame ${frame + 1}`;
  }
}
