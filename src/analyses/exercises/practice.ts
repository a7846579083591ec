import { Random } from '../../base/random.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { randomTests } from '../../circuit/random-tests.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import { type Stimulus, stimulusOf } from '../../document/stimulus.ts';
import { readBench } from '../../formats/bench/read.ts';
import type { SourceFile } from '../../formats/source.ts';
import { DEFAULT_NODE_LIMIT, type Engine, isFex, NetClass } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { SIMULATORS } from '../unknowns/engines/simulators.ts';

interface Level {
  readonly inputs: number;
  readonly xInputs: number;
  readonly flipFlops: number;
  readonly frames: number;
  readonly gates: number;
  readonly types: readonly string[];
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

/** A random circuit, unless it has idle inputs, a gate twice over, or too many loose ends. */
function draft(level: Level, random: Random): string | undefined {
  const inputs = [...'abcd'.slice(0, level.inputs)];
  const state = [...'pq'.slice(0, level.flipFlops)];
  const nets = [...inputs, ...state];
  const unread = new Set(nets);
  const gates = new Map<string, string>();
  for (let gate = 1; gate <= level.gates; gate++) {
    const type = random.pick(level.types);
    const first = random.pick(unread.size > 0 ? [...unread] : nets);
    const operands = type === 'NOT' ? [first] : [first, random.pick(nets.filter((net) => net !== first))].sort();
    if (gates.has(operands.join())) return undefined;
    gates.set(operands.join(), `n${gate} = ${type}(${operands.join(', ')})`);
    for (const operand of operands) unread.delete(operand);
    nets.push(`n${gate}`);
    unread.add(`n${gate}`);
  }
  const data = random.sample(nets.slice(-level.gates, -1), state.length);
  for (const net of data) unread.delete(net);
  if (unread.size > 2 || [...inputs, ...state].some((net) => unread.has(net))) return undefined;
  return [
    ...inputs.map((net) => `INPUT(${net})`),
    ...[...unread].map((net) => `OUTPUT(${net})`),
    ...state.map((net, i) => `${net} = DFF(${data[i]})`),
    ...gates.values(),
    '',
  ].join('\n');
}

function isWorthAsking(netlist: Netlist, test: Test, level: Level): boolean {
  const lastFrame = (engine: Engine): Uint8Array => {
    const results = [...SIMULATORS[engine](netlist, { nodeLimit: DEFAULT_NODE_LIMIT })(bindTest(netlist, test))];
    return results.findLast(Boolean)?.classes as Uint8Array;
  };
  const [truth, below] = [lastFrame('exact'), lastFrame(level.beyond)];
  const gates = netlist.nets.filter((net) => netlist.op[net] >= Op.Buf);
  const fex = gates.filter((net) => isFex(truth[net]));
  const rex = gates.filter((net) => truth[net] === NetClass.Rex);
  return rex.length >= 3 && fex.length <= 3 && fex.some((net) => !isFex(below[net]));
}

/** A small circuit whose last frame is sure to hold both real and false X's. It needs no netlist, and ignores it. */
export function* practice(_: unknown, options: { level: number; seed: number }): Analysis<never, Practice> {
  const level = LEVELS[options.level - 1];
  const random = new Random(options.seed);
  for (;;) {
    yield;
    const text = draft(level, random);
    if (!text) continue;
    const circuit = { name: `practice-${options.level}-${options.seed}.bench`, text };
    const netlist = readBench(circuit);
    const tests = randomTests(netlist, { tests: 1, frames: level.frames, xInputs: level.xInputs, seed: random.word() });
    if (isWorthAsking(netlist, tests[0], level)) return { circuit, stimulus: stimulusOf(netlist, tests) };
  }
}
