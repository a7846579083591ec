import { counted, listed } from '../../../base/wording.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import { controllingValue, Op } from '../../../circuit/op.ts';
import { unknownOfEntry } from '../../../circuit/test.ts';
import { loopOf } from '../../../circuit/written.ts';
import { shownName } from '../../../logic/values/names.ts';
import { marked, named, phrasesOf, rejoined } from '../../phrases.ts';
import type { History, TimedNode } from '../why/history.ts';
import { loopEvent } from '../why/loops.ts';
import { describeSource, goesByCause } from '../why/sources.ts';
import type { Narrator } from '../why/wording.ts';
import { chainWords, driverNoun, plainOp } from './driver.ts';
import { type Passage, relationOver } from './fold.ts';
import { type Hop, pinsOf } from './hops.ts';

/** A net that is exactly the X that splits, or its inverse. */
export interface Copy {
  /** The net where it splits, or else the name of an unknown that enters in two places. */
  readonly of: TimedNode | string;
  readonly inverted: boolean;
}

/** The last net of a path before the gate where the X cancels. */
export interface Arrival {
  readonly point: TimedNode;
  readonly copy?: Copy;
}

const MOST_LISTED = 3;

/** Puts the steps of a story into sentences. */
export class StoryWriter {
  constructor(
    private readonly history: History,
    private readonly narrator: Narrator,
  ) {}

  /** `beside` are the nets that have a say in it. `path` names the branch whose first step this is. */
  passage(passage: Passage, beside: readonly TimedNode[], copy?: Copy, path?: string): string[] {
    const { from, to } = passage.hops[passage.hops.length - 1];
    const opening = path === undefined || from === undefined ? '' : `on ${path}, `;
    const conclusion = copy && from !== undefined ? ` So ${this.copied(to, copy)}.` : '';
    return phrasesOf(opening + this.told(passage, beside) + conclusion);
  }

  /** `straight` is the gate where the paths meet, if one of them has no gate of its own. */
  splitting(phrases: readonly string[], straight?: TimedNode): string[] {
    const direct = straight === undefined ? '' : `, and one path goes straight to the ${this.noun(straight)}`;
    return phrasesOf(`${rejoined(phrases)} There it splits${direct}.`);
  }

  cancel(gate: TimedNode, to: TimedNode, arrivals: readonly Arrival[]): string[] {
    const { history } = this;
    const op = this.plainOp(to);
    const where = `the ${this.noun(to)}${history.frame(gate) === history.frame(to) ? '' : this.when(gate)}`;
    const result = `${this.name(to)} is ${history.constant(to)}${this.when(to)}, whatever the X is.`;
    const [one, other] = arrivals;
    if (!other) return phrasesOf(`The X decides what ${where} chooses, but both choices agree. So ${result}`);
    const reads = history.operands(gate);
    if (one.point === other.point && !reads.includes(one.point))
      return phrasesOf(`The paths split and meet again inside ${where}, and cancel. So ${result}`);
    const meet = `The paths meet at ${where}`;
    if (one.copy && other.copy && gate === to && arrivals.every(({ point }) => history.isNet(point))) {
      const opposite = one.copy.inverted !== other.copy.inverted;
      const isTimed = arrivals.some(({ point }) => history.frame(point) !== history.frame(gate));
      const both = arrivals.map(({ point }) => this.name(point) + (isTimed ? this.when(point) : '')).join(' and ');
      if (opposite && controllingValue(op) >= 0)
        return phrasesOf(
          `${meet}: ${both} are opposites, so one of them is always ${controllingValue(op)}. So ${result}`,
        );
      if (one.point !== other.point && controllingValue(op) < 0 && history.liveOperands(gate).length === 2)
        return phrasesOf(`${meet}: ${both} are always ${opposite ? 'opposites' : 'equal'}, and cancel. So ${result}`);
    }
    const others = gate === to ? history.liveOperands(gate).filter((at) => at !== one.point && at !== other.point) : [];
    const helped =
      others.length > 0 && others.every((at) => history.isNet(at)) ? `, together with ${this.names(others)},` : '';
    return phrasesOf(`${meet}, and there${helped} they cancel. So ${result}`);
  }

