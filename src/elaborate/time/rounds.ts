import { InputError } from '../../base/errors.ts';
import { listed } from '../../base/wording.ts';
import { LIMITS } from '../../circuit/limits.ts';
import type { WrittenCircuit } from './circuit.ts';
import { EITHER } from './moment.ts';
import { type Handle, LOW } from './nodes.ts';

/** A flip-flop, by its `Op.State` node, takes a new value. */
export interface Change {
  readonly state: number;
  readonly value: Handle;
  readonly ways: number;
  /** Whether anything triggers it. That spares three-valued simulation from comparing an X with itself. */
  readonly when: Handle;
}

/** About how many nodes the rounds of flip-flops that trigger each other in a circle may take. */
const CIRCLE_NODES = 300_000;

/**
 * Ends the rounds that follow one change of the inputs or clocks. They end by themselves unless flip-flops trigger each
 * other in a circle. Those get two rounds for each trigger to come to rest, and what changes after that oscillates.
 */
export class Rounds {
  private readonly seen = new Set<string>();
  /** By flip-flop, whether it changed after it should have come to rest. */
  private readonly restless = new Map<number, Handle>();
  private circle?: { settling: number; watching: number; isCutShort: boolean };
  private isOver = false;
  private nodesBefore: number;

  constructor(
    private readonly circuit: WrittenCircuit,
    private readonly held: ReadonlyMap<number, Handle>,
    private readonly triggers: number,
  ) {
    this.nodesBefore = circuit.nodes.size;
  }

  /** The changes to make in this round, given those that the circuit asks for. None ends the rounds. */
  review(changes: readonly Change[]): readonly Change[] {
    if (this.isOver || changes.length === 0) return [];
    const { nodes, netlist } = this.circuit;
    if (nodes.size > LIMITS.nodes / 2) {
      const names = listed(changes.map(({ state }) => netlist.names[state]));
      throw new InputError(
        `Too many flip-flops clock or reset one another in a row, among them ${names}.`,
        this.circuit.file,
      );
    }
    this.circle ??= this.circleAt(changes);
    const { circle, restless } = this;
    if (!circle || circle.settling-- > 0) return changes;
    for (const { state, value, when } of changes) {
      nodes.maker = state;
      const changed = nodes.and([when, nodes.differ(value, this.held.get(state) as Handle)]);
      restless.set(state, nodes.or([restless.get(state) ?? LOW, changed]));
    }
    if (--circle.watching > 0) return changes;
    this.isOver = true;
    // A watch that was cut short may have missed a flip-flop's turn.
    const any = circle.isCutShort ? nodes.or([...restless.values()]) : undefined;
    return [...restless].map(([state, own]) => {
      nodes.maker = state;
      const value = nodes.mux(any ?? own, this.held.get(state) as Handle, nodes.unknown('oscillation'));
      return { state, value, ways: EITHER, when: any ?? own };
    });
  }

  /** A round that may change the same flip-flops as an earlier one shows a circle. */
  private circleAt(changes: readonly Change[]): Rounds['circle'] {
    const { size } = this.circuit.nodes;
    const affordable = Math.max(1, Math.floor(CIRCLE_NODES / (size - this.nodesBefore + 1) / 3));
    this.nodesBefore = size;
    const signature = changes.map(({ state, ways }) => `${state} ${ways}`).join();
    if (!this.seen.has(signature)) {
      this.seen.add(signature);
      return undefined;
    }
    const span = Math.min(this.triggers + 1, affordable);
    return { settling: 2 * span, watching: span, isCutShort: span <= this.triggers };
  }
}
