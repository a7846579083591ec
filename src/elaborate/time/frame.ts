import { faninOf, fanoutOf, Role } from '../../circuit/netlist.ts';
import { isSource, Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import { STORE } from '../memories/ports.ts';
import { strongComponents } from '../order.ts';
import type { Write, WrittenCircuit } from './circuit.ts';
import { LoopShape } from './loop-shape.ts';
import { EITHER, FALLS, Moment, RISES } from './moment.ts';
import { type Handle, HIGH, LOW } from './nodes.ts';
import { type Change, Rounds } from './rounds.ts';

/** A flip-flop or memory bit, as written nodes. */
interface FlipFlop {
  readonly state: number;
  readonly shown: number;
  readonly writes: readonly Write[];
  /** What the asynchronous reset and set read, each with the way in which it changes when it takes effect. */
  readonly controls: readonly (readonly [node: number, asserts: number])[];
  /** Whether a control follows from flip-flops that such controls change, as in a counter that resets itself. */
  readonly resetsItself: boolean;
}

/** What flip-flops see in one round. */
interface Edges {
  /** Whether the clock has just risen. Without a clock, whether this is the one round of the frame to capture in. */
  readonly edge: (clock: number | undefined) => Handle;
  /** The value to capture. */
  readonly data: (node: number) => Handle;
}

/** A bit of state that the file does not have. */
export interface HiddenBit {
  readonly state: Handle;
  readonly initial: number;
  /** The written node whose last value it keeps. Without one, it tells that the first frame is over. */
  readonly keeps?: number;
}

/** Unrolls one frame of the written circuit, moment by moment. */
export class Frame {
  readonly shapes = new Map<number[], LoopShape>();
  /** By written source, its lowered node. */
  readonly sources = new Map<number, Handle>();
  readonly hidden = new Map<number | undefined, HiddenBit>();
  /** The nets behind clock pins that are not watched for an edge when the inputs change. */
  readonly still = new Set<number>();
  readonly observed: Int32Array;
  /** The values at the very end of the frame. */
  readonly last: Int32Array;
  private readonly flipFlops: FlipFlop[];
  /** How many flip-flops reach a clock pin or an asynchronous control through gates alone. */
  private readonly triggers: number;
  /** By `Op.State` node of a flip-flop, what it holds now. */
  private readonly held = new Map<number, Handle>();

  constructor(private readonly circuit: WrittenCircuit) {
    const { netlist, timing } = circuit;
    this.flipFlops = this.findFlipFlops();
    const pins = this.flipFlops.flatMap(({ writes, controls }) => [
      ...writes.flatMap(({ clock }) => clock ?? []),
      ...controls.map(([node]) => node),
    ]);
    const behindPins = circuit.cone(pins);
    this.triggers = this.flipFlops.filter(({ shown }) => behindPins.has(shown)).length;
    const behindLatches = circuit.cone(timing.latches);
    for (const step of circuit.steps)
      if (typeof step !== 'number')
        this.shapes.set(step, new LoopShape(circuit, step, behindPins.has(step[0]) || behindLatches.has(step[0])));
    let moment = this.applyInputs();
    const withColumn = timing.clocks.filter((clock) => netlist.inputs.includes(clock));
    const observed = moment.next();
    // Logic sees the column of a clock that has one, while clock pins see the clock at rest.
    for (const clock of withColumn) observed.set(clock, this.sources.get(clock) as Handle, EITHER);
    this.observed = observed.settle({ last: true, holdsLatches: true }).values;
    if (timing.mode === 'cycle') {
      moment = this.tick(moment, HIGH, this.observed);
      moment = this.tick(moment, LOW, moment.values);
    }
    this.last = moment.values;
  }

  /** What the bit with this `Op.State` node holds at the end of the frame. */
  finalState(state: number): Handle {
    return this.held.get(state) ?? this.last[this.circuit.timing.shown.get(state) as number];
  }

  private findFlipFlops(): FlipFlop[] {
    const { netlist, timing, forced } = this.circuit;
    const afterCycle = new Set<number>();
    if (forced.size > 0) {
      const counts = netlist.faninStart.subarray(1).map((end, node) => end - netlist.faninStart[node]);
      const component = strongComponents(netlist.size, netlist.faninStart, counts, netlist.fanin);
      for (const shown of forced)
        if (faninOf(netlist, shown).some((read) => component[read] === component[shown])) afterCycle.add(shown);
      for (const node of afterCycle) for (const reader of fanoutOf(netlist, node)) afterCycle.add(reader);
    }
    return [...netlist.flipFlops.state].flatMap((state, index) => {
      if (timing.latches.has(state)) return [];
      const shown = timing.shown.get(state) ?? state;
      const controls = this.carriers(state, shown).flatMap((carrier, _, all) =>
        [...faninOf(netlist, carrier)]
          .filter((read) => read !== state && !all.includes(read))
          .map((read) => [read, netlist.op[carrier] === Op.And ? FALLS : RISES] as const),
      );
      const writes = timing.writes.get(state) ?? [{ data: netlist.flipFlops.next[index] }];
      return { state, shown, writes, controls, resetsItself: afterCycle.has(shown) };
    });
  }

  /** The gates through which a set and a reset override `state`, ending in `shown`. */
  private carriers(state: number, shown: number): number[] {
    const { netlist } = this.circuit;
    if (shown === state) return [];
    return [...[...faninOf(netlist, shown)].filter((read) => faninOf(netlist, read).includes(state)), shown];
  }

  /** `value` as the asynchronous controls of a flip-flop leave it. */
  private overridden({ state, shown }: FlipFlop, value: Handle, { values }: Moment): Handle {
    const made = new Map([[state, value]]);
    for (const carrier of this.carriers(state, shown))
      made.set(
        carrier,
        this.circuit.gate(carrier, (read) => made.get(read) ?? values[read]),
      );
    return made.get(shown) as Handle;
  }

  private hiddenBit(keeps: number | undefined, initial = 0): Handle {
    const { nodes } = this.circuit;
    if (!this.hidden.has(keeps)) {
      nodes.maker = keeps ?? nodes.maker;
      this.hidden.set(keeps, { state: nodes.add(Op.State, []), initial, keeps });
    }
    return (this.hidden.get(keeps) as HiddenBit).state;
  }

  /** A clock pin's value at the end of the frame before. All pins on one net share the bit that keeps it. */
  private clockBefore(node: number): Handle {
    const { circuit } = this;
    const { role, op } = circuit.netlist;
    if (role[node] === Role.Net || isSource(op[node]) || circuit.forced.has(node) || op[node] === Op.Hold)
      return this.hiddenBit(node);
    return circuit.gate(node, (read) => this.clockBefore(read));
  }

  /** The start of a frame: the inputs change, and all settles. */
  private applyInputs(): Moment {
    const { circuit, sources } = this;
    const { nodes, netlist, timing } = circuit;
    const powerUp = new Map<LoopShape, Handle>();
    const first = new Moment(circuit, this.shapes, powerUp);
    const kinds = new Map(netlist.xSources.map(({ node, kind }) => [node, kind]));
    for (const node of [...netlist.inputs, ...netlist.flipFlops.state, ...kinds.keys()]) {
      nodes.maker = node;
      const kind = kinds.get(node);
      const source = kind ? nodes.unknown(kind) : nodes.add(netlist.op[node], []);
      sources.set(node, source);
      if (!timing.clocks.includes(node)) first.set(node, source, netlist.op[node] === Op.State ? 0 : EITHER);
    }
    for (const clock of timing.clocks) first.set(clock, LOW, 0);
    for (const [state, shown] of timing.shown)
      if (!sources.has(shown)) first.values[shown] = sources.get(state) as Handle;
    for (const { state } of this.flipFlops) this.held.set(state, sources.get(state) as Handle);
    const started = (): Handle => this.hiddenBit(undefined);
    for (const shape of this.shapes.values()) {
      if (shape.cutAtLatches) continue;
      // A monotone loop of gates can power up into each of its stable states and nothing else, which is one race.
      const onlyRaces = shape.latches.size === 0 && !shape.canOscillate;
      for (const net of shape.nets) first.set(net, this.hiddenBit(net, onlyRaces ? 0 : X), 0);
      if (onlyRaces) powerUp.set(shape, nodes.not(started()));
    }
    first.settle({ first: true });
    this.findStillNets(first);

    const opening: Edges = {
      edge: (clock) => {
        if (clock === undefined) return timing.mode === 'edges' ? started() : LOW;
        if (!(first.ways[clock] & RISES)) return LOW;
        return nodes.and([started(), ...circuit.rise(clock, this.clockBefore(clock), first.values[clock])]);
      },
      data: (node) => this.hiddenBit(node),
    };
    return this.settleRounds(first, first, opening, (before, now) => {
      const { edge, data } = this.edgesBetween(before, now);
      return {
        edge: (clock) => (edge(clock) === LOW ? LOW : nodes.and([started(), edge(clock)])),
        data: timing.mode === 'edges' ? this.underOldInputs(first, now) : data,
      };
    });
  }

  private findStillNets(first: Moment): void {
    const { circuit } = this;
    const clocks = this.flipFlops.flatMap(({ writes }) => writes.flatMap(({ clock }) => clock ?? []));
    const unwatched = clocks.filter((clock) => !first.ways[clock]);
    for (const node of circuit.cone(unwatched, (one) => circuit.nodes.isSteady(first.values[one])))
      if (circuit.netlist.role[node] === Role.Net) this.still.add(node);
  }

  /** Values as they would be now, had only flip-flops changed since the frame before. */
  private underOldInputs(first: Moment, now: Moment): (node: number) => Handle {
    const { circuit } = this;
    const onLoop = new Set([...this.shapes.keys()].flat());
    const isOld = (node: number): boolean => now.values[node] === first.values[node] || onLoop.has(node);
    const known = new Map<number, Handle>();
    return (root) => {
      for (const pending = [root]; pending.length > 0; ) {
        const node = pending[pending.length - 1];
        const reads = known.has(node) || isOld(node) ? [] : [...circuit.reads(node)];
        const missing = reads.filter((read) => !known.has(read));
        if (missing.length > 0) {
          pending.push(...missing);
          continue;
        }
        pending.pop();
        if (reads.length > 0)
          known.set(
            node,
            circuit.copy(node, (read) => known.get(read) as Handle),
          );
        else if (!known.has(node)) known.set(node, isOld(node) ? this.hiddenBit(node) : now.values[node]);
      }
      return known.get(root) as Handle;
    };
  }

  /** Every clock input goes to `level`. What captures on that very edge takes its data from `data`. */
  private tick(before: Moment, level: Handle, data: Int32Array): Moment {
    const now = before.next();
    for (const clock of this.circuit.timing.clocks) now.set(clock, level, level === HIGH ? RISES : FALLS);
    const { edge } = this.edgesBetween(before, now.settle());
    const first: Edges = { edge: (clock) => (clock === undefined ? level : edge(clock)), data: (node) => data[node] };
    return this.settleRounds(before, now, first, (earlier, later) => this.edgesBetween(earlier, later));
  }

  /** A clock that flip-flops make comes after the data that they make. */
  private edgesBetween(before: Moment, now: Moment): Edges {
    const { nodes } = this.circuit;
    return {
      edge: (clock) =>
        clock !== undefined && now.ways[clock] & RISES
          ? nodes.and(this.circuit.rise(clock, before.values[clock], now.values[clock]))
          : LOW,
      data: (node) => now.values[node],
    };
  }

  /** In a round, all flip-flops that see an edge or a control change at once, and then the gates settle. */
  private settleRounds(from: Moment, to: Moment, first: Edges, later: (before: Moment, now: Moment) => Edges): Moment {
    const rounds = new Rounds(this.circuit, this.held, this.triggers);
    let [before, now, edges] = [from, to, first];
    for (;;) {
      const changes = rounds.review(this.flipFlops.flatMap((one) => this.changeOf(one, before, now, edges) ?? []));
      if (changes.length === 0) return now.atRest();
      [before, now] = [now, now.next()];
      for (const { state, value, ways } of changes) {
        this.held.set(state, value);
        for (const node of new Set([state, this.circuit.timing.shown.get(state) ?? state])) now.set(node, value, ways);
      }
      edges = later(before, now.settle());
    }
  }

  /** At the start of a frame, `before` is `now`. */
  private changeOf(flipFlop: FlipFlop, before: Moment, now: Moment, edges: Edges): Change | undefined {
    const { nodes, netlist } = this.circuit;
    const { state, writes, controls } = flipFlop;
    const old = this.held.get(state) as Handle;
    let value = old;
    const causes: Handle[] = [];
    for (const { clock, enable, data } of writes) {
      nodes.maker = state;
      let edge = edges.edge(clock);
      if (edge === LOW) continue;
      // The edges that a reset makes as it clears a counter come while it still holds.
      if (flipFlop.resetsItself && before !== now) {
        const [fromLow, fromHigh] = [LOW, HIGH].map((start) => this.overridden(flipFlop, start, before));
        edge = nodes.and([edge, nodes.not(fromLow), fromHigh]);
      }
      if (netlist.op[data] === STORE) {
        const lines = Array.from(faninOf(netlist, data).subarray(2), (line) => edges.data(line));
        nodes.maker = state;
        causes.push(edge);
        value = nodes.add(STORE, [value, edge, ...lines]);
        continue;
      }
      const [captures, captured] = [
        nodes.and([edge, enable === undefined ? HIGH : edges.data(enable)]),
        edges.data(data),
      ];
      nodes.maker = state;
      causes.push(captures);
      value = nodes.mux(captures, value, captured, Op.Hold);
    }
    // A set that a reset had overruled takes effect when the reset ends.
    const acting = controls.filter(
      ([node, asserts]) => before === now || now.ways[node] & (controls.length > 1 ? EITHER : asserts),
    );
    if (value === old && acting.length === 0 && before !== now) return undefined;
    const ways = value === old && controls.length === 1 ? controls[0][1] : EITHER;
    value = this.overridden(flipFlop, value, now);
    for (const [node] of acting) causes.push(nodes.differ(before.values[node], now.values[node]));
    return value === old ? undefined : { state, value, ways, when: nodes.or(causes) };
  }
}
