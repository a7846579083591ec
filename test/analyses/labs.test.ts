import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { variant, variantSeed } from '../../src/analyses/exercises/variant.ts';
import { testOfPattern } from '../../src/analyses/hazards/hazards.ts';
import { judge } from '../../src/analyses/labs/judge.ts';
import { repairExercise } from '../../src/analyses/labs/repair.ts';
import { labVariant } from '../../src/analyses/labs/variant.ts';
import { assign, practiceLesson, studentsCopy } from '../../src/api/homework/assign.ts';
import { gradeAll, gradeTable } from '../../src/api/homework/grade.ts';
import { prepared } from '../../src/api/homework/prepare.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { netlistOf } from '../../src/cli/files/lessons.ts';
import { restoreLesson, storedLesson } from '../../src/document/lesson.ts';
import { checksum } from '../../src/document/link.ts';
import { readBench } from '../../src/formats/bench/read.ts';
import { connectHere } from '../../src/jobs/here.ts';
import { Pool } from '../../src/jobs/pool.ts';
import { cases, root } from '../support/environment.ts';
import { trueClasses } from '../support/reference.ts';

const folder = join(root, 'samples/labs');
const lab = (name) => restoreLesson(JSON.parse(readFileSync(join(folder, `lab-${name}.json`), 'utf8')));
const NAMES = readdirSync(folder).map((file) => file.slice(4, -5));

const pool = new Pool(() => connectHere(async () => {}), 1);
const marker = { run: (...job) => pool.run(...job), netlistOf };

const judged = ({ document: start, question, solution }, answer) =>
  finish(judge(readBench(start.circuit), { lab: question, start, solution, answer }));
const ticks = (step, answer) =>
  judged(step, answer)
    .findings.map(({ standing }) => ({ met: '+', unmet: '-', undecided: '?' })[standing])
    .join('');

/** An answer whose circuit is the step's start, or its solution, with some text replaced. */
const edited = ({ circuit }, ...changes) => ({
  circuit: { ...circuit, text: changes.reduce((text, [from, to]) => text.replaceAll(from, to), circuit.text) },
});
const withRows = ({ document: { stimulus } }, frames, more) => ({
  stimulus: { ...stimulus, sequences: [{ ...stimulus.sequences[0], frames, ...more }] },
});

test.each(NAMES)('the lab %s is open at its start, and its solution meets every goal', async (name) => {
  for (const step of (await prepared(lab(name), marker)).steps) {
    expect(ticks(step, {})).toMatch(/^[+-]*-[+-]*$/);
    expect(ticks({ ...step, solution: undefined }, step.solution)).toMatch(/^\++$/);
  }
});

test('each goal of a repair fails on its own, with a counterexample that shows it', () => {
  const [step] = lab('consensus').steps;
  expect(ticks(step, {})).toBe('+-+');
  expect(judged(step, {}).findings[1].evidence).toMatchObject({
    net: 'y',
    stimulus: { sequences: [{ frames: ['1X1'] }] },
  });
  const wrong = judged(step, edited(step.document, ['pick_a, pick_b', 'a, pick_b']));
  expect(wrong.findings.map(({ standing }) => standing)).toEqual(['unmet', 'met', 'met']);
  expect(wrong.findings[0].evidence.stimulus.sequences[0].frames).toEqual(['110']);
  expect(ticks(step, edited(step.solution, ['AND(a, b)', 'BUF(t)\nt = AND(a, b)']))).toBe('++-');
  expect(judged(step, edited(step.solution, ['OUTPUT(y)', '']))).toMatchObject({ problem: /needs the output y/ });
  const verilog = 'module m(input a, s, b, output y); assign y = s ? b : a; endmodule';
  expect(ticks(step, { circuit: { name: 'm.v', text: verilog } })).toBe('+++');
});

test('a rename changes no mark', () => {
  const [step] = lab('consensus').steps;
  const changes = [
    [/\by\b/g, 'out'],
    [/\ba\b/g, 'first'],
  ];
  const renamed = [
    ['y', 'out'],
    ['a', 'first'],
  ];
  expect(ticks(step, { ...edited(step.solution, ...changes), renamed })).toBe('+++');
  expect(judged(step, { ...edited(step.document, ...changes), renamed })).toMatchObject({ isUntouched: true });
  // The names were put back in the text.
  expect(ticks(step, { ...step.solution, renamed })).toBe('+++');
});

