// Each method's last step is held to the verdict of the same question without an observer.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { generateTests } from '../../src/analyses/atpg/generate.ts';
import { STRATEGIES, Status } from '../../src/analyses/faults/findings.ts';
import { simulateFaults } from '../../src/analyses/faults/simulate.ts';
import { clausesOf } from '../../src/analyses/methods/common/clauses.ts';
import { cellText } from '../../src/analyses/methods/common/figures.ts';
import { inputsOf } from '../../src/analyses/methods/common/looks.ts';
import { simplified } from '../../src/analyses/methods/proof.ts';
import { drawMiter } from '../../src/analyses/methods/testbench.ts';
import { explain } from '../../src/analyses/probability/explain.ts';
import { percentText } from '../../src/analyses/probability/summary.ts';
import { check, checkSetupFor } from '../../src/analyses/self-check/check.ts';
import { statusOf } from '../../src/analyses/self-check/wording.ts';
import { classify } from '../../src/analyses/unknowns/classify.ts';
import { checkPoints } from '../../src/analyses/verify/check-points.ts';
import { problemFor } from '../../src/analyses/verify/problem.ts';
import { replay } from '../../src/analyses/verify/trace.ts';
import { verify } from '../../src/analyses/verify/verify.ts';
import { Random } from '../../src/base/random.ts';
import { allFaults, collapsedFaults, faultNamed } from '../../src/circuit/faults.ts';
import { findNet } from '../../src/circuit/lookup.ts';
import { bindTest } from '../../src/circuit/test.ts';
import * as methods from '../../src/jobs/table/methods.ts';
import { CLASS_NAMES, ENGINES } from '../../src/logic/values/classes.ts';
import { bench, patterns, randomBench, randomTest } from '../support/circuits.ts';
import { cases, root } from '../support/environment.ts';
import { enumerate, settle } from '../support/reference.ts';

const METHODS = { ...methods };
const read = (file) => readFileSync(join(root, 'samples', file), 'utf8');
const sample = (id) => bench(read(`${id}.bench`));
const seeds = (quick) => [...Array(cases(quick, 5 * quick)).keys()];
const sentences = ({ steps }) => steps.map(({ phrases }) => phrases.join(''));

/** Runs a method. Its steps must survive the way from a worker, and have no gap in their words. */
function walk(name, netlist, options) {
  const found = structuredClone(finish(METHODS[name](netlist, options)));
  const words = found.steps.flatMap(({ phrases, figures }) => [
    phrases.join(''),
    JSON.stringify(figures.map(({ title, rows }) => [title, rows ?? []])),
  ]);
  expect(words.filter((text) => /undefined|null|NaN|\0| [.,:]| {2}/.test(text))).toEqual([]);
  return { ...found, last: sentences(found).at(-1) };
}

const walkEngine = (netlist, options) =>
  walk({ exact: 'exact', bdd: 'bdds' }[options.engine] ?? 'names', netlist, options);

