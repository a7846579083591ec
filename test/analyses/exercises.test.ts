import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { grade } from '../../src/analyses/exercises/grade.ts';
import { hints } from '../../src/analyses/exercises/hints.ts';
import { practice } from '../../src/analyses/exercises/practice.ts';
import { solve } from '../../src/analyses/exercises/solve.ts';
import { practiceDocument } from '../../src/analyses/exercises/variant.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { newDocument } from '../../src/document/document.ts';
import { stimulusOf, testsOf } from '../../src/document/stimulus.ts';
import { bench, patterns } from '../support/circuits.ts';
import { root } from '../support/environment.ts';
import { trueClasses } from '../support/reference.ts';

function posed(sample, rows, question) {
  const text = readFileSync(join(root, `samples/${sample}.bench`), 'utf8').replace(/#.*/g, '');
  const netlist = bench(text);
  const stimulus = (lines) => stimulusOf(netlist, patterns(netlist, lines));
  const options = { ...newDocument({ name: sample, text }), stimulus: stimulus(rows), question };
  return {
    stimulus,
    solved: () => finish(solve(netlist, options)),
    hinted: (given) => finish(hints(netlist, { ...options, given })),
    graded: (given) => finish(grade(netlist, { ...options, given })),
  };
}

describe('practice', () => {
  test.for([1, 2, 3])("at level %i always holds real and false X's, and is marked as enumeration says", (level) => {
    for (let seed = 1; seed <= 12; seed++) {
      const { circuit, stimulus } = finish(practice(undefined, { level, seed }));
      const netlist = bench(circuit.text);
      const frames = trueClasses(netlist, bindTest(netlist, testsOf(netlist, stimulus)[0]));
      const having = (start) => [...netlist.nets].filter((net) => frames.at(-1)[net].startsWith(start));
      expect(Math.min(having('fex').length, having('rex').length)).toBeGreaterThan(0);
      const document = newDocument(circuit, { stimulus });
      const options = { ...document, view: { ...document.view, frame: 2 }, question: { kind: 'mark', target: 'fex' } };
      expect(finish(solve(netlist, options)).nets).toEqual(having('fex').map((net) => netlist.names[net]));
    }
  });

  test('gives the exercise that a released link names', () => {
    const released = JSON.parse(readFileSync(join(root, 'test/fixtures/v1/practice.json'), 'utf8'));
    expect([1, 2, 3].map((level) => finish(practice(undefined, { level, seed: 7 })))).toEqual(released);
  });
});

describe('marking', () => {
  test('counts wrong marks and missing ones, and names neither', () => {
    const { graded } = posed('multiplexer', '1X1', { kind: 'mark', target: 'fex' });
    expect(graded({ nets: ['y'] }).right).toBe(true);
    expect(graded({ nets: ['pick_a'] })).toEqual({
      right: false,
      feedback: ['1 marked net is wrong.', '1 net is still to be found.'],
    });
  });

  test('hints name the source and then an experiment, in the same words for a real X and a false one', () => {
    const [fex, rex] = ['1X1', '1X0'].map((row) =>
      posed('multiplexer', row, { kind: 'class', net: 'y' }).hinted({ option: '0' }),
    );
    expect(fex).toEqual(rex);
    expect(fex).toMatchObject([
      { text: expect.stringMatching(/^`y` gets its X from s\./), nets: ['s'] },
      { text: expect.stringMatching(/does `y` change\?$/), whatIf: { name: 's', others: [] } },
    ]);
    const { hinted, stimulus } = posed('multiplexer', '1X0', { kind: 'inputs', net: 'y', goal: 'known', keep: ['s'] });
    expect(hinted({ stimulus: stimulus('1X0') }).map(({ nets }) => nets)).toEqual([['a', 'b'], ['a']]);
  });

  test('a hint passes over an input that was missed, until nothing else is wrong', () => {
    const { hinted } = posed('multiplexer', '1X1', { kind: 'mark', target: 'rex' });
    expect(hinted({ nets: [] })[1].text).not.toContain('does `s` change');
    expect(hinted({ nets: ['not_s', 'pick_a', 'pick_b'] })).toEqual([
      { text: expect.stringContaining('Do not forget the inputs'), nets: ['s'] },
    ]);
  });

  test("a hint's experiment shows whether the net is real, as enumeration has it", () => {
    for (let seed = 1; seed <= 8; seed++) {
      const document = finish(practiceDocument(undefined, { level: 2, seed }));
      const netlist = bench(document.circuit.text);
      const bound = bindTest(netlist, testsOf(netlist, document.stimulus)[0]);
      const [truth] = trueClasses(netlist, bound);
      for (const net of netlist.nets.filter((each) => /ex/.test(truth[each]))) {
        const question = { kind: 'class', net: netlist.names[net] };
        const { source, others } = finish(hints(netlist, { ...document, question, given: {} }))[1].whatIf;
        const under = (value) => {
          const pins = new Map([[source, value], ...others].map(([{ node }, bit]) => [node, bit]));
          const frames = [bound.frames[0].map((entry, column) => pins.get(netlist.inputs[column]) ?? entry)];
          return trueClasses(netlist, { ...bound, frames })[0][net];
        };
        expect([under(0), under(1)].sort().join('')).toBe({ rex: '01', fex0: '00', fex1: '11' }[truth[net]]);
      }
    }
  });

  test('takes any inputs that reach the goal, but none that give the unknown a value', () => {
    const question = { kind: 'inputs', net: 'y', goal: 'known', keep: ['s'] };
    const { graded, solved, stimulus } = posed('multiplexer', '1X0', question);
    const verdicts = ['0X0', '1X1', '0X1', '100'].map((row) => graded({ stimulus: stimulus(row) }).right);
    expect(verdicts).toEqual([true, true, false, false]);
    expect(graded(solved()).right).toBe(true);
  });

  test('says so when no inputs can do it', () => {
    const { solved } = posed('three-gates', 'X0', { kind: 'inputs', net: 'differ', goal: 'known', keep: ['a'] });
    expect(solved).toThrow(/No inputs were found/);
  });

  test.for([
    ['multiplexer', '1X1', 'class', 'y', '1', 'rex'],
    ['multiplexer', '1X0', 'class', 'y', 'rex', '0'],
    ['mixed-select', '11XX', 'rung', 'y', 'rss', 'refined'],
    ['mixed-select', '11XX', 'rung', 'y', 'rss', 'exact'],
    ['mixed-select', '11XX', 'rung', 'go', 'never', 'bdd'],
    ['folded-reset', '1;1;0', 'frame', 'q', '2', 'never'],
    ['folded-reset', '0;0', 'frame', 'q', 'never', '2'],
  ])('computes the answer for %s under %s: %s of %s is %s', ([sample, rows, kind, net, right, wrong]) => {
    const { solved, graded, hinted } = posed(sample, rows, { kind, net });
    expect(solved().option).toBe(right);
    expect(graded({ option: right }).right).toBe(true);
    expect(graded({ option: wrong }).right).toBe(false);
    const said = [...graded({ option: wrong }).feedback, ...hinted({ option: wrong }).map(({ text }) => text)];
    expect(said.join(' ')).toMatch(/Try it at 0/);
    expect(said.join(' ')).not.toMatch(/always|real X|false X|RSS/);
  });
});
