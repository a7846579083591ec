import {
  constantOf,
  type Expression,
  leavesOf,
  not,
  ONE,
  type Operation,
  opOf,
  substituted,
  ZERO,
} from '../../circuit/cells/expression.ts';
import { invertEdges } from '../../circuit/graph.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import { Op } from '../../circuit/op.ts';
import { type Component, OPEN, passedPin } from '../cell-type.ts';
import type { Design } from '../design.ts';
import { overNets } from '../shared-nets.ts';

type Signal = Expression<number>;

/** A signal while all clocks are low, and while all are high. */
export type Phases = readonly [Signal, Signal];

/** How surely a net carries a clock: not at all, one made inside the circuit, or one from an input. */
const [NONE, DERIVED, PRIMARY] = [0, 1, 2];

export const looksLikeClock = (name: string): boolean =>
  /cl(oc)?k|(^|[^a-z])[st]?ck($|[^a-z])/i.test(name) &&
  !/en(able)?($|[^a-z])|gat|sel|div|rst|reset|dis|ctr?l|mode|bypass|stop|off|req/i.test(name);

export const isCombinational = ({ type }: Component): boolean =>
  type.storage.length === 0 && !type.model && !type.isBlackBox;

/** Finds the clocks of a design, and what each clock pin sees of them. */
export class ClockNetwork {
  /** The nets that tick: inputs, and outputs of flip-flops or black boxes. */
  readonly roots = new Set<number>();
  /** The nets between a root and a clock pin. */
  readonly phases = new Map<number, Phases>();
  /** By net, the index of the component that drives it, or -1. */
  readonly driver: Int32Array;
  private readonly strength: Uint8Array;

  /** `pins` are the nets on clock pins. */
  constructor(
    private readonly design: Design,
    pins: ReadonlySet<number>,
  ) {
    const { components, names } = design;
    this.driver = new Int32Array(names.length).fill(-1);
    this.strength = new Uint8Array(names.length);
    const start = new Int32Array(names.length + 1);
    for (const [index, component] of components.entries())
      for (const net of component.outputs) if (net !== OPEN) this.driver[net] = index;
    for (let net = 0; net < names.length; net++) start[net + 1] = start[net] + this.readBy(net).length;
    const fanin = new Int32Array(start[names.length]);
    for (let net = 0; net < names.length; net++) fanin.set(this.readBy(net), start[net]);
    const { fanoutStart, fanout } = invertEdges(start, fanin);

    const inputs = new Set(design.inputs);
    const direct = [...pins].map((net) => this.behindBuffers(net).net).filter((net) => !this.gateOf(net));
    const cone = new Set(pins);
    for (const net of cone) for (const read of this.readBy(net)) cone.add(read);
    const named = design.inputs.filter((net) => cone.has(net) && looksLikeClock(names[net]));
    for (const strength of [DERIVED, PRIMARY]) {
      const reached = new Set([...direct, ...named].filter((net) => inputs.has(net) === (strength === PRIMARY)));
      for (const net of reached) {
        this.strength[net] = strength;
        for (let edge = fanoutStart[net]; edge < fanoutStart[net + 1]; edge++) reached.add(fanout[edge]);
      }
    }
  }

  /** Whether a clock from an input reaches `net` through gates alone. */
  seesInputClock(net: number): boolean {
    return this.strength[net] === PRIMARY;
  }

  /** The phases of `signal`, which feeds a clock pin. Nothing, where none of its inputs is plainly a clock. */
  phasesOf(signal: Signal, depth = 0): Phases | undefined {
    const leaves = leavesOf([signal]);
    const most = leaves.reduce((strongest, net) => Math.max(strongest, this.strength[net]), NONE);
    let carriers = leaves.filter((net) => leaves.length === 1 || (most > NONE && this.strength[net] === most));
    // Either side of a multiplexer may be the clock.
    const chooser = opOf(signal) === Op.Not ? not(signal) : signal;
    const sides = opOf(chooser) === Op.Mux && most > NONE ? leavesOf((chooser as Operation<number>).of.slice(1)) : [];
    if (sides.some((net) => this.strength[net] === most)) carriers = sides;
    if (carriers.length === 0 && leaves.length > 0) return undefined;
    const known = new Map(carriers.map((net) => [net, this.phasesOfNet(net, depth + 1)]));
    const [low, high] = [0, 1].map((phase) => substituted(signal, (net) => known.get(net)?.[phase] ?? net));
    return [low, high];
  }

  private phasesOfNet(pin: number, depth: number): Phases {
    if (depth > LIMITS.nesting / 4)
      this.design.fail(pastLimit('The clock is gated more often', LIMITS.nesting / 4, 'times'));
    const passed: [number, boolean][] = [];
    const { net, inverted } = this.behindBuffers(pin, passed, this.phases);
    let phases = this.phases.get(net);
    if (!phases) {
      const gate = this.gateOf(net);
      const unknown: Phases = [ZERO, gate ? net : ONE];
      // Entered first, so that a loop of gates leads back here and no further.
      this.phases.set(net, unknown);
      if (!gate) this.roots.add(net);
      phases = (gate && this.phasesOf(overNets(gate, this.valueOf(net) as Expression), depth)) ?? unknown;
      this.phases.set(net, phases);
    }
    const inverse: Phases = [not(phases[0]), not(phases[1])];
    for (const [buffer, invertedSoFar] of passed)
      this.phases.set(buffer, invertedSoFar === inverted ? phases : inverse);
    return inverted ? inverse : phases;
  }

  isConstant(net: number): boolean {
    const value = this.valueOf(net);
    return value !== undefined && constantOf(value) >= 0;
  }

  /**
   * Goes back through buffers and inverters, or to a net that is `known`. `passed` gets each net left, and whether it is
   * the inverse of `start`.
   */
  behindBuffers(
    start: number,
    passed: [number, boolean][] = [],
    known?: ReadonlyMap<number, Phases>,
  ): { net: number; inverted: boolean } {
    let [net, inverted] = [start, false];
    while (!known?.has(net) && passed.length <= this.driver.length) {
      const [gate, buffer] = [this.gateOf(net), passedPin(this.valueOf(net))];
      if (!gate || !buffer) break;
      passed.push([net, inverted]);
      net = gate.inputs[gate.type.inputs.indexOf(buffer.pin)];
      inverted = inverted !== buffer.inverts;
    }
    return { net, inverted };
  }

  gateOf(net: number): Component | undefined {
    const component = this.driver[net] < 0 ? undefined : this.design.components[this.driver[net]];
    return component && isCombinational(component) ? component : undefined;
  }

  private valueOf(net: number): Expression | undefined {
    const gate = this.gateOf(net);
    return gate?.type.outputs[gate.outputs.indexOf(net)].value;
  }

  private readBy(net: number): readonly number[] {
    return this.gateOf(net)?.inputs ?? [];
  }
}