describe('the engines of the ladder', () => {
  const ENDINGS = {
    0: /\b0\b/,
    1: /\b1\b/,
    pex: /stays/,
    rex: /a real X/,
    fex0: /is 0, .*false X|always 0/,
    fex1: /is 1, .*false X|always 1/,
  };

  test.for(ENGINES)('%s ends in the class that it gives without steps', (engine) => {
    for (const seed of seeds(12)) {
      const netlist = bench(randomBench(seed, { flipFlops: seed % 3, gates: seed % 5 ? 14 : 60, undriven: seed % 2 }));
      const given = randomTest(netlist, seed, { frames: 1 + (seed % 3), named: true });
      const [frame, nodeLimit] = [given.frames.length - 1, 1 + (seed % 4)];
      const frames = [];
      finish(classify(netlist, { tests: [given], engine, nodeLimit }), (chunk) => frames.push(chunk.classes));
      for (const net of netlist.nets.slice(-3)) {
        const { verdict, last } = walkEngine(netlist, { test: given, net, frame, engine, nodeLimit });
        expect(verdict, `seed ${seed}`).toBe(CLASS_NAMES[frames[frame][net]]);
        expect(last).toMatch(ENDINGS[verdict]);
      }
    }
  });

  test("the simple rules give Carter's Figure 1, and say where a name is lost", () => {
    const netlist = bench('INPUT(a);INPUT(b);OUTPUT(y);y = AND(a, b)');
    const { steps, last } = walk('names', netlist, { test: patterns(netlist, 'XX')[0], frame: 0, engine: 'simple' });
    const { rows } = steps[1].figures[0];
    expect(rows.map((row) => row.map(cellText).join(' '))).toEqual([
      'AND 0 1 X b ¬b',
      '0 0 0 0 0 0',
      '1 0 1 X b ¬b',
      'X 0 X X X X',
      'a 0 a X X X',
      '¬a 0 ¬a X X X',
    ]);
    expect(rows[4][4].tone).toBe('lit');
    expect(steps[1].looks.get(findNet(netlist, 'y')).tag).toBe('name lost');
    expect(last).toContain('Names were lost');
  });

  test("moving the limit moves the cut in Kochte's Figure 2", () => {
    const netlist = sample('paper-kochte');
    const run = (nodeLimit) => walk('bdds', netlist, { test: patterns(netlist, '1XXX1')[0], frame: 0, nodeLimit });
    const cuts = (nodeLimit) =>
      [...run(nodeLimit).steps.at(-1).looks].flatMap(([net, { tag }]) => (tag ? netlist.names[net] : []));
    expect([1, 2, 3].map(cuts)).toEqual([['g', 'h', 'i'], ['i'], []]);
    expect(sentences(run(2)).at(-2)).toMatch(/counts 3 nodes.*all that is drawn, 6/);
  });

  test.for([
    ['y = XOR(a, b)', 'Two assignments'],
    ['n = NOT(a);y = AND(a, n)', 'Structure alone'],
    [
      'p = AND(a, b);q = NOR(a, b);r = XOR(a, b);s = OR(p, r);n = NOT(a);t = AND(n, b);u = OR(q, t);y = OR(s, u)',
      'A proof',
    ],
  ])('the exact engine says what settles %s', ([gates, means]) => {
    const netlist = bench(`INPUT(a);INPUT(b);OUTPUT(y);${gates}`);
    expect(walk('exact', netlist, { test: patterns(netlist, 'XX')[0], frame: 0 }).last).toContain(means);
  });

  test('a long way is folded, and only its last gates are drawn', () => {
    const chain = Array.from({ length: 500 }, (_, at) => `n${at + 1} = NOT(n${at})`);
    const netlist = bench(['INPUT(n0)', 'OUTPUT(n500)', ...chain].join(';'));
    const found = walk('names', netlist, { test: patterns(netlist, 'X')[0], frame: 0, engine: 'simple' });
    expect(sentences(found)[0]).toContain('leave out 484 evaluations');
    expect([found.steps.length, found.steps[0].backdrop.window.size, found.verdict]).toEqual([18, 16, 'rex']);
    expect(walk('xRedundant', netlist, { tests: [], scan: [] })).toMatchObject({
      steps: [],
      refusal: expect.stringContaining('too large'),
      sample: 'paper-x-red',
    });
  });
});

describe('test generation', () => {
  test('ends in the verdict of the generator', () => {
    for (const seed of seeds(12)) {
      const netlist = bench(randomBench(seed, { inputs: 3, flipFlops: seed % 3, gates: 9 }));
      const options = {
        access: { xInputs: seed % 2 ? [0] : [], scan: seed % 6 === 2 ? [0] : [] },
        engine: seed % 4 ? 'exact' : 'ternary',
        frames: seed % 6 ? 3 : 6,
      };
      const faults = new Random(seed).sample([...collapsedFaults(netlist)], 6);
      const { verdicts } = finish(generateTests(netlist, { ...options, faults }));
      for (const [at, { status, frames, reason }] of verdicts.entries()) {
        const { verdict, last } = walk('generation', netlist, { ...options, fault: faults[at] });
        expect(verdict, `seed ${seed}`).toBe(frames ? `detected in ${frames}` : status);
        expect(last).toMatch(frames ? new RegExp(`of ${frames} frame`) : reason ? /any length/ : /no test/);
      }
    }
  });

  test('its samples show a backtrack, the encoding and a proposal that is defeated', () => {
    const told = (id, fault, engine = 'exact') => {
      const netlist = sample(id);
      return sentences(
        walk('generation', netlist, {
          access: { xInputs: [], scan: [] },
          engine,
          frames: 3,
          fault: faultNamed(netlist, fault),
        }),
      ).join('\n');
    };
    expect(told('paper-podem', 'g/0')).toMatch(/backtracks.*The error reaches y₂.*test of 2 frames/s);
    expect(told('paper-erb', 'data/0')).toMatch(
      /D-frontier.*backtracks.*is proposed, and key₁=. defeats it.*proposer wins/s,
    );
    expect(told('paper-erb', 'data/0')).toMatch(
      /SAT alone proves.*which to expect.*y₂ shows an X.*always 1 in a good circuit and 0.*SAT proved earlier/s,
    );
    expect(told('paper-podem', 'g/0')).toMatch(/D means 1 in the good.*A grey X.*2QBF proved earlier/s);
    expect(told('paper-podem', 'g/0', 'ternary')).toMatch(/2 frames\. Three-valued logic has no shorter one\.$/);
  });
});

