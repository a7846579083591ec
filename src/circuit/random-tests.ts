import { Random } from '../base/random.ts';
import { Rows } from '../base/rows.ts';
import type { Netlist } from './netlist.ts';
import { type Test, X } from './test.ts';

export interface RandomTestOptions {
  readonly tests: number;
  /** For each test; a circuit without state always gets one. */
  readonly frames: number;
  /** How many inputs are X in each frame. */
  readonly xInputs: number;
  /** How many flip-flops start at X, the others being random. Without it, the netlist's initial state holds. */
  readonly xFlipFlops?: number;
  readonly seed: number;
}

export function randomTests(netlist: Netlist, options: RandomTestOptions): Test[] {
  const random = new Random(options.seed);
  const rows = new Rows();
  const row = (width: number, unknowns: number): Int32Array => {
    const entries = rows.take(width);
    for (let column = 0; column < width; column++) entries[column] = random.word() & 1;
    if (unknowns > 0) for (const column of random.sample([...entries.keys()], unknowns)) entries[column] = X;
    return entries;
  };
  const stateBits = netlist.flipFlops.state.length;
  return Array.from({ length: options.tests }, () => ({
    init:
      options.xFlipFlops === undefined || stateBits === 0
        ? undefined
        : row(netlist.flipFlops.names.length, options.xFlipFlops),
    frames: Array.from({ length: stateBits ? options.frames : 1 }, () => row(netlist.inputs.length, options.xInputs)),
    names: [],
  }));
}
