import { namedEntry } from '../../circuit/test.ts';
import type { AigLiteral } from '../../solvers/aig/aig.ts';
import type { ReducedGraph } from './graph.ts';

/**
 * The inputs of the graph that stand for a run's unknowns. An X source gives a new unknown in every frame, but an old one
 * that the state no longer reads is as good as new. So a source keeps its input where it can, which makes no event at
 * all, and otherwise takes turns with a few, whose functions are in the graph already.
 */
export class Unknowns {
  /** By named entry without its sign. */
  readonly named = new Map<number, AigLiteral>();
  /** Whether some source has gone back to an earlier input. */
  takesTurns = false;
  /** Set while the state is cut in every frame, and so reads no unknown. */
  areForgotten = false;
  /** For each column, `inputsPerSource` inputs or 0's, the latest first. */
  private readonly turns: Int32Array;

  constructor(
    private readonly graph: ReducedGraph,
    columns: number,
  ) {
    this.turns = new Int32Array(columns * graph.tuning.inputsPerSource);
  }

  reset(): void {
    this.named.clear();
    this.forgetTurns();
  }

  forgetTurns(): void {
    this.turns.fill(0);
    this.takesTurns = false;
  }

  /** The inputs that sources take turns with. The caller must rename them in place when the graph does. */
  get spare(): Int32Array {
    return this.turns;
  }

  /** Gives the unknowns that have just entered new samples. The kernel's `resample` must follow. */
  redraw(): void {
    const { turns, graph } = this;
    for (let at = 0; at < turns.length; at += graph.tuning.inputsPerSource)
      if (turns[at] !== 0) graph.kernel.sampleInput(turns[at]);
  }

  /** For an entry that is not known, which enters at `node`. Only an input or an X source has a `column`. */
  literalOf(entry: number, node: number, frame: number, column = -1): AigLiteral {
    const { graph, named } = this;
    if (entry < namedEntry(0)) return column < 0 ? graph.unknown(node, frame) : this.nextTurn(column, node, frame);
    if (!named.has(entry & ~1)) named.set(entry & ~1, graph.unknown(node, frame));
    return (named.get(entry & ~1) as AigLiteral) ^ (entry & 1);
  }

  private nextTurn(column: number, node: number, frame: number): AigLiteral {
    const { turns } = this;
    const { kernel, tuning } = this.graph;
    const first = column * tuning.inputsPerSource;
    const last = first + tuning.inputsPerSource - 1;
    let at = first;
    while (at <= last && turns[at] !== 0 && !this.areForgotten && kernel.isRemembered(turns[at])) at++;
    const isFree = at <= last && turns[at] !== 0;
    const input = isFree ? turns[at] : kernel.input();
    this.takesTurns ||= isFree && at > first;
    for (at = Math.min(at, last); at > first; at--) turns[at] = turns[at - 1];
    turns[first] = input;
    kernel.setOrigin(input, node, frame);
    return input;
  }
}
