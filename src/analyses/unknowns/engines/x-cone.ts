import { IntList } from '../../../base/int-list.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import type { Checkpoint, TestStart } from './frames.ts';

/** Three-valued simulation, a frame at a time. Every other engine then evaluates only the nodes that it leaves X. */
export class XCone {
  /** By node: 0, 1, or more for X. */
  readonly values: Int32Array;
  /** The nodes that are X, ascending. */
  readonly nodes = new IntList();
  /** The frame that comes next. */
  frame = 0;
  private readonly evaluator: Evaluator;
  private state: Int32Array = new Int32Array(0);

  constructor(netlist: Netlist) {
    this.evaluator = new Evaluator(netlist, ternary);
    this.values = new Int32Array(netlist.size);
  }

  start(test: TestStart, from?: Checkpoint): void {
    this.state = from?.ternary.slice() ?? this.evaluator.initialState(test);
    this.frame = from?.frame ?? 0;
  }

  checkpoint<Memory>(memory: Memory): Checkpoint<Memory> {
    return { frame: this.frame, ternary: this.state.slice(), memory };
  }

  /** Simulates the next frame. Gives its classes, with `Pex` for each X. */
  step(entries: Int32Array): Uint8Array {
    const { evaluator, values, nodes, state } = this;
    this.frame++;
    evaluator.load(values, state, entries);
    evaluator.settle(values);
    evaluator.capture(values, state);
    const classes = new Uint8Array(values.length);
    nodes.length = 0;
    for (let node = 0; node < values.length; node++) {
      classes[node] = Math.min(values[node], NetClass.Pex);
      if (values[node] > 1) nodes.push(node);
    }
    return classes;
  }

  /** Copies the frame's values to `target`, with 0 for each X, and gives a view of `nodes`. */
  handOver(target: Int32Array): Int32Array {
    const nodes = this.nodes.data.subarray(0, this.nodes.length);
    target.set(this.values);
    for (let i = 0; i < nodes.length; i++) target[nodes[i]] = 0;
    return nodes;
  }
}
