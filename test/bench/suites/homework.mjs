// Marking a class of 500, each with five exercises of their own: the target is 15 CPU seconds.
import { mkdirSync, writeFileSync } from 'node:fs';
import { median, scratch, table, verdict, xlens } from '../support.mjs';

const STUDENTS = 500;
const TARGET_SECONDS = 15;

function marking(levels) {
  const [assignment, folder] = [scratch(`${levels}.xlens.json`), scratch(`hand-ins-${levels}`)];
  const { id } = xlens('assign', '--practice', levels, '-o', assignment).json;
  mkdirSync(folder);
  // A wrong answer costs as much as a right one: either way the variant is made and solved.
  const answers = levels.split(',').map(() => ({ nets: ['n5'] }));
  for (let number = 0; number < STUDENTS; number++) {
    const handIn = { xlens: 1, handIn: id, title: '', student: `${number}`, at: '2026-01-01T00:00:00.000Z', answers };
    writeFileSync(`${folder}/${number}.json`, JSON.stringify(handIn));
  }
  const { seconds, cpuSeconds, json } = median(() => xlens('grade', assignment, folder), 1);
  if (json.summary.marked !== STUDENTS) throw new Error('Not every hand-in was marked.');
  return { levels, seconds, 'CPU seconds': cpuSeconds, 'under 15': verdict(cpuSeconds < TARGET_SECONDS) };
}

export function run() {
  table(`Marking ${STUDENTS} hand-ins`, ['1,1,2,2,3', '3,3,3,3,3'].map(marking));
}
