import { counted, listed } from '../../../base/wording.ts';
import { bitOf, groupedNames } from '../../../circuit/buses.ts';
import { causesByNode, isHiddenState } from '../../../circuit/lookup.ts';
import { controllingValue, OP_NAMES, Op } from '../../../circuit/op.ts';
import { unknownOfEntry } from '../../../circuit/test.ts';
import { loopOf } from '../../../circuit/written.ts';
import type { Engine } from '../../../logic/values/classes.ts';
import { entryName, shownName, unknownNames } from '../../../logic/values/names.ts';
import type { SimEngine } from '../engines/simulators.ts';
import type { Assignment, Source, SourceKind } from './explanation.ts';
import type { Cancellation } from './false.ts';
import type { History, TimedNode } from './history.ts';
import { clockEvent, loopEvent } from './loops.ts';

const ENGINE_NAMES: Readonly<Record<SimEngine, string>> = {
  cubes: 'the cubes engine, which is exact only inside each cell,',
  ternary: 'three-valued simulation',
  simple: 'the simple rules',
  refined: 'the refined rules',
  rss: 'RSS',
  bdd: 'local BDDs',
  exact: 'the exact engine',
};

const SOURCE_NOUNS: Readonly<Record<SourceKind, string>> = {
  input: 'input',
  'flip-flop': 'the initial value of flip-flop',
  latch: 'the initial value of latch',
  memory: 'the initial value of memory bit',
  undriven: 'the undriven net',
  constant: 'the X constant',
  'black-box': 'the black-box output',
  floating: 'the floating bus',
  contention: 'contention on bus',
  'tie-x': 'the tie-X cell',
  marked: 'the marked net',
  'power-up': 'the power-up value of',
  race: 'the race on',
  oscillation: 'the oscillation of',
};

const PLURALS: Readonly<Partial<Record<SourceKind, string>>> = {
  input: 'inputs',
  'flip-flop': 'the initial values of flip-flops',
  latch: 'the initial values of latches',
  memory: 'the initial values of memory bits',
};

const MOST_LISTED = 4;

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** " in frame 2", or " in frames 1 to 6 and 9". Frames count from 1. */
function during(frames: readonly number[]): string {
  const runs: number[][] = [];
  for (const frame of frames.toSorted((a, b) => a - b)) {
    if (runs.at(-1)?.at(-1) !== frame - 1) runs.push([]);
    runs[runs.length - 1].push(frame);
  }
  const spans = runs.flatMap((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.map(String)));
  return frames.length === 0 ? '' : ` in frame${frames.length > 1 ? 's' : ''} ${listed(spans, MOST_LISTED)}`;
}

/** Each source once, with all the frames in which it gives an unknown, and what its description adds in brackets. */
function overFrames(sources: readonly Source[]): { kind: SourceKind; what: string; when: string }[] {
  const found = new Map<string, { kind: SourceKind; what: string; cause: string; frames: number[] }>();
  for (const { kind, description } of sources) {
    const [, what = description, frame, cause = ''] = /^(.*) in frame (\d+)( \(.*\))?$/s.exec(description) ?? [];
    const one = found.get(what + cause) ?? { kind, what, cause, frames: [] };
    if (frame) one.frames.push(Number(frame));
    found.set(what + cause, one);
  }
  return [...found.values()].map(({ kind, what, cause, frames }) => ({ kind, what, when: during(frames) + cause }));
}

/** "inputs a and b[7:0]": sources of one kind and the same frames go together, and the bits of a bus as one name. */
function together(sources: readonly Source[]): string {
  const groups = new Map<string, { noun: string; plural: string; when: string; names: string[] }>();
  for (const { kind, what, when } of overFrames(sources)) {
    const plural = PLURALS[kind];
    const joins = plural !== undefined && what.startsWith(`${SOURCE_NOUNS[kind]} `);
    const noun = joins ? SOURCE_NOUNS[kind] : what;
    const group = groups.get(noun + when) ?? { noun, plural: plural ?? noun, when, names: [] };
    if (joins) group.names.push(what.slice(noun.length + 1));
    groups.set(noun + when, group);
  }
  const phrases = [...groups.values()].map(({ noun, plural, when, names }) =>
    names.length === 0
      ? noun + when
      : `${names.length > 1 ? plural : noun} ${listed(groupedNames(names), MOST_LISTED)}${when}`,
  );
  const unlisted = phrases.length - MOST_LISTED;
  // After a frame's number, "and 2 more" would be taken for frames.
  return unlisted > 0 && phrases[MOST_LISTED - 1].includes(' in frame')
    ? `${phrases.slice(0, MOST_LISTED).join(', ')}, and ${counted(unlisted, 'more source')}`
    : listed(phrases, MOST_LISTED);
}

