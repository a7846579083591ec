import { type Command, Option } from 'commander';
import { type LoadedRun, MOST_RANDOM_VECTORS } from '../api/common/tests.ts';
import { type FrameOrTime, frameAt } from '../circuit/moment.ts';
import { testAt } from '../circuit/run.ts';
import { integer, repeated } from './options.ts';

/** Adds the ways to give tests. */
export function withTestOptions(command: Command): Command {
  const random = new Option('--random <n>', 'n seeded random vectors').argParser(integer(1, MOST_RANDOM_VECTORS));
  return command
    .addOption(
      new Option('--patterns <file>', 'a pattern file, or a dump in VCD or FST; - is standard input').conflicts(
        'pattern',
      ),
    )
    .option('--scope <path>', 'in a dump: the scope that is the design (default: found from its ports)')
    .option('--clock <name>', "in a dump: the signal whose edges end the frames (default: the circuit's clock)")
    .option('--pattern <vector>', 'one frame, such as 10X or "1 a ~a" (repeatable)', repeated)
    .option('--init <state>', 'the initial state of tests that give none: a value for each flip-flop, or one for all')
    .addOption(random.conflicts(['patterns', 'pattern']))
    .option('--random-x <k>', 'with --random: k inputs of each vector are X', integer(0))
    .option(
      '--random-state-x <k>',
      'with --random: each vector is a test, from a random state with k X bits',
      integer(0),
    )
    .option('--seed <n>', 'the seed of all random choices (default: 1)', integer(0));
}

/**
 * The flags with a time in `frame` turned into a test and a frame of it. Without state each frame is a test, unless the
 * command `countsPatterns` as frames.
 */
export function withFrameNumber<Flags extends { readonly test?: number; readonly frame?: FrameOrTime }>(
  { netlist, run }: LoadedRun,
  flags: Flags,
  countsPatterns = false,
): Omit<Flags, 'frame'> & { readonly frame?: number } {
  if (typeof flags.frame !== 'string') return { ...flags, frame: flags.frame };
  const frame = frameAt(run ?? { length: 0 }, flags.frame);
  if (!run || netlist.flipFlops.state.length === 0)
    return countsPatterns ? { ...flags, test: undefined, frame: frame + 1 } : { ...flags, test: frame + 1, frame: 1 };
  const test = testAt(run, frame);
  return { ...flags, test: test + 1, frame: frame - run.starts[test].frame + 1 };
}
