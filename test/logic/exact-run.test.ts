import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { Random } from '../../src/base/random.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { startingState } from '../../src/circuit/written.ts';
import { ExactRun } from '../../src/logic/reduced/run.ts';
import { NetClass } from '../../src/logic/values/classes.ts';
import { bench, randomBench, randomTest, seeds } from '../support/circuits.ts';
import { cases } from '../support/environment.ts';
import { accumulatorBench } from '../support/machines.ts';
import { simulate } from '../support/reference.ts';
import { tablesByFrame, tablesOfUnknowns } from '../support/truth-tables.ts';

/** Collects and rewrites as often as can be, splits on anything, and archives every witness. */
const RESTLESS = {
  sampleBlocks: 2,
  garbageShare: 0,
  garbageAllowance: 0,
  mostSparedNodes: 0,
  smallGraph: 0,
  rewriteGrowth: 1,
  promisingShare: 0,
  archivingSteps: 0,
};

/** A circuit with an X source in every frame, or an accumulator that keeps its X's. Either has at most 13 unknowns. */
function randomCase(seed) {
  const random = new Random(seed);
  if (seed % 3 === 0) {
    const netlist = bench(accumulatorBench(seed, 9));
    const frames = Array.from({ length: 30 }, () => netlist.inputs.map(() => random.below(2)));
    return { netlist, given: { frames, names: [] } };
  }
  const undriven = seed % 2;
  const netlist = bench(randomBench(seed, { inputs: 3, flipFlops: 5, gates: 30, undriven }));
  const given = randomTest(netlist, seed, { frames: 9, unknowns: undriven ? 3 : 11, named: seed % 5 === 0 });
  fc.pre(bindTest(netlist, given).unknowns.length <= 13);
  return { netlist, given };
}

/** Steps a run through a case, and gives `check` each frame's true classes and truth tables. */
function follow(seed, tuning, check, resumeEvery = Infinity) {
  const { netlist, given } = randomCase(seed);
  const bound = bindTest(netlist, given);
  const { all, columns } = tablesOfUnknowns(bound.unknowns.length);
  const ternary = simulate(netlist, bound);
  const run = new ExactRun(netlist, tuning);
  run.start(startingState(netlist, given.init));
  const columnOf = ({ source, frame }) =>
    columns[bound.unknowns.findIndex((unknown) => unknown.node === source && unknown.frame === frame)];
  for (const tables of tablesByFrame(netlist, bound)) {
    finish(run.advance(given.frames[run.frame + 1]));
    finish(run.settle());
    const truth = tables.map((table, node) => {
      if (ternary[run.frame][node] < 2) return ternary[run.frame][node];
      return table === 0n ? NetClass.Fex0 : table === all ? NetClass.Fex1 : NetClass.Rex;
    });
    check({ run, truth, tables, all, columnOf });
    if ((run.frame + 1) % resumeEvery === 0) run.resume(structuredClone(run.save()), run.ternaryState(), run.frame + 1);
  }
  return run;
}

/** What kernel/reduced/ relies on. */
function brokenInvariants({ kernel, size }) {
  const broken = [];
  const shapes = new Set();
  for (let literal = 2; literal < 2 * size; literal += 2) {
    const [left, right, rank] = [kernel.leftOf(literal), kernel.rightOf(literal), kernel.rankOf(literal)];
    if (kernel.replacementOf(literal) > literal) broken.push(`${literal} is replaced by a newer node`);
    if (kernel.isInput(literal)) continue;
    if (Math.max(left, right) >= literal) broken.push(`${literal} reads a newer node`);
    if (Math.max(kernel.rankOf(left), kernel.rankOf(right)) >= Math.max(rank, 1))
      broken.push(`${literal} is misranked`);
    if (shapes.has(`${left} ${right} ${rank}`)) broken.push(`${literal} is there twice`);
    shapes.add(`${left} ${right} ${rank}`);
    if (rank === 0 && kernel.sampleWord(literal, 0) !== (kernel.sampleWord(left, 0) & kernel.sampleWord(right, 0)))
      broken.push(`${literal} has the wrong samples`);
  }
  return broken;
}

/** The truth table of a literal, over the unknowns that the graph says its inputs are. */
function tabulator(graph, all, columnOf) {
  const { kernel } = graph;
  const known = new Map([[0, 0n]]);
  const tableOf = (literal) => {
    const plain = literal & ~1;
    if (!known.has(plain)) {
      const [left, right] = [kernel.leftOf(plain), kernel.rightOf(plain)].map(tableOf);
      const unknown = kernel.isInput(plain) || kernel.rankOf(plain) ? columnOf(graph.originOf(plain)) : undefined;
      if (kernel.isInput(plain)) known.set(plain, unknown);
      else known.set(plain, kernel.rankOf(plain) ? (left & ~unknown) | (right & unknown) : left & right);
    }
    return known.get(plain) ^ (literal & 1 ? all : 0n);
  };
  return tableOf;
}

