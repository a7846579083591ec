import { type Command, InvalidArgumentError } from 'commander';
import { assign, practiceLesson, studentsCopy } from '../../api/homework/assign.ts';
import { prepared } from '../../api/homework/prepare.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { storedLesson } from '../../document/lesson.ts';
import { linkTo } from '../../document/link.ts';
import { writeOutputFile } from '../files/files.ts';
import { loadLesson, netlistOf } from '../files/lessons.ts';
import { list } from '../options.ts';
import { printJson } from '../print/print.ts';
import { terminal } from '../run.ts';

type Level = 1 | 2 | 3;

interface Flags {
  readonly practice?: Level[];
  readonly repair?: Level[];
  readonly title?: string;
  readonly vary: boolean;
  readonly base: string;
  readonly output: string;
  readonly json?: boolean;
}

function levels(text: string): Level[] {
  if (!/^[123](, ?[123])*$/.test(text)) throw new InvalidArgumentError('Expected levels from 1 to 3, such as 1,1,2,3.');
  return list(text).map(Number) as Level[];
}

export function register(program: Command): void {
  program
    .command('assign')
    .description("set homework: write the file that marks it, and print the students' link")
    .argument('[lesson]', 'a saved lesson, or its link')
    .option(
      '--practice <levels>',
      'in place of a lesson, one exercise for each of these levels, such as 1,1,2,3',
      levels,
    )
    .option('--repair <levels>', 'the same for exercises in repairing a circuit', levels)
    .option('--title <text>', "the assignment's title")
    .option('--no-vary', "give every student the lesson's own inputs, names and faults")
    .option('--base <url>', 'where the page is hosted', 'http://127.0.0.1:4173/')
    .requiredOption('-o, --output <file>', 'the file to keep for "xlens grade" (.xlens.json)')
    .option('--json', 'print one JSON document')
    .action(async (given: string | undefined, flags: Flags) => {
      if ((given === undefined) === ((flags.practice ?? flags.repair) === undefined))
        throw new InputError('Give either a lesson or --practice LEVELS, or --repair LEVELS.');
      if (!URL.canParse(flags.base)) throw new InputError(`--base needs a whole URL, not ${quoted(flags.base)}.`);
      const lesson =
        given === undefined
          ? practiceLesson('Homework', flags.practice ?? [], flags.repair)
          : await prepared(loadLesson(given), { ...terminal(), netlistOf });
      const assignment = assign({ ...lesson, title: flags.title ?? lesson.title }, flags.vary);
      const link = linkTo(flags.base, storedLesson(studentsCopy(assignment)));
      if (!link) throw new InputError('The lesson is too large for a link.', given);
      writeOutputFile(flags.output, JSON.stringify(storedLesson(assignment), null, 2));
      if (flags.json) printJson({ id: assignment.homework.id, link });
      else console.log(link);
    });
}
