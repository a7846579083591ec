import { Random } from '../base/random.ts';
import { Rows } from '../base/rows.ts';
import type { Netlist } from './netlist.ts';
import { type Test, X } from './test.ts';
import { givenNames } from './written.ts';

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

/** Makes a function that draws the next row: random bits, of which `unknowns` are X. */
export function rowDrawer(seed: number): (width: number, unknowns: number) => Int32Array {
  const random = new Random(seed);
  const rows = new Rows();
  return (width, unknowns) => {
    const entries = rows.take(width);
    for (let column = 0; column < width; column++) entries[column] = random.word() & 1;
    if (unknowns > 0) for (const column of random.sample([...entries.keys()], unknowns)) entries[column] = X;
    return entries;
  };
}

/** `row` lets a caller draw one run of tests in several lots. */
export function randomTests(netlist: Netlist, options: RandomTestOptions, row = rowDrawer(options.seed)): Test[] {
  const stateBits = netlist.flipFlops.state.length;
  return Array.from({ length: options.tests }, () => ({
    init:
      options.xFlipFlops === undefined || stateBits === 0
        ? undefined
        : row(givenNames(netlist).length, options.xFlipFlops),
    frames: Array.from({ length: stateBits ? options.frames : 1 }, () => row(netlist.inputs.length, options.xInputs)),
    names: [],
  }));
}
