import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import {
  type Collected,
  isClutter,
  sizeLimitOf,
  submissionsOf,
  tooLarge,
  unpacked,
} from '../../api/homework/collect.ts';
import { type GradeResult, gradeAll, gradeTable, pointsOf } from '../../api/homework/grade.ts';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { isAssignment } from '../../document/lesson.ts';
import { writeCsv } from '../../formats/write-csv.ts';
import { fileError, writeOutputFile } from '../files/files.ts';
import { loadLesson, netlistOf } from '../files/lessons.ts';
import { printJson, printTable } from '../print/print.ts';
import { type RunFlags, terminal, withWorkersOption } from '../run.ts';

interface Flags extends RunFlags {
  readonly output?: string;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('grade')
    .description('mark the hand-ins of an assignment')
    .argument('<assignment>', 'the file that was saved when the homework was set, or its link')
    .argument('<hand-ins...>', 'files, folders or zips that hold hand-ins or their codes')
    .option('-o, --output <file>', 'write the marks as CSV')
    .option('--json', 'print one JSON document');
  withWorkersOption(command).action(run);
}

async function run(given: string, paths: string[], flags: Flags): Promise<void> {
  const assignment = loadLesson(given);
  if (!isAssignment(assignment))
    throw new InputError('This lesson was never set as homework: see "xlens assign".', given);
  const own = [given, flags.output ?? given].map((path) => resolve(path));
  const files = paths.flatMap(filesAt).filter((path) => !own.includes(resolve(path)));
  if (files.length === 0) throw new InputError('There are no files to mark.', paths[0]);
  const result = await gradeAll(assignment, submissionsOf(files.flatMap(collect)), { ...terminal(flags), netlistOf });
  if (flags.output !== undefined) writeOutputFile(flags.output, writeCsv(gradeTable(result)));
  if (flags.json) printJson(result);
  else print(result);
}

function filesAt(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const files = entries.flatMap((entry) =>
      entry.isDirectory() ? filesAt(join(path, entry.name)) : join(path, entry.name),
    );
    return files.filter((file) => !isClutter(file));
  } catch (error) {
    throw error instanceof InputError ? error : fileError('read', path, error);
  }
}

function collect(name: string): Collected[] {
  try {
    return statSync(name).size > sizeLimitOf(name) ? [tooLarge(name)] : unpacked(name, readFileSync(name));
  } catch (error) {
    return [{ name, reason: fileError('read', name, error).problem.reason }];
  }
}

function print(result: GradeResult): void {
  const { questions, handIns, summary } = result;
  const signs = { right: 'yes', wrong: 'no', unanswered: '-', undecided: '?' };
  const rows = handIns.flatMap(({ status, student = '', score = 0, marks = [], note = '' }) =>
    status === 'marked' ? [[student, score, ...marks.map((mark) => signs[mark]), note]] : [],
  );
  printTable([['student', `of ${pointsOf(result)}`, ...questions.map(({ label }) => label)], ...rows]);
  console.log();
  printTable(
    questions.map(({ label, title, share, problem }) =>
      problem
        ? [label, 'not marked', `${title}. ${problem}`]
        : [label, `${Math.round(100 * share)}% right`.padStart(10), title],
    ),
  );
  const others = handIns.filter(({ status }) => status !== 'marked');
  if (others.length > 0) {
    console.log('\nNot counted:');
    printTable(others.map(({ file, status, student = '', note = '' }) => [file, status, student, note]));
  }
  console.log(`\n${counted(summary.marked, 'hand-in')} marked, and ${others.length} not counted.`);
}
