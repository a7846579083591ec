import { type Command, Option } from 'commander';
import { DEFAULT_STATES_BUDGET, SYNCHRONISING_ENGINES, unknownBits } from '../../analyses/states/sets.ts';
import { describeCount, describeSynchronising } from '../../analyses/states/wording.ts';
import { runStates, type StatesOptions } from '../../api/states.ts';
import { listed } from '../../base/wording.ts';
import { listedColumns } from '../../circuit/buses.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { list, withBudgetOption } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { terminal } from '../run.ts';
import { withTestOptions } from '../tests.ts';

type Flags = CircuitFlags & StatesOptions;

export function register(program: Command): void {
  const about = 'list the states that the flip-flops can be in, or find inputs that leave only one';
  const synchronise = new Option('--synchronise', 'find a shortest sequence that takes every start to one state');
  const engine = new Option('--engine <name>', 'with --synchronise: ternary asks for one that a simulator can see');
  const command = withTestOptions(circuitCommand(program, 'states', about))
    .option('--registers <list>', 'the flip-flops or buses that make up a state (default: all)', list)
    .addOption(synchronise.conflicts(['patterns', 'pattern', 'random']))
    .addOption(engine.choices(SYNCHRONISING_ENGINES).default('exact'));
  withBudgetOption(command, 'steps for each method', DEFAULT_STATES_BUDGET).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  const result = await runStates(netlist, flags, terminal());
  const { flipFlops, frames = [], inputs = [], synchronising } = result;
  const names = new Map(Object.entries(result.names ?? {}));
  if (synchronising && synchronising.verdict !== 'found') process.exitCode = 1;
  if (flags.json) return printJson(result);
  printTable([[`A state is ${listedColumns(flipFlops)}.`]]);
  if (synchronising) {
    console.log(describeSynchronising(synchronising, flags.engine ?? 'exact', names));
    const { vectors } = synchronising.best ?? synchronising;
    if (vectors && inputs.length > 0)
      printTable([[''], [`inputs ${inputs.join(' ')}`], ...vectors.map((row) => [row])]);
    return;
  }
  const isNarrow = flipFlops.length <= 32;
  printTable([
    [''],
    ['frame', isNarrow ? 'a simulator' : "simulator's X's", 'states', ''],
    ...frames.map((set, frame) => [
      frame + 1 < frames.length ? String(frame + 1) : 'end',
      isNarrow ? set.ternary : String(unknownBits(set.ternary)),
      describeCount(set),
      isNarrow ? listed(set.states?.map((state) => names.get(state) ?? state) ?? []) : '',
    ]),
  ]);
}