describe('the testbench', () => {
  test.for([
    ['shared-gate', 'even-parity'],
    ['parity-prediction', 'even-parity'],
    ...['two-rail-checker', 'unchecked-checker'].map((id) => {
      const { code, inputCode } = JSON.parse(read(`${id}.json`)).panels['self-check'];
      return [id, code, inputCode];
    }),
  ])('on %s gives each fault its verdict, and the drawing is 1 only for an insecure one', ([id, code, inputCode]) => {
    const [netlist, options] = [sample(id), { code, inputCode, uncollapsed: true }];
    const setup = checkSetupFor(netlist, options);
    const width = setup.core.inputs.length;
    const { faults } = finish(check(netlist, options));
    expect(faults.length).toBeGreaterThan(0);
    for (const verdict of faults) {
      const found = walk('testbench', netlist, { ...options, fault: verdict.fault });
      expect(found.verdict).toBe(statusOf(verdict));
      expect(found.last).toMatch(
        { insecure: /not fault secure/, caught: /is caught/, latent: /latent/ }[found.verdict],
      );
      const drawn = drawMiter(netlist, setup, verdict.fault, true);
      const outputs = Array.from(
        { length: 2 ** width },
        (_, row) => drawn.valuesUnder(row.toString(2).padStart(width, '0'))[drawn.netlist.outputs[0]],
      );
      expect(outputs.includes(1)).toBe(!verdict.secure);
    }
  });

  test('the gate that shows its clauses leads to the output of the miter', () => {
    const { steps } = walk('testbench', sample('shared-gate'), { code: 'even-parity' });
    expect(steps.find(({ chapter }) => chapter === 'clauses').figures[0].title).toMatch(/of (not_both|either)$/);
  });

  test("a gate's clauses hold just when its output is right", () => {
    const netlist = bench(
      'INPUT(a);INPUT(b);INPUT(c);p = NAND(a, b, c);q = NOR(a, b);r = XNOR(a, c);s = MUX(a, b, c);OUTPUT(s)',
    );
    for (const net of netlist.nets.filter((one) => inputsOf(netlist, one).length > 0))
      for (let row = 0; row < 16; row++) {
        const values = settle(
          netlist,
          new Uint8Array(netlist.size).map((_, node) => (row >> netlist.inputs.indexOf(node)) & 1),
        );
        values[net] ^= row >> 3;
        const holds = (term) => values[findNet(netlist, term.replace('¬', ''))] !== Number(term[0] === '¬');
        expect(clausesOf(netlist, net).figures[0].rows.every(([clause]) => clause.split(' ∨ ').some(holds))).toBe(
          row < 8,
        );
      }
  });
});

describe('fault simulation', () => {
  const randomCase = (seed, frames) => {
    const netlist = bench(randomBench(seed, { inputs: 3, flipFlops: 1 + (seed % 3), gates: 10 }));
    const faults = new Random(seed).sample([...allFaults(netlist)], 5);
    return { netlist, faults, given: randomTest(netlist, seed, { frames, unknowns: 4 }), scan: seed % 4 ? [] : [0] };
  };
  const detectedAt = (netlist, options) => {
    const rungs = options.faults.map(() => Infinity);
    const report = finish(simulateFaults(netlist, options), ({ rung, faults, status }) => {
      for (const [at, fault] of faults.entries()) if (status[at] === Status.Detected) rungs[fault] = rung;
    });
    return { rungs, report };
  };

  test('the count ends in the probability that is given without steps', () => {
    for (const seed of seeds(12)) {
      const { netlist, faults, given, scan } = randomCase(seed, 1 + (seed % 2));
      for (const fault of faults) {
        const options = { test: given, fault, scan, compare: seed % 3 ? 'all' : 'known' };
        const { chance } = finish(explain(netlist, options));
        const { verdict, last } = walk('counting', netlist, options);
        expect(verdict, `seed ${seed}`).toBe(chance.probability);
        expect(last).toContain(`the chance is ${percentText(chance.value)}`);
      }
    }
  });

  test('each refinement says what it removes', () => {
    const netlist = sample('paper-burchard');
    const options = {
      test: patterns(netlist, '1XXX0')[0],
      fault: faultNamed(netlist, 'read/1'),
      scan: [],
      compare: 'all',
    };
    expect(sentences(walk('counting', netlist, options)).join()).toMatch(
      /No assignment makes z differ.*only with a=1.*3 of the 8/,
    );
  });

  test('a grid empties under just the strategies that detect the fault, and holds the pairs that agree', () => {
    for (const seed of seeds(12)) {
      const { netlist, faults, given, scan } = randomCase(seed, 2 + (seed % 6));
      const { rungs } = detectedAt(netlist, {
        tests: [given],
        faults,
        scan,
        rungs: STRATEGIES.map((strategy) => ({ engine: 'exact', strategy })),
      });
      const bound = bindTest(netlist, given);
      for (const [at, fault] of faults.entries()) {
        const { verdict, last, steps } = walk('strategies', netlist, { test: given, fault, scan });
        expect(verdict, `seed ${seed}`).toBe(STRATEGIES.filter((_, rung) => rungs[at] <= rung + 1).join(' '));
        expect(last.includes('detects the fault')).toBe(verdict !== '');
        if (scan.length > 0 || bound.unknowns.length > 3) continue;
        const [good, faulty] = [[], [fault]].map((present) =>
          enumerate(netlist, bound, present).map((frames) =>
            frames.map((values) => netlist.outputPins.map((pin) => values[pin])).join(),
          ),
        );
        const [[, ...starts], ...rows] = steps.at(-1).figures[2].rows;
        const assignment = (bits) => Number.parseInt([...bits].reverse().join(''), 2);
        for (const [start, ...cells] of rows)
          expect(cells.map(({ tone }) => tone === 'on')).toEqual(
            starts.map((other) => good[assignment(start)] === faulty[assignment(other)]),
          );
      }
    }
  });

  test('ID_X-red skips and detects as many faults as it does without steps', () => {
    for (const seed of seeds(8)) {
      const { netlist, given, scan } = randomCase(seed, 3);
      const faults = collapsedFaults(netlist);
      const { rungs, report } = detectedAt(netlist, { tests: [given], faults, scan, rungs: [] });
      const detected = rungs.filter((rung) => rung === 0).length;
      expect(walk('xRedundant', netlist, { tests: [given], scan }).last).toContain(
        `the other ${faults.length - report.xRedundant}, and detects ${detected}.`,
      );
    }
  });
});

