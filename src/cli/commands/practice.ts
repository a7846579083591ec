import { type Command, Option } from 'commander';
import { finish } from '../../analyses/analysis.ts';
import { PRACTICE_LEVEL_COUNT, practice } from '../../analyses/exercises/practice.ts';
import { repairExercise } from '../../analyses/labs/repair.ts';
import { testsOf } from '../../document/stimulus.ts';
import { readBench } from '../../formats/bench/read.ts';
import { writePatternFile } from '../../formats/patterns/patterns.ts';
import { loadElk } from '../elk.ts';
import { writeOutputFile } from '../files/files.ts';
import { integer } from '../options.ts';
import { printJson } from '../print/print.ts';

interface PracticeFlags {
  readonly level: number;
  readonly seed: number;
  readonly repair?: boolean;
  readonly output?: string;
  readonly moodle?: string;
  readonly count: number;
  readonly title: string;
  readonly json?: boolean;
}

export function register(program: Command): void {
  program
    .command('practice')
    .description("make a small circuit that holds both real and false X's, the same as the page's Practice")
    .option('--level <n>', `from 1 to ${PRACTICE_LEVEL_COUNT}`, integer(1, PRACTICE_LEVEL_COUNT), 1)
    .option('--seed <n>', "the exercise's number", integer(1), 1)
    .addOption(new Option('--repair', 'make a circuit with a hazard to repair').conflicts('moodle'))
    .option('-o, --output <stem>', 'write STEM.bench and STEM.pat')
    .addOption(new Option('--moodle <file>', 'write a question bank in Moodle XML instead').conflicts('output'))
    .option('--count <n>', 'with --moodle: this many exercises, from --seed on', integer(1, 1000), 20)
    .option('--title <text>', "with --moodle: the name of the bank's category", 'xlens')
    .option('--json', 'print one JSON document')
    .action(async (flags: PracticeFlags) => {
      if (flags.moodle !== undefined) return writeBank(flags.moodle, flags);
      const { circuit, stimulus } = flags.repair
        ? repairExercise(flags.level, flags.seed).document
        : finish(practice(undefined, flags));
      const netlist = readBench(circuit);
      const patterns = writePatternFile(netlist, testsOf(netlist, stimulus));
      if (flags.output) {
        writeOutputFile(`${flags.output}.bench`, circuit.text);
        writeOutputFile(`${flags.output}.pat`, patterns);
      }
      if (flags.json) printJson({ circuit: circuit.text, patterns });
      else if (!flags.output) console.log(`${circuit.text}\n${patterns.trimEnd().replace(/^/gm, '# ')}`);
    });
}

async function writeBank(path: string, { level, seed, count, title, json }: PracticeFlags): Promise<void> {
  const { questionBank } = await import('../../schematic/export/moodle.ts');
  const seeds = Array.from({ length: count }, (_, at) => seed + at);
  writeOutputFile(path, await questionBank(title, [{ level, seeds }], await loadElk()));
  if (json) printJson({ file: path, questions: count });
}