/** Puts the findings about one point into sentences. */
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
    const unknown = test.unknowns[index];
    const { frame, node } = unknown;
    const symbol = netlist.cells[netlist.cellOf[node]]?.symbol;
    const isHidden = isHiddenState(netlist, node);
    const holder = isHidden ? 'power-up' : symbol === 'latch' || symbol === 'memory' ? symbol : 'flip-flop';
    const kind = unknown.kind === 'state' ? holder : unknown.kind === 'race' && frame === 0 ? 'power-up' : unknown.kind;
    const when =
      unknown.kind !== 'state' && kind !== 'power-up' && test.frames.length > 1 ? ` in frame ${frame + 1}` : '';
    const cause = causesByNode(netlist).get(node);
    const named =
      netlist.openPins?.get(netlist.names[node])?.words ?? `${SOURCE_NOUNS[kind]} ${entryName(netlist, unknown)}`;
    const entry =
      cause === undefined
        ? named + when
        : kind === 'constant'
          ? `the ${cause.replace(/, (?=[^,]*$)/, ' at ')}${when}`
          : `${named}${when} (${cause.replace(/^.*, /, '')})`;
    const description = unknown.name === undefined ? entry : `the unknown ${unknown.name}`;
    return { unknown: index, name: this.names[index], kind, net: netlist.owner[node], frame, description };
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
    const event = isRemembered && clockEvent(history, node, history.frame(point));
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
    if (inOwnCell && sources[0].kind === 'floating') return `${start}: no driver is enabled, so the bus floats.`;
    if (inOwnCell && sources[0].kind === 'contention') return `${start}: its drivers disagree.`;
    const event = sources.length === 1 ? loopEvent(history, sources[0]) : undefined;
    if (event) return `${start}: ${event}.`;
    if (history.entry(point) !== undefined) return `${start}, and a source of X: it is ${this.origin(sources[0])}.`;
    if (!assignments) return `${start}, but the budget ran out before it was traced to a source.`;
    const sure = sources.slice(0, sources.length - doubtful);
    const doubt = doubtful > 0 ? ` It may depend on ${counted(doubtful, 'further source')}.` : '';
    const [cause] = sure.flatMap((source) => loopEvent(history, source) ?? []);
    const inLoop = cause ? ` That is because ${cause}.` : '';
    const [zero, one] = assignments;
    const others = sources.slice(1).map(({ name }, i) => `${name} = ${zero.values[i + 1]}`);
    if (others.length > MOST_LISTED) return `${start}: it depends on ${together(sure)}.${inLoop}${doubt}`;
    const { name } = sources[0];
    const flip = `is ${zero.result} when ${name} = 0, and ${one.result} when ${name} = 1`;
    return `${start}: it depends on ${together(sure)}.${inLoop}${doubt} ${others.length > 0 ? `With ${listed(others)}, it` : 'It'} ${flip}.`;
  }

  false({ onward, pairs }: Cancellation): string {
    const { history, point } = this;
    const [gate] = onward;
    const start = `${this.subject()} is a false X: it is always ${history.constant(point)}.`;
    const cell = history.netlist.cells[history.netlist.cellOf[history.node(gate)]];
    const noun = cell === undefined || cell.symbol === 'gate' ? 'gate' : cell.symbol.replace('box', 'cell');
    const where = `${noun.replace('black-', '')} ${this.name(gate)}${this.when(gate)}`;
    const [from, to] = [history.place(gate), history.place(point)];
    const same = from.net === to.net && from.frame === to.frame;
    const rest = same ? '' : ` That decides ${this.net(point)}.`;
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
      const name = this.net(reason);
      const says = `${this.verb(reason)} ${this.history.constant(reason)}${this.when(reason)}`;
      const key = `${bitOf(name)?.bus ?? name} ${says}`;
      if (!groups.get(key)?.names.push(name)) groups.set(key, { names: [name], says });
    }
    const phrases = [...groups.values()].flatMap(({ names, says }) =>
      groupedNames(names).map((run) => `${run} ${names.includes(run) ? says : says.replace(' ', ' all ')}`),
    );
    return listed(phrases, MOST_LISTED);
  }

  private origin({ description, kind }: Source): string {
    const named = description.startsWith('the unknown');
    if (named) return `${(this.history.entry(this.point) as number) & 1 ? 'the inverse of ' : ''}${description}`;
    return kind === 'input' ? 'an input that the test leaves unknown' : description;
  }

  private stem(one: TimedNode, other: TimedNode, gate: TimedNode): string {
    const { history } = this;
    if (one !== other) return `named ${this.names[unknownOfEntry(history.entry(one) as number)]}`;
    const earlier = history.frame(one) !== history.frame(gate);
    return `on ${this.net(one)}${earlier ? ` in frame ${history.frame(one) + 1}` : ''}`;
  }

  private subject(): string {
    const net = this.net(this.point);
    if (this.history.test.frames.length > 1) return `In frame ${this.history.frame(this.point) + 1}, ${net}`;
    return net === this.name(this.point) ? net : capitalised(net);
  }

  private name(point: TimedNode): string {
    return this.history.memoryBit(point) ?? shownName(this.history.netlist, this.history.node(point));
  }

  /** A name that is a number would read as a value. */
  private net(point: TimedNode): string {
    return /^\d+$/.test(this.name(point)) ? `net ${this.name(point)}` : this.name(point);
  }

  private verb(point: TimedNode): string {
    return this.when(point) ? 'was' : 'is';
  }

  private when(point: TimedNode): string {
    const frame = this.history.frame(point);
    return frame === this.history.frame(this.point) ? '' : ` in frame ${frame + 1}`;
  }
}
