import type { Netlist } from '../../circuit/netlist.ts';
import { type RandomTestOptions, randomTests, rowDrawer } from '../../circuit/random-tests.ts';
import { type Test, TestBinder } from '../../circuit/test.ts';
import { DEFAULT_NODE_LIMIT, type Summary } from '../../logic/values/classes.ts';
import { type Analysis, quietly } from '../analysis.ts';
import { type ClassifyOptions, classify } from './classify.ts';
import { addToTally, copyOfTally, emptyTally, summaryOf, type Tally } from './engines/frames.ts';
import { STEPPERS } from './engines/simulators.ts';

export interface CountOptions extends Omit<ClassifyOptions, 'tests' | 'detail'> {
  readonly random: RandomTestOptions;
  /** The initial state, where the random tests have none. */
  readonly start?: Pick<Test, 'init' | 'names'>;
}

const TESTS_PER_LOT = 1 << 15;
const FRAMES_PER_REPORT = 16;

/** The counts that `classify` gives for random tests, which are drawn as they are needed and so take no memory. */
export function* countRandom(netlist: Netlist, { random, start, ...options }: CountOptions): Analysis<Tally, Summary> {
  const tally = emptyTally();
  const row = rowDrawer(random.seed);
  if (random.frames === 1) {
    for (let done = 0; done < random.tests; done += TESTS_PER_LOT) {
      const lot = randomTests(netlist, { ...random, tests: Math.min(TESTS_PER_LOT, random.tests - done) }, row);
      const tests = start ? lot.map((test) => (test.init ? test : { ...test, ...start })) : lot;
      yield* quietly(classify(netlist, { ...options, tests, detail: 'summary' }, tally));
      yield { progress: (done + tests.length) / random.tests, chunk: copyOfTally(tally) };
    }
    return tally.summary;
  }
  const { engine = 'exact', nodeLimit = DEFAULT_NODE_LIMIT, conflicts } = options;
  const binder = new TestBinder(netlist, start ?? { names: [] });
  const run = STEPPERS[engine](netlist, { nodeLimit, conflicts }).start(binder);
  for (let frame = 0; frame < random.frames; frame++) {
    const work = run.step(binder.frame(row(netlist.inputs.length, random.xInputs)));
    let step = work.next();
    for (; !step.done; step = work.next()) yield;
    addToTally(tally, summaryOf(netlist, step.value.classes));
    if (frame % FRAMES_PER_REPORT === 0) yield { progress: frame / random.frames, chunk: copyOfTally(tally) };
  }
  return tally.summary;
}
