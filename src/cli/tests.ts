import { type Command, Option } from 'commander';
import { MOST_RANDOM_VECTORS } from '../api/common/tests.ts';
import { integer, repeated } from './options.ts';

/** Adds the ways to give tests. */
export function withTestOptions(command: Command): Command {
  const random = new Option('--random <n>', 'n seeded random vectors').argParser(integer(1, MOST_RANDOM_VECTORS));
  return command
    .addOption(new Option('--patterns <file>', 'a pattern file, or a VCD').conflicts('pattern'))
    .option('--scope <path>', 'in a VCD: the scope that is the design (default: found from its ports)')
    .option('--clock <name>', "in a VCD: the signal whose edges end the frames (default: the circuit's clock)")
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
