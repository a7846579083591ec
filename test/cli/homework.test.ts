import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { newDocument } from '../../src/document/document.ts';
import { handInCode, storedHandIn } from '../../src/document/hand-in.ts';
import { storedLesson } from '../../src/document/lesson.ts';
import { unpackFragment } from '../../src/document/link.ts';
import { scratch, xlens, xlensJson } from '../support/cli.ts';
import { root } from '../support/environment.ts';
import { classesOf, falseNets, variantFor } from '../support/homework.ts';

const circuit = { name: 'm.bench', text: readFileSync(join(root, 'samples/multiplexer.bench'), 'utf8') };
const rows = (row) => ({ inputs: ['a', 's', 'b'], flipFlops: [], sequences: [{ frames: [row] }] });
const asking = (row, question) => ({
  document: newDocument(circuit, { stimulus: rows(row), note: 'SECRET' }),
  question: { prompt: 'Which?', ...question },
  after: 'SECRET',
  hints: ['SECRET'],
});
const LESSON = storedLesson({
  title: 'Week 3',
  steps: [
    asking('1X1', { kind: 'class', net: 'y' }),
    asking('1X0', { kind: 'inputs', net: 'y', goal: '1', keep: ['s'] }),
    asking('1X1', { kind: 'quiz', options: ['yes', 'no'], right: 'no' }),
    { practice: 3, question: { kind: 'mark', target: 'fex', prompt: 'Mark.' } },
  ],
});

function assigned() {
  const path = scratch('week.xlens.json');
  const { id, link } = xlensJson('assign', scratch('lesson.xlens.json', JSON.stringify(LESSON)), '-o', path);
  const stored = JSON.parse(readFileSync(path, 'utf8'));
  const perfect = (student, change = {}) => {
    const { y } = classesOf(variantFor(stored, student, 0));
    const answers = [
      { option: y === 'rex' ? y : y.at(-1) },
      { stimulus: rows('1X1') },
      { option: 'no' },
      { nets: falseNets(variantFor(stored, student, 3)) },
    ];
    return { handIn: id, title: 'Week 3', student, at: '2026-01-01T10:00:00.000Z', answers, ...change };
  };
  const put = (name, content) => writeFileSync(join(dirname(path), name), content);
  return { path, link, stored, perfect, put };
}

const json = (handIn) => JSON.stringify(storedHandIn(handIn));

test("the students' link holds no answer, and a name seeds a variant that is still worth asking", () => {
  const { link, stored, put, perfect, path } = assigned();
  expect(JSON.stringify(unpackFragment(new URL(link).hash))).not.toMatch(/SECRET|"right"/);
  const inputsOf = (student, step) => variantFor(stored, student, step).stimulus.sequences[0].frames[0];
  const students = Array.from({ length: 12 }, (_, number) => `s${number}`);
  expect(new Set(students.map((student) => inputsOf(student, 0)))).toEqual(new Set(['1X1', '0X1', '1X0']));
  expect(students.map((student) => inputsOf(student, 1))).not.toContain('1X1');
  expect(variantFor(stored, ' ADA  Lo', 3)).toEqual(variantFor(stored, 'ada lo', 3));
  put('ada.json', json(perfect('Ada')));
  expect(xlens('grade', link, dirname(path))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/lacks the answer/),
  });
});

test('grade marks afresh, and lists all that it cannot count', () => {
  const { path, perfect, put } = assigned();
  const code = (student) => handInCode(perfect(student));
  put('a.json', json(perfect('Ada')));
  put('b.json', json(perfect('ada ', { at: '2025-12-31T10:00:00.000Z', answers: [] })));
  // A score of one's own making is ignored, and inputs that fix the unknown break the question's rule.
  put(
    'c.json',
    json(perfect('=Cy', { score: 4, answers: [{}, { stimulus: rows('111') }, { option: 'yes' }, { nets: ['zz'] }] })),
  );
  put(
    'd.zip',
    zipSync({
      'Di/text.html': strToU8(`<p>${code('Di').replace(/.{40}/g, '$&<br>\r\n')}</p>`),
      '__MACOSX/._x': strToU8('?'),
    }),
  );
  put('e.csv', `name,answer\nEd,${code('Ed')}\nFi,${code('Fi').slice(0, -20)}\n`);
  put('f.json', json(perfect('Gus', { handIn: 'other', title: 'Week 2' })));
  put('g.json', json(perfect('Hal')).slice(0, -9));
  put('h.pdf', '%PDF-1.4');
  put('i.zip', zipSync({ a: strToU8('text') }).slice(0, 40));
  const csv = scratch('marks.csv');
  const { handIns, summary, questions } = xlensJson('grade', path, dirname(path), '-o', csv);
  expect(handIns.map(({ student, status, score }) => [student, status, score].join(' ').trim())).toEqual([
    'Ada marked 4',
    'ada  duplicate 0',
    '=Cy marked 0',
    'Di marked 4',
    'Ed marked 4',
    'damaged',
    'Gus other-assignment',
    'damaged',
    'damaged',
    'damaged',
  ]);
  expect(handIns[2].marks).toEqual(['unanswered', 'wrong', 'wrong', 'wrong']);
  expect(summary).toEqual({ marked: 4, duplicates: 1, otherAssignment: 1, damaged: 4 });
  expect(questions.map(({ share }) => share)).toEqual([0.75, 0.75, 0.75, 0.75]);
  expect(readFileSync(csv, 'utf8')).toContain(`"'=Cy",marked,0,,0,0,0,`);
  expect(xlens('grade', path, dirname(path)).stdout).toMatch(/Not counted:[\s\S]*It answers "Week 2"/);
});

test('assign refuses a lesson with a dead question', () => {
  const { steps } = JSON.parse(readFileSync(`${root}/samples/labs/lab-consensus.json`, 'utf8'));
  const dead = { ...steps[0], question: { kind: 'class', prompt: '', net: 'gone' } };
  const lesson = scratch('lesson.xlens.json', JSON.stringify({ xlens: 1, steps: [steps[1], dead] }));
  const { status, stderr } = xlens('assign', lesson, '-o', scratch('out.xlens.json'));
  expect([status, stderr]).toEqual([2, expect.stringContaining('Step 2: The question is about gone')]);
});

test('an assignment and its hand-ins of version 1 get the marks that they got', () => {
  const fixture = (name) => join(root, 'test/fixtures/v1', name);
  const { handIns } = xlensJson(
    'grade',
    fixture('assignment.xlens.json'),
    fixture('hand-in.json'),
    fixture('hand-in-codes.txt'),
  );
  expect(handIns.map(({ score }) => score)).toEqual([4, 4, 4, 4, 4, 4, 4]);
});
