/**
 * The causes that a triage reports, gathered while a follower goes by. This file groups the sources of real X's by bus,
 * false.ts finds the gates at which false ones should have cancelled, and aside.ts counts those that reach nothing watched.
 */
import { Random } from '../../../base/random.ts';
import { busName } from '../../../circuit/buses.ts';
import { perNetlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { type SourceRecord, sourceAt, sourceName } from '../../../circuit/sources/record.ts';
import { CUT, type Origin } from '../../../logic/reduced/graph.ts';
import { wordOf } from '../../../solvers/aig/aig.ts';
import type { Follower } from '../follow/follower.ts';

/** A bus of sources whose unknowns reach something watched. */
export interface RealCause {
  /** The nodes at which those unknowns entered. */
  readonly sources: Set<number>;
  /** The watched nets that it makes unknown, each with the first such frame. */
  readonly nets: Map<number, number>;
  /** By each of those nets, the earliest of the unknowns behind its first X. */
  readonly origins: Map<number, SourceRecord>;
  /** The other flip-flops that have held an X which is blamed on it. */
  readonly spread: Set<number>;
  /** How much of the state it still holds where the follower stops. */
  grip: number;
  /** False while it is only blamed for an X whose function was cut. */
  proved: boolean;
}

/** By source node, a number for its bus and kind. */
const groupsOf = perNetlist((netlist) => {
  const groups = new Int32Array(netlist.size).fill(-1);
  const numbers = new Map<string, number>();
  const add = (node: number, kind: string): void => {
    const key = `${kind} ${busName(sourceName(netlist, node))}`;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    groups[node] = numbers.get(key) as number;
  };
  for (const node of netlist.flipFlops.state) add(node, 'state');
  for (const node of netlist.inputs) add(node, 'input');
  for (const { node, kind } of netlist.xSources) add(node, kind);
  return groups;
});

/** Node visits for nets that have a cause already: at the start, and more with each step of three-valued simulation. */
const SPARE_VISITS = { first: 20_000_000, share: 0.5 };

const FEW_GROUPS = 16;
/** An unknown that has been in the state for longer than this is not just on its way through a pipeline. */
const PASSING_FRAMES = 32;

/** Finds the sources of real X's while a follower goes by. A source counts once changing it has changed the net. */
export class RealCauses {
  private readonly causes = new Map<number, RealCause>();
  private readonly groups: Int32Array;
  private readonly explained = new Set<number>();
  private readonly random = new Random(3);
  private words = new Int32Array(0);
  private visits = 0;

  constructor(private readonly follower: Follower) {
    this.groups = groupsOf(follower.netlist);
  }

  /** The causes, the likeliest bug first: one that stays in the state, and then one that went through much of it. */
  ranked(): RealCause[] {
    const found = [...this.causes].filter(([, { nets }]) => nets.size > 0);
    const held = this.heldByGroup();
    for (const [group, cause] of found) cause.grip = this.gripOf(held.get(group) ?? [], cause);
    const isState = ({ sources }: RealCause): number => Number(this.follower.netlist.op[[...sources][0]] === Op.State);
    const first = ({ nets }: RealCause): number => [...nets.values()][0];
    return found
      .map(([, cause]) => cause)
      .sort(
        (a, b) => b.grip - a.grip || b.spread.size - a.spread.size || isState(b) - isState(a) || first(a) - first(b),
      );
  }

  /** The source of a function that is just one unknown, and `CUT` for any other. */
  private copiedSource(literal: number): number {
    const { graph } = this.follower.exact;
    return graph.isUnknown(literal) ? graph.originOf(literal).source : CUT;
  }

  /** The functions in the state that are blamed on each group, but for a flip-flop's own first value. */
  private heldByGroup(): Map<number, number[]> {
    const { netlist, exact } = this.follower;
    const held = new Map<number, number[]>();
    for (const [i, node] of netlist.flipFlops.state.entries()) {
      const literal = exact.stateLiteralOf(i);
      if (literal < 2 || this.copiedSource(literal) === node) continue;
      const group = this.groups[exact.circuit.stateBlameOf(i)];
      if (!held.get(group)?.push(literal)) held.set(group, [literal]);
    }
    return held;
  }

  /**
   * A flip-flop counts in full if it has mixed the X into something new. A plain copy counts by the bit of the source,
   * so that a wide word of stale data weighs less than a control bit. Data that is only passing through does not count.
   */
  private gripOf(held: readonly number[], { sources }: RealCause): number {
    const { exact, walker } = this.follower;
    const isOld = ({ source, frame }: Origin): boolean =>
      source === CUT || walker.frame - frame >= Math.min(PASSING_FRAMES, walker.frame / 3);
    if (!exact.graph.supportOf(held).origins.some(isOld)) return 0;
    const copies = held.filter((literal) => this.copiedSource(literal) !== CUT).length;
    return held.length - copies + copies / sources.size;
  }

  /** Call it after each frame. */
  noteSpread(): void {
    const { exact } = this.follower;
    const { state: nodes, names } = this.follower.netlist.flipFlops;
    for (const flipFlop of exact.circuit.captured()) {
      if (flipFlop >= names.length || exact.stateLiteralOf(flipFlop) < 2) continue;
      const group = this.groups[exact.circuit.stateBlameOf(flipFlop)];
      if (group >= 0 && group !== this.groups[nodes[flipFlop]]) this.causeOf(group).spread.add(flipFlop);
    }
  }

  /** Call it for a watched net that has a new real X in the last frame. */
  *note(net: number): Generator<undefined, void> {
    const { exact, walker } = this.follower;
    const { graph } = exact;
    const literal = exact.literalOf(net);
    const first = !this.explained.has(net);
    const isPlain = graph.isUnknown(literal);
    if (!first && !isPlain && this.visits >= SPARE_VISITS.first + SPARE_VISITS.share * walker.ternary.work) return;
    const { origins, size } = graph.supportOf([literal]);
    this.visits += size + 4 * origins.length;
    if (origins.some(({ source }) => source === CUT)) this.presume(net);
    else if (isPlain) this.confirm(net, origins);
    else if (origins.some(({ source }) => this.isNews(net, source))) yield* this.examine(net, first);
  }

  private isNews(net: number, source: number): boolean {
    const cause = this.causes.get(this.groups[source]);
    return !cause?.nets.has(net) || !cause.sources.has(source);
  }

  private presume(net: number): void {
    const { exact, walker } = this.follower;
    const source = exact.circuit.blameOf(net);
    if (this.explained.has(net) || this.groups[source] < 0) return;
    const cause = this.causeOf(this.groups[source]);
    if (!cause.proved) cause.sources.add(source);
    cause.origins.set(net, sourceAt(this.follower.netlist, source));
    cause.nets.set(net, walker.frame);
    this.explained.add(net);
  }

  private *examine(net: number, first: boolean): Generator<undefined, void> {
    const { functions } = this.follower;
    const { aig } = functions;
    const literal = functions.of(net);
    const originsOf = (inputs: readonly number[]): Origin[] => inputs.map((input) => functions.originOf(input));
    const cone = aig.cone([literal]);
    this.visits += 4 * cone.length;
    const byGroup = new Map<number, number[]>();
    for (const input of cone.filter((node) => aig.isInput(node))) {
      const group = this.groups[functions.sourceOf(input)];
      if (!byGroup.get(group)?.push(input)) byGroup.set(group, [input]);
    }
    const all = [...byGroup.values()];
    const news = all.filter((inputs) => inputs.some((input) => this.isNews(net, functions.sourceOf(input))));
    if (this.words.length < aig.size) this.words = new Int32Array(2 * aig.size);
    const { words } = this;
    const simulate = (): number => {
      aig.simulate(words, cone);
      this.visits += cone.length;
      return wordOf(words, literal);
    };
    const load = (inputs: readonly number[]): void => {
      for (const input of inputs) words[input] = functions.sampleOf(input);
    };
    load(all.flat());
    let plain = simulate();
    if (plain === 0 || plain === -1) {
      const witness = yield* functions.satisfy(literal ^ (plain & 1));
      if (typeof witness !== 'string') functions.addWitness(witness);
      load(all.flat());
      plain = simulate();
    }
    // Once many X's have met, nearly all matter. A net's first X is enough to find those that came late.
    for (const inputs of first || all.length <= FEW_GROUPS ? news : []) {
      const matters = (flips: () => number): boolean => {
        for (const input of inputs) words[input] = functions.sampleOf(input) ^ flips();
        return simulate() !== plain;
      };
      if (all.length === 1 || matters(() => -1) || matters(() => this.random.word()))
        this.confirm(net, originsOf(inputs));
      load(inputs);
      yield;
    }
    if (this.explained.has(net) || plain === 0 || plain === -1) return;
    // Going from an assignment that gives 0 to one that gives 1, a bus at a time, some bus must make the change.
    const [low, high] = [~plain, plain].map((lanes) => 31 - Math.clz32(lanes));
    const take = (inputs: readonly number[], lane: number): void => {
      for (const input of inputs) words[input] = -((functions.sampleOf(input) >> lane) & 1);
    };
    take(all.flat(), low);
    const decisive = all.find((inputs) => {
      take(inputs, high);
      return simulate() !== 0;
    });
    if (decisive) this.confirm(net, originsOf(decisive));
  }

  private confirm(net: number, origins: readonly Origin[]): void {
    const cause = this.causeOf(this.groups[origins[0].source]);
    if (!cause.proved) cause.sources.clear();
    cause.proved = true;
    for (const { source } of origins) cause.sources.add(source);
    if (!cause.nets.has(net)) {
      const first = origins.reduce((one, other) => (other.frame < one.frame ? other : one));
      cause.nets.set(net, this.follower.walker.frame);
      cause.origins.set(net, sourceAt(this.follower.netlist, first.source, first.frame));
    }
    this.explained.add(net);
  }

  private causeOf(group: number): RealCause {
    let cause = this.causes.get(group);
    if (!cause) {
      cause = { sources: new Set(), nets: new Map(), origins: new Map(), spread: new Set(), grip: 0, proved: false };
      this.causes.set(group, cause);
    }
    return cause;
  }
}
