#!/usr/bin/env node
/**
 * The command line. This file loads the command that was asked for from commands/, which declares its flags and calls
 * `api`. The loose files hold flags that several commands share, files/ reads and writes, and print/ makes the text.
 */
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { describeProblem, InputError } from '../base/errors.ts';
import { guardOutput } from './print/stdout.ts';

/** Each file in commands/ is named after its command, so a run loads only the one that it needs. */
const commands = import.meta.glob<{ register(program: Command): void }>('./commands/*.ts');

const program = new Command('xlens')
  .description('Explore unknown (X) values in digital circuits: which are real, which are false, and why.')
  .version(version)
  .exitOverride();

guardOutput();

try {
  const named = commands[`./commands/${process.argv[2]}.ts`];
  for (const load of named ? [named] : Object.values(commands)) (await load()).register(program);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof InputError) {
    console.error(`error: ${error.message}`);
    if (error.problem.note) console.error(`note: ${describeProblem(error.problem.note)}`);
    process.exitCode = 2;
  } else if (error instanceof Error && error.name === 'AbortError') process.exitCode = 130;
  else {
    // Not 1: a script must never take a defect of ours for a property that does not hold.
    console.error('xlens failed:', error);
    process.exitCode = 70;
  }
}