describe('the proof', () => {
  const randomCase = (seed) => {
    const text = randomBench(seed, { inputs: 2, flipFlops: 3, gates: 9, undriven: 1, outputs: 3 });
    const netlist = bench(text);
    const setUp = { ...randomTest(netlist, seed, { frames: seed % 2, unknowns: 1 }), names: [] };
    return { netlist, conditions: { scan: seed % 5 ? [] : [0], setUp } };
  };

  test('ends in the verdict of verify', () => {
    for (const seed of seeds(8)) {
      const { netlist, conditions } = randomCase(seed);
      for (const { name, exact } of finish(verify(netlist, { ...conditions, sources: 'seen' })).points) {
        const { verdict, last } = walk('proof', netlist, { ...conditions, point: name });
        expect(verdict, `seed ${seed}`).toBe(exact.verdict === 'fail' ? `fail in ${exact.frame}` : exact.verdict);
        expect(last).toMatch(exact.verdict === 'fail' ? new RegExp(`in frame ${exact.frame}.*fails`) : /passes/);
      }
    }
  });

  test('no run breaks an invariant', () => {
    let facts = 0;
    for (const seed of seeds(40)) {
      const { netlist, conditions } = randomCase(seed);
      const problem = problemFor(netlist, conditions);
      const task = {
        conditions,
        meaning: 'exact',
        points: [...problem.points.keys()],
        effort: { budget: 1e4, depth: 50, shortest: true },
      };
      let never = [];
      finish(checkPoints(netlist, task, (sets) => (never = simplified(sets))));
      facts += never.length;
      const random = new Random(seed);
      const entries = (sources) => Uint8Array.from(sources, (source) => random.below(source < 0 ? 2 : 4));
      for (let run = 0; run < 20; run++) {
        const trace = {
          setUp: entries(problem.sourceOfUnknown),
          frames: Array.from({ length: 2 + (run % 5) }, () => entries(problem.sourceOfPin)),
        };
        const values = replay(problem, 'exact', trace);
        const holds = ({ flipFlop, of, value }) =>
          ((values[netlist.flipFlops.state[flipFlop]] >> Number(of === 'doubt')) & 1) === value;
        expect(
          never.filter((set) => set.every(holds)),
          `seed ${seed}`,
        ).toEqual([]);
      }
    }
    expect(facts).toBeGreaterThan(5);
  });

  test("gives the invariant in the circuit's own names", () => {
    const { steps } = walk('proof', sample('paper-dehbashi'), { point: 'safe' });
    expect(steps.at(-2).figures[0].rows.flat()).toContain('if was_busy is 0, sample is the same in both');
  });

  test('a mask keeps the X out of the signature', () => {
    const netlist = sample('masked-signature');
    expect(['m0', 'm1'].map((point) => walk('proof', netlist, { point }).verdict)).toEqual(['pass', 'pass']);
    const unmasked = bench(read('masked-signature.bench').replace('XOR(masked', 'XOR(r0'));
    expect(walk('proof', unmasked, {}).verdict).toBe('fail in 2');
  });
});
