import { Random } from '../../base/random.ts';
import { times } from '../../base/times.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { rowDrawer } from '../../circuit/random-tests.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import { type Stimulus, stimulusOf } from '../../document/stimulus.ts';
import { readBench } from '../../formats/bench/read.ts';
import type { SourceFile } from '../../formats/source.ts';
import { DEFAULT_NODE_LIMIT, type Engine, isFex } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { SIMULATORS } from '../unknowns/engines/simulators.ts';
import { draft, type Shape, textOf, unknownGates } from './drafts.ts';

interface Level extends Shape {
  readonly xInputs: number;
  readonly frames: number;
  /** This engine must miss one of the false X's. */
  readonly beyond: Engine;
}

const BASIC = ['AND', 'OR', 'NAND', 'NOR', 'NOT'];

/** Links name an exercise by level and seed, so neither this table nor the order of random draws may ever change. */
const LEVELS: readonly Level[] = [
  { inputs: 3, xInputs: 1, flipFlops: 0, frames: 1, gates: 6, types: BASIC, beyond: 'ternary' },
  { inputs: 4, xInputs: 2, flipFlops: 0, frames: 1, gates: 9, types: [...BASIC, 'XOR'], beyond: 'refined' },
  { inputs: 2, xInputs: 0, flipFlops: 2, frames: 3, gates: 9, types: [...BASIC, 'XOR', 'XNOR'], beyond: 'refined' },
];

export const PRACTICE_LEVEL_COUNT = LEVELS.length;

export interface Practice {
  readonly circuit: SourceFile;
  readonly stimulus: Stimulus;
}

/** Whether the engine `beyond` misses one of these gates in the last frame. */
function misses(netlist: Netlist, test: Test, { beyond }: Level, gates: readonly number[]): boolean {
  const results = [...SIMULATORS[beyond](netlist, { nodeLimit: DEFAULT_NODE_LIMIT })(bindTest(netlist, test))];
  const classes = results.findLast(Boolean)?.classes as Uint8Array;
  return gates.some((gate) => !isFex(classes[findNet(netlist, `n${gate + 1}`)]));
}

/** A small circuit whose last frame is sure to hold both real and false X's. It needs no netlist, and ignores it. */
export function* practice(_: unknown, options: { level: number; seed: number }): Analysis<never, Practice> {
  const level = LEVELS[options.level - 1];
  const random = new Random(options.seed);
  for (;;) {
    const drawn = draft(level, random);
    if (!drawn) continue;
    const row = rowDrawer(random.word());
    const frames = times(level.frames, () => row(level.inputs, level.xInputs));
    const { real, fake } = unknownGates(drawn, frames);
    if (real.length < 3 || fake.length > 3 || fake.length === 0) continue;
    yield;
    const circuit = { name: `practice-${options.level}-${options.seed}.bench`, text: textOf(level, drawn) };
    const netlist = readBench(circuit);
    const test = { frames, names: [] };
    if (misses(netlist, test, level, fake)) return { circuit, stimulus: stimulusOf(netlist, [test]) };
  }
}
