import { faninOf, fanoutOf } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import type { WrittenCircuit } from './circuit.ts';
import { type Bounds, outcomeBounds, within } from './eichelberger.ts';
import { depthFirstCut, sweepsFor, sweptState } from './large-loops.ts';
import type { Cut, LoopShape } from './loop-shape.ts';
import { type Handle, HIGH, LOW } from './nodes.ts';
import { stableState } from './stable-states.ts';

/** How many open latches in a row the data is followed through, before the loop is taken to be closed. */
const SWEEPS = 4;

/** Lets a loop settle. `values` holds what feeds it and what its remembering nodes start from, and gets where it ends. */
export function settleLoop(circuit: WrittenCircuit, shape: LoopShape, values: Int32Array, powersUp: Handle): void {
  const { cutAtLatches } = shape;
  if (cutAtLatches) {
    const sweeper = new LatchSweeper(circuit, shape, cutAtLatches, values);
    if (sweeper.settles()) return;
    if (!shape.plan) {
      sweeper.giveUp();
      return;
    }
    sweeper.undo();
  }
  settleUnderAnyDelays(circuit, shape, values, powersUp);
}

function settleUnderAnyDelays(circuit: WrittenCircuit, shape: LoopShape, values: Int32Array, powersUp: Handle): void {
  const { nodes, netlist } = circuit;
  const search = shape.plan;
  const plan = search ?? depthFirstCut(circuit, shape);
  const bounds = outcomeBounds(
    circuit,
    shape,
    plan,
    (node) => values[node],
    powersUp,
    search ? undefined : sweepsFor(shape),
  );
  const canRace = !search || shape.canRace(search);
  const wishes = plan.feedback.map((node) => {
    nodes.maker = node;
    return canRace ? nodes.unknown('race') : LOW;
  });
  const stable = search ? stableState(circuit, search, bounds, wishes) : sweptState(circuit, plan, bounds, wishes);
  const ends = !search || shape.canOscillate ? stable.exists : HIGH;
  const finish = (node: number, settled: Handle): void => {
    nodes.maker = node;
    const switching = (): Handle => within(nodes, bounds.get(node) as Bounds, nodes.unknown('oscillation'));
    const value = ends !== HIGH && shape.remembers(node) ? nodes.mux(ends, switching(), settled) : settled;
    values[node] = circuit.atStem(node, value);
  };
  // The bounds add nothing to a stable state, but they show three-valued simulation what the inputs force.
  for (const [index, node] of plan.feedback.entries()) {
    nodes.maker = node;
    finish(node, within(nodes, bounds.get(node) as Bounds, stable.values[index]));
  }
  const isFeedback = new Set(plan.feedback);
  for (const node of plan.order) {
    if (isFeedback.has(node) || netlist.op[node] === Op.State) continue;
    finish(
      node,
      circuit.gate(
        node,
        (read) => values[netlist.op[read] === Op.State && shape.members.has(read) ? circuit.reads(read)[0] : read],
      ),
    );
  }
}

/** Passes data through the open latches of a loop, which all change at once, until nothing new can arrive. */
class LatchSweeper {
  /** By the node that shows a latch, what it would show after one more sweep. */
  private readonly wanted = new Map<number, Handle>();

  constructor(
    private readonly circuit: WrittenCircuit,
    private readonly shape: LoopShape,
    private readonly cut: Cut,
    private readonly values: Int32Array,
  ) {
    for (const [shown, state] of shape.latches) values[state] = values[shown];
  }

  /** Whether the loop is sure to be at rest: closed latches cut it, or its one latch feeds itself without inversion. */
  settles(): boolean {
    this.evaluate(undefined);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      if (!this.advance()) return true;
      if (this.cut.feedback.length === 1 && !this.shape.canOscillate) return true;
    }
    return this.cut.feedback.every((shown) => this.wanted.get(shown) === this.values[shown]);
  }

  undo(): void {
    for (const [shown, state] of this.shape.latches) this.values[shown] = this.values[state];
  }

  /** For a loop too large to search: while any latch still changes, each open one that an open one feeds is unknown. */
  giveUp(): void {
    const { circuit, shape, values, wanted } = this;
    const { nodes, netlist } = circuit;
    const restless = nodes.or([...wanted].map(([shown, value]) => nodes.differ(value, values[shown])));
    const isOpen = (state: number): Handle => {
      const hold = fanoutOf(netlist, state).find((reader) => netlist.op[reader] === Op.Hold);
      return hold === undefined ? HIGH : values[faninOf(netlist, hold)[0]];
    };
    const fedByOpen = new Map<number, Handle>();
    for (const node of this.cut.order) {
      const feeds = Array.from(faninOf(netlist, node), (read) => {
        const state = shape.latches.get(read);
        return state === undefined ? (fedByOpen.get(read) ?? LOW) : isOpen(state);
      });
      fedByOpen.set(node, nodes.or(feeds));
    }
    for (const [shown, state] of shape.latches) {
      nodes.maker = shown;
      const switching = nodes.and([restless, isOpen(state), fedByOpen.get(shown) as Handle]);
      wanted.set(shown, nodes.mux(switching, values[shown], nodes.unknown('oscillation')));
    }
    this.advance();
  }

  private advance(): boolean {
    const changed = new Set(this.cut.feedback.filter((shown) => this.wanted.get(shown) !== this.values[shown]));
    for (const shown of changed) this.values[shown] = this.wanted.get(shown) as Handle;
    if (changed.size > 0) this.evaluate(changed);
    return changed.size > 0;
  }

  /** Evaluates what `changed` reaches, or else everything. */
  private evaluate(changed: Set<number> | undefined): void {
    const { circuit, values } = this;
    for (const node of this.cut.order) {
      const fanin = faninOf(circuit.netlist, node);
      if (fanin.length === 0 || (changed && !fanin.some((read) => changed.has(read)))) continue;
      const value = circuit.copy(node, (read) => values[read]);
      if (this.shape.latches.has(node)) this.wanted.set(node, value);
      else {
        if (value !== values[node]) changed?.add(node);
        values[node] = value;
      }
    }
  }
}