  private copied(to: TimedNode, { of, inverted }: Copy): string {
    const is = inverted ? 'is the inverse of' : 'is equal to';
    if (typeof of === 'string') return `${this.name(to)}${this.when(to)} ${is} the unknown ${marked(of)}`;
    if (this.history.frame(of) === this.history.frame(to)) return `${this.name(to)} ${is} ${this.name(of)}`;
    return `${this.name(to)}${this.when(to)} ${is} ${this.name(of)}${this.when(of)}`;
  }

  private told({ kind, hops }: Passage, beside: readonly TimedNode[]): string {
    const { history } = this;
    const [first] = hops;
    const { to } = hops[hops.length - 1];
    const [subject, name] = [this.subject(first.path[0]), this.name(to)];
    const frames = `frames ${history.frame(first.path[0]) + 1} to ${history.frame(to) + 1}`;
    switch (kind) {
      case 'source':
        return this.source(first);
      case 'buffers': {
        const chain = chainWords(
          history.netlist,
          hops.map((hop) => history.node(hop.to)),
        );
        if (history.constant(to) >= 0) return `${subject} passes ${chain}, so ${name} is ${history.constant(to)}.`;
        return `the X passes ${chain} to ${name}${relationOver(hops) === 'inverse' ? ', inverted' : ''}.`;
      }
      case 'shift':
        return `${subject}${this.when(first.path[0])} is shifted through ${counted(hops.length, 'flip-flop')}, and reaches ${name}${this.when(to)}.`;
      case 'held':
        return `${subject} is held in ${name} in ${frames}${beside.length > 0 ? `, while ${this.facts(beside)}` : ''}.`;
      case 'loop':
        return history.constant(to) < 0
          ? `the X goes round through ${name} in ${frames}, and is never cleared.`
          : `${name} follows from its own earlier values in ${frames}, and ends as ${history.constant(to)}.`;
      default:
        if (history.frame(to) > history.frame(first.path[0])) return this.capture(first);
        return history.constant(to) < 0 ? this.passing(first, beside) : this.deciding(first, beside);
    }
  }

  private source({ path: [start], to, relation }: Hop): string {
    const { history } = this;
    const [entry, value] = [history.entry(start), history.constant(start)];
    const op = history.netlist.op[history.node(start)];
    const waited = history.frame(to) > history.frame(start);
    const kept = `${relation === 'mixed' ? 'stays' : 'is held'} in the ${loopOf(history.netlist, history.node(to)) ? 'loop' : this.noun(to)}`;
    const onward = waited ? ` It ${kept} in frames ${history.frame(start) + 1} to ${history.frame(to) + 1}.` : '';
    if (value >= 0) {
      if (op === Op.Input) return `the test sets input ${this.name(to)} to ${value}${this.when(to)}.`;
      if (op !== Op.State) return `${this.name(to)} is ${history.constant(to)}, which comes from a constant.`;
      return `${this.name(to)} is ${history.constant(to)}${this.when(to)}, which comes from an initial value.`;
    }
    if (entry === undefined) return `${this.name(to)} is X${this.when(to)}.`;
    const source = this.narrator.source(unknownOfEntry(entry));
    const { description, record } = source;
    if (source.isNamed)
      return `${entry & 1 ? 'the inverse of ' : ''}${description} enters at ${this.name(to)}${this.when(start)}.${onward}`;
    const event = loopEvent(history, source, named);
    if (event) return `${event}. That makes ${this.name(to)} an X.${onward}`;
    const isSaid = record.name === history.netlist.names[history.node(to)] && !goesByCause(record);
    const shown = isSaid ? '' : ` It shows on ${this.name(to)}.`;
    return `the X comes from ${describeSource(history, [record], marked)}.${onward}${shown}`;
  }

  private capture({ path: [from], to, relation }: Hop): string {
    const { history } = this;
    if (loopOf(history.netlist, history.node(to)))
      return `the loop keeps ${this.subject(from)} from frame ${history.frame(from) + 1}, so ${this.name(to)} is ${history.constant(to) < 0 ? 'X' : history.constant(to)}${this.when(to)}.`;
    if (history.netlist.lowering && history.constant(to) >= 0 && history.frame(to) > history.frame(from) + 1)
      return `the values of the ${this.noun(to)} after frame ${history.frame(from) + 1} follow from that, and ${this.name(to)} is ${history.constant(to)}${this.when(to)}.`;
    const start = `the ${this.noun(to)} takes ${this.subject(from)} at the end of frame ${history.frame(from) + 1}`;
    const kept =
      history.frame(to) > history.frame(from) + 1 ? ` and ${relation === 'mixed' ? 'stores' : 'holds'} it` : '';
    const value = history.constant(to);
    return `${start}${kept}, so ${this.name(to)} is ${value < 0 ? 'X' : value}${this.when(to)}.`;
  }

