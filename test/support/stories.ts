import { finish } from '../../src/analyses/analysis.ts';
import { explain } from '../../src/analyses/unknowns/why/explain.ts';
import { Random } from '../../src/base/random.ts';
import { randomBench } from './circuits.ts';

export const storyOf = (netlist, test, net, frame, from) =>
  finish(explain(netlist, { test, net, frame, engine: 'exact', nodeLimit: 50, from })).story;

/** A random circuit with flip-flops, in which some gates have become latches, memories and registers that hold. */
export function storyBench(seed) {
  const random = new Random(seed + 1);
  return randomBench(seed, { inputs: 3, flipFlops: 2, gates: 12 }).replace(
    /^n(\d+) = \w+\((\w+), (\w+)\)$/gm,
    (line, n, a, b) =>
      [
        `n${n} = LATCH(${a}, ${b}, init=0)`,
        `n${n} = RAM(addr=i0, data=${a}, write=${b}, name=m${n}, init=0 1)`,
        `n${n} = DFF(h${n}, init=1)\nh${n} = MUX(${b}, n${n}, ${a})`,
      ][random.below(12)] ?? line,
  );
}