const forSeeds = (numRuns, holds) => fc.assert(fc.property(seeds, holds), { numRuns });

test.each([
  ['by default', {}],
  ['when it tidies after every frame', RESTLESS],
  ['with one input for each source', { ...RESTLESS, inputsPerSource: 1, twinPatience: 0 }],
])('every net has its true function, of unknowns with their true origins, %s', (_, tuning) => {
  let splits = 0;
  forSeeds(cases(20, 120), (seed) => {
    const { graph } = follow(seed, tuning, ({ run, truth, tables, all, columnOf }) => {
      expect(run.classes().join('')).toBe(truth.join(''));
      expect(brokenInvariants(run.graph)).toEqual([]);
      const tableOf = tabulator(run.graph, all, columnOf);
      expect(tables.findIndex((table, node) => table !== tableOf(run.literalOf(node)))).toBe(-1);
    });
    splits += graph.splitOrigins.length;
  });
  expect(splits > 0).toBe('smallGraph' in tuning);
});

test.each([
  [0, 0],
  [60, 0],
  [60, 64],
])(
  'a graph that is cut at %i nodes, or swamped within %i frames, and resumed, leaves nets undecided but none wrong',
  (mostNodes, swampedFrames) => {
    const found = new Set();
    forSeeds(cases(30, 200), (seed) => {
      const check = ({ run, truth }) => {
        const classes = Array.from(run.classes());
        expect(classes).toEqual(
          truth.map((one, node) => (one > 1 && classes[node] === NetClass.Pex ? NetClass.Pex : one)),
        );
        expect(brokenInvariants(run.graph)).toEqual([]);
        if (run.graph.isCut) for (const one of classes) found.add(one);
      };
      follow(
        seed,
        { ...RESTLESS, sampleBlocks: 6, smallGraph: seed % 2 ? 0 : 1e9, mostNodes, swampedFrames, shallowDepth: 2 },
        check,
        7,
      );
    });
    expect([...found].sort()).toEqual(Object.values(NetClass));
  },
);

test('archived witnesses spare searches for counters that are compared, and change no class', () => {
  // The pool has room for one witness, and the three counters take it from each other.
  const counter = (k) =>
    Array.from(
      { length: 14 },
      (_, i) =>
        `q${k}${i} = DFF(s${k}${i}); s${k}${i} = XOR(q${k}${i}, c${k}${i}); c${k}${i + 1} = AND(q${k}${i}, c${k}${i})`,
    ).join(';');
  const netlist = bench(
    `INPUT(ca0, cb0, cc0); OUTPUT(never); never = AND(ca14, sa0); ${[...'abc'].map(counter).join(';')}`,
  );
  const [without, archiving] = [0, 128].map((archivedWitnesses) => {
    const run = new ExactRun(netlist, { archivedWitnesses, sampleBlocks: 2, smallGraph: 1e9 });
    run.start(startingState(netlist));
    let work = 0;
    const frames = Array.from({ length: 200 }, () => {
      finish(run.advance(Int32Array.of(1, 1, 1)));
      work -= run.work;
      finish(run.settle());
      work += run.work;
      return run.classes().join('');
    });
    return { frames, work };
  });
  expect(archiving.frames).toEqual(without.frames);
  expect(archiving.work).toBeLessThan(0.9 * without.work);
});

function workOf(text, frames) {
  const netlist = bench(text);
  const run = new ExactRun(netlist);
  run.start(startingState(netlist));
  for (let frame = 0; frame < frames; frame++) finish(run.advance(Int32Array.of(0)));
  return { gates: run.graph.kernel.gatesEvaluated(), nodes: run.graph.size };
}

test('unknowns that lie still, and X sources that nothing stores, cost nothing after the first frame', () => {
  const text = 'INPUT(load); OUTPUT(y); q = DFF(d); d = MUX(load, q, y); y = XOR(q, floating)';
  expect(workOf(text, 500)).toEqual(workOf(text, 1));
});

test('an X source that feeds a pipeline does not make the graph grow', () => {
  const text = 'INPUT(a); OUTPUT(y); p = DFF(floating); q = DFF(p); y = AND(p, q, floating)';
  expect(workOf(text, 500).nodes).toBe(workOf(text, 20).nodes);
});