test('a reset counts however it is made, and an initial value is a part', () => {
  const [step] = lab('fewest-resets').steps;
  expect(ticks(step, edited(step.solution, ['DFF(odd_next)', 'DFF(sum)']))).toBe('--+');
  for (const option of ['init=0', 'reset=reset'])
    expect(judged(step, edited(step.solution, ['DFF(data)', `DFF(data, ${option})`])).findings[2]).toMatchObject({
      standing: 'unmet',
      reason: 'It resets valid1, valid2, data1 and odd.',
    });
  const [folded] = lab('reset').steps;
  expect(ticks(folded, edited(folded.solution, ['DFF(q_next)', 'DFF(q_next, init=0)']))).toBe('+++-');
});

test('a test ticks off activated, propagated and observed, and may not set the state', () => {
  const [step, all] = lab('test').steps;
  const stages = (row) =>
    judged(step, withRows(step, [row]))
      .findings[0].stages.map(Number)
      .join('');
  expect(['00000', '11110', '11000', '11010'].map(stages)).toEqual(['000', '100', '110', '111']);
  expect(ticks(step, withRows(step, ['00000', '11010']))).toBe('+-');
  expect(judged(all, withRows(all, ['100', '001', '011'])).findings[0]).toMatchObject({
    standing: 'unmet',
    evidence: { fault: expect.any(String) },
  });
  const [drive] = lab('synchronise').steps;
  expect(ticks(drive, withRows(drive, [...'01110111']))).toBe('-+');
  expect(ticks(drive, withRows(drive, ['0'], { init: '00' }))).toBe('-+');
  expect(ticks(drive, withRows(drive, [...'0111011100']))).toBe('+-');
});

test.each([1, 2, 3])(
  'a repair exercise of level %i has a false X by enumeration, and its solution has none',
  (level) => {
    const patterns = Array.from({ length: 81 }, (_, row) => [0, 1, 2, 3].map((at) => Math.floor(row / 3 ** at) % 3));
    const classesOf = ({ circuit }) => {
      const netlist = readBench(circuit);
      return patterns.map(
        (pattern) => trueClasses(netlist, bindTest(netlist, testOfPattern(netlist, pattern)))[0][netlist.outputs[0]],
      );
    };
    for (let seed = 1; seed <= cases(3, 40); seed++) {
      const step = repairExercise(level, seed);
      const [before, after] = [step.document, step.solution].map(classesOf);
      expect(after).not.toEqual(before);
      expect(after).toEqual(before.map((netClass) => netClass.replace('fex', '')));
      expect([ticks(step, {}), ticks(step, step.solution)]).toEqual(['+-+', '+++']);
    }
  },
);

const variantOf = (step, seed) => finish(labVariant(readBench(step.document.circuit), { step, seed, varied: true }));

test('exercises and variants are the same in every release', () => {
  const made = [
    ...[1, 2, 3].map((level) => repairExercise(level, 7).document.circuit.text),
    variantOf(lab('consensus').steps[0], 7).document.circuit.text,
    variantOf(lab('test').steps[0], 7).question.goals[0].fault,
  ];
  expect(made.map(checksum)).toMatchInlineSnapshot(`
    [
      "08bl1e",
      "ddgwfq",
      "2t33e6",
      "4c2clu",
      "9j74l7",
    ]
  `);
});

test('a variant has its own letters, or its own fault, and can still be solved', async () => {
  const [step] = studentsCopy(await prepared(lab('voter'), marker)).steps;
  expect(JSON.stringify(storedLesson({ steps: [step] }))).not.toMatch(/n1|NAND\(a, b\)/);
  const own = variantOf(step, 3);
  const [a, b, c] = own.document.stimulus.inputs;
  const { solution } = lab('voter').steps[0];
  expect(ticks(own, solution)).toMatch(/^-/);
  expect(ticks(own, edited(solution, [/\b[abc]\b/g, (name) => ({ a, b, c })[name]]))).toBe('++++');

  const variants = [1, 2, 3, 4].map((seed) => variantOf(lab('test').steps[0], seed));
  expect(new Set(variants.map(({ question }) => question.goals[0].fault)).size).toBeGreaterThan(1);
  const rows = Array.from({ length: 16 }, (_, row) => `${row.toString(2).padStart(4, '0')}0`);
  for (const one of variants) expect(rows.some((row) => ticks(one, withRows(one, [row])) === '++')).toBe(true);
});

const handIn = ({ homework, title }, student, ...answers) => ({
  file: student,
  handIn: { handIn: homework.id, title, student, at: '2026-01-01T00:00:00Z', answers },
});

/** Two multipliers that add their rows in opposite orders, and a net that is 1 where their middle bits differ. */
function twoMultipliers(width) {
  const sums = [(row) => row, (row) => width - 1 - row].map((order) =>
    Array.from({ length: width }, (_, row) => `((p & {${width}{q[${order(row)}]}}) << ${order(row)})`).join(' + '),
  );
  return `wire [${width - 1}:0] one = ${sums[0]}, two = ${sums[1]}; wire odd = one[${width - 1}] ^ two[${width - 1}];`;
}

