import { type Command, InvalidArgumentError, Option } from 'commander';
import { FRAME_OR_TIME, type FrameOrTime, isFrameOrTime } from '../circuit/moment.ts';

/** An option parser for a whole number in a range. */
export function integer(least: number, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
      throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
    return Number(text);
  };
}

/** An option parser that gives a frame as a number, and a time as it stands. */
export function frameOrTime(text: string): FrameOrTime {
  if (!isFrameOrTime(text)) throw new InvalidArgumentError(`Expected ${FRAME_OR_TIME}.`);
  return /^\d+$/.test(text) ? Number(text) : text;
}

/** An option parser for a comma-separated list. Repeating the option adds to it. */
export function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())].filter(Boolean);
}

/** An option parser that gathers each use of a repeatable option. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Adds `--budget`, and `--conflicts` as its hidden alias. */
export function withBudgetOption(command: Command, description: string, fallback: number): Command {
  return command
    .option('--budget <n>', description, integer(0), fallback)
    .addOption(new Option('--conflicts <n>').argParser(integer(0)).hideHelp())
    .on('option:conflicts', (text: string) => command.setOptionValue('budget', Number(text)));
}
