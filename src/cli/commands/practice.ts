import type { Command } from 'commander';
import { finish } from '../../analyses/analysis.ts';
import { PRACTICE_LEVEL_COUNT, practice } from '../../analyses/exercises/practice.ts';
import { testsOf } from '../../document/stimulus.ts';
import { readBench } from '../../formats/bench/read.ts';
import { writePatternFile } from '../../formats/patterns/patterns.ts';
import { writeOutputFile } from '../files.ts';
import { integer } from '../options.ts';
import { printJson } from '../print.ts';

interface PracticeFlags {
  readonly level: number;
  readonly seed: number;
  readonly output?: string;
  readonly json?: boolean;
}

export function register(program: Command): void {
  program
    .command('practice')
    .description("make a small circuit that holds both real and false X's, the same as the page's Practice")
    .option('--level <n>', `from 1 to ${PRACTICE_LEVEL_COUNT}`, integer(1, PRACTICE_LEVEL_COUNT), 1)
    .option('--seed <n>', "the exercise's number", integer(1), 1)
    .option('-o, --output <stem>', 'write STEM.bench and STEM.pat')
    .option('--json', 'print one JSON document')
    .action((flags: PracticeFlags) => {
      const { circuit, stimulus } = finish(practice(undefined, flags));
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