test('each goal is a point, and no hand-in stalls the class or is marked wrong for being hard', async () => {
  const assignment = assign(
    await prepared({ ...lab('consensus'), steps: lab('consensus').steps.slice(0, 1) }, marker),
    false,
  );
  const [step] = assignment.steps;
  const verilog = (body, more = '') => ({
    circuit: { name: 'm.v', text: `module m(input a, s, b, ${more} output y); ${body} endmodule` },
  });
  const blocks = Array.from(
    { length: 22 },
    (_, at) => `BLOCK b${at + 1}\nINPUT(i)\nOUTPUT(o)\nt = b${at}(i)\no = b${at}(t)\nEND`,
  );
  const answers = {
    right: step.solution,
    partly: edited(step.document, ['pick_a, pick_b', 'a, pick_b']),
    untouched: edited(step.document, ['\n\n', '\n']),
    long: edited(step.solution, ['\n\n', `\n#${'-'.repeat(200_000)}\n`]),
    nested: edited(step.solution, [
      'OUTPUT(y)',
      `OUTPUT(y)\nBLOCK b0\nINPUT(i)\nOUTPUT(o)\no = NOT(i)\nEND\n${blocks.join('\n')}\nz = b22(a)`,
    ]),
    wide: verilog('wire [999:0] w = {1000{a}} * {500{s, b}}; assign y = ^w;'),
    hard: verilog(`${twoMultipliers(16)} assign y = (s ? b : a) ^ odd;`, 'input [15:0] p, q,'),
  };
  const result = await gradeAll(
    assignment,
    Object.entries(answers).map(([name, answer]) => handIn(assignment, name, answer)),
    marker,
  );
  const [header, ...rows] = gradeTable(result);
  expect(header.slice(2, 6)).toEqual(['score of 3', 'Q1a', 'Q1b', 'Q1c']);
  expect(rows.map((row) => row.slice(2, 6).join())).toEqual([
    '3,1,1,1',
    '2,0,1,1',
    '0,,,',
    '0,0,0,0',
    '0,0,0,0',
    '0,0,0,0',
    '1,?,1,0',
  ]);
  for (const row of rows.slice(3, 6)) expect(row.at(-1)).toMatch(/than the limit/);
});

test('repair exercises go into homework, a new one for each student', async () => {
  const assignment = restoreLesson(storedLesson(assign(practiceLesson('Week 5', [], [2]), true)));
  const { solution } = repairExercise(2, variantSeed(assignment, 'Ada', 0));
  const { handIns } = await gradeAll(
    assignment,
    ['Ada', 'Bo'].map((name) => handIn(assignment, name, solution)),
    marker,
  );
  expect(handIns.map(({ marks }) => marks[0])).toEqual(['right', 'wrong']);
});

test('a dead question cannot be handed out, and in an old assignment costs nobody their other marks', async () => {
  const [{ document, ...solved }] = lab('consensus').steps;
  const step = (question) => ({
    title: '',
    text: '',
    after: '',
    highlight: [],
    document,
    question: { prompt: '', ...question },
  });
  const [dead, empty, sound] = [
    step({ kind: 'class', net: 'gone' }),
    step({ kind: 'quiz', options: [] }),
    step({ kind: 'class', net: 'y' }),
  ];
  const refusal = (one) =>
    prepared({ title: '', summary: '', steps: [sound, one] }, marker).catch(({ message }) => message);
  expect(await refusal(dead)).toMatch(/^Step 2: .* gone, which the circuit lacks/);
  expect(await refusal(empty)).toMatch(/no options/);
  expect(await refusal({ ...sound, highlight: ['lost'] })).toMatch(/lacks lost/);
  expect(await refusal({ ...solved, document, solution: undefined })).toMatch(/no solution yet/);
  expect(await refusal({ ...solved, document, solution: edited(document) })).toMatch(/does not meet the goal "No X/);
  const old = { title: 'Old', summary: '', homework: { id: 'old', varied: false }, steps: [dead, empty, sound] };
  const result = await gradeAll(old, [handIn(old, 'Ada', { option: '1' }, {}, { option: '1' })], marker);
  expect(gradeTable(result).map((row) => row.slice(2, 6))).toEqual([
    ['score of 1', 'Q1', 'Q2', 'Q3'],
    [1, '?', '?', 1],
  ]);
  expect(finish(variant(readBench(document.circuit), { step: dead, seed: 1, varied: true }))).toBe(document);
});