  /** An X goes through a gate. */
  private passing({ path: [from], to, relation }: Hop, beside: readonly TimedNode[]): string {
    const { history } = this;
    const [gate, name] = [`the ${this.noun(to)}`, this.name(to)];
    const op = this.plainOp(to);
    const isSelect = op >= Op.Mux && pinsOf(history, to, history.frame(to))[0] === from;
    const mixing = beside.filter((point) => history.constant(point) < 0);
    const inverted = relation === 'inverse' ? ', inverted' : '';
    if (relation !== 'mixed') {
      if (beside.length === 0) return `${gate} passes the X on to ${name}${inverted}.`;
      const how = isSelect ? 'the X on the select of' : 'the X gets through';
      return `${this.facts(beside)}, so ${how} ${gate} ${isSelect ? 'decides' : 'to'} ${name}${isSelect ? '' : inverted}.`;
    }
    if (mixing.length === 0) return `the X goes through ${gate} to ${name}.`;
    const others = this.names(mixing);
    const start = `at ${gate} the X meets ${mixing.length > 1 ? 'those on' : 'the one on'} ${others}.`;
    if (controllingValue(op) >= 0)
      return `${start} It gets through to ${name} when ${others} ${mixing.length > 1 ? 'are' : 'is'} ${1 - controllingValue(op)}.`;
    if (op >= Op.Mux)
      return `${start} It gets through to ${name} when ${isSelect ? 'the data inputs differ' : 'the select chooses it'}.`;
    return `${start} Together they make ${name} unknown.`;
  }

  /** A constant goes through a gate. */
  private deciding({ path: [from], to }: Hop, beside: readonly TimedNode[]): string {
    const { history } = this;
    const [gate, value] = [`the ${this.noun(to)}`, history.constant(to)];
    if (history.constant(from) === controllingValue(this.plainOp(to)) && pinsOf(history, to, 0).length > 1)
      return `${this.subject(from)} decides ${gate}, whatever its other inputs are, so ${this.name(to)} is ${value}.`;
    const known = [from, ...beside.filter((point) => history.constant(point) >= 0)];
    const frames = [...new Set(known.map((point) => history.frame(point)))];
    const when = (point: TimedNode): string => (frames.length > 1 ? this.when(point) : '');
    const facts = frames.map((frame) => {
      const then = known.filter((point) => history.frame(point) === frame);
      return this.facts(then) + when(then[0]);
    });
    return `${facts.join(', and ')}, so ${gate} drives ${this.name(to)} to ${value}${when(to)}.`;
  }

  private plainOp(point: TimedNode): number {
    return plainOp(this.history.netlist, this.history.node(point));
  }

  private noun(point: TimedNode): string {
    return driverNoun(this.history.netlist, this.history.node(point));
  }

  /** "a is 1 and b and c are 0". */
  private facts(points: readonly TimedNode[]): string {
    const { history } = this;
    const values = [...new Set(points.map((point) => history.constant(point)))];
    return values
      .map((value) => {
        const having = points.filter((point) => history.constant(point) === value);
        const several = new Set(having.map((point) => history.node(point))).size > 1;
        return `${this.names(having)} ${several ? 'are' : 'is'} ${value}`;
      })
      .join(' and ');
  }

  private names(points: readonly TimedNode[]): string {
    const { history } = this;
    const names = groupedNames(points.map((point) => shownName(history.netlist, history.node(point))));
    return listed(names.map(named), MOST_LISTED);
  }

  private name(point: TimedNode): string {
    return this.names([point]);
  }

  private subject(point: TimedNode): string {
    const value = this.history.constant(point);
    return value < 0 ? 'the X' : `the ${value}`;
  }

  private when(point: TimedNode): string {
    return this.history.test.frames.length > 1 ? ` in frame ${this.history.frame(point) + 1}` : '';
  }
}
