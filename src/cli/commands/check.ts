import { type Command, Option } from 'commander';
import { describeSummary } from '../../analyses/check/wording.ts';
import { SIMULATORS } from '../../analyses/unknowns/engines/simulators.ts';
import { type CheckOptions, runCheck, sourceToCheck } from '../../api/check.ts';
import { counted } from '../../base/wording.ts';
import { type CircuitFlags, circuitCommand, loadSparse } from '../circuit.ts';
import { integer, repeated } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { type RunFlags, terminal, withWorkersOption } from '../run.ts';

type Flags = CircuitFlags & RunFlags & CheckOptions;

const MOST_SHOWN = 20;

export function register(program: Command): void {
  const about = "hold a circuit to expected outputs, from a pattern file or from a drawing's own tests";
  withWorkersOption(circuitCommand(program, 'check', about))
    .addOption(new Option('--patterns <file>', 'a CSV or pattern file with expected outputs').conflicts('pattern'))
    .option('--pattern <row>', 'one row, such as "10X | 1" (repeatable)', repeated)
    .option('--init <state>', 'the initial state: a value for each flip-flop, or one for all, such as 0')
    .addOption(
      new Option('--engine <engine>', 'how to reason about X').choices(Object.keys(SIMULATORS)).default('exact'),
    )
    .option('--budget <n>', "conflicts for each of the exact engine's proofs", integer(0))
    .setOptionValue('needsExpected', true)
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { netlist } = await loadSparse(file, flags, (source) => sourceToCheck(source, flags));
  const result = await runCheck(netlist, flags, terminal(flags));
  const { summary, rows } = result;
  if (rows.length > 0) process.exitCode = 1;
  if (flags.json) return printJson(result);
  // Failures come first, so that a long run of unknown rows hides none.
  const shown = rows
    .toSorted((a, b) => a.outcome.localeCompare(b.outcome))
    .slice(0, MOST_SHOWN)
    .sort((a, b) => a.row - b.row);
  if (shown.length > 0) {
    printTable(shown.map(({ line, message }) => (line ? [`line ${line}`, message] : [message])));
    if (rows.length > shown.length) console.log(`… and ${counted(rows.length - shown.length, 'more row')}.`);
    console.log('');
  }
  console.log(describeSummary(summary));
  if (flags.engine === 'verilog' && netlist.rtl)
    console.log(
      "That is what a Verilog simulator shows, which may hide X's. Without --engine, the hardware is checked.",
    );
  if (rows.length > 0 && netlist.drawing?.delayNotice) console.log(netlist.drawing.delayNotice);
  else if (flags.init === undefined && rows.some(({ message }) => / to start /.test(message)))
    console.log(`With --init 0, flip-flops start at 0${netlist.drawing ? `, as in ${netlist.drawing.tool}` : ''}.`);
}
