import type { AigLiteral } from '../../solvers/aig/aig.ts';
import { literalOfSignal, type ReducedCircuit, unknownSignal } from './circuit.ts';
import { CUT, type ReducedGraph } from './graph.ts';
import { toScratch } from './kernel.ts';

/**
 * The state of a run that is swamped, as a processor without a reset is. Each unknown flip-flop is cut in every frame,
 * and always by the same input. So the nets keep their functions and the proofs about them, and the graph stops growing.
 * Only the samples move on, as true runs. An X is then false if it is so for any state, and real if two runs differ.
 */
export class LooseState {
  /** By flip-flop, its input. The caller must rename them in place when the graph does. */
  readonly inputs: Int32Array;
  /** How many flip-flops were unknown when it began, and in the last frame. */
  private atFirst = -1;
  private atLast = -1;

  constructor(
    private readonly graph: ReducedGraph,
    private readonly circuit: ReducedCircuit,
    flipFlops: number,
    named: Map<number, AigLiteral>,
    frame: number,
  ) {
    graph.kernel.narrowPool(graph.tuning.swampedBlocks);
    this.inputs = Int32Array.from({ length: flipFlops }, () => graph.unknown(CUT, frame));
    // No split may stay, for the samples that are carried over are true of one case only.
    for (const [entry, literal] of named) {
      if (graph.kernel.rankOf(literal) === 0) continue;
      const origin = graph.originOf(literal);
      const input = graph.unknown(origin.source, origin.frame);
      graph.kernel.carrySamples(toScratch(graph.kernel, [input, literal]), 1);
      named.set(entry, input);
    }
  }

  /** Whether so much of the state has become known that it is worth following again. */
  get hasEased(): boolean {
    return 2 * this.atLast < this.atFirst;
  }

  /** Between two frames. The kernel's `resample` must follow before the next is built. */
  cut(): void {
    const { graph, circuit, inputs } = this;
    const pairs: AigLiteral[] = [];
    for (let i = 0; i < inputs.length; i++) {
      const literal = literalOfSignal(circuit.stateOf(i));
      if (literal < 2) continue;
      pairs.push(inputs[i], literal);
      circuit.setState(i, unknownSignal(inputs[i]));
    }
    this.atLast = pairs.length / 2;
    if (this.atFirst < 0) this.atFirst = this.atLast;
    graph.kernel.carrySamples(toScratch(graph.kernel, pairs), this.atLast);
  }
}
