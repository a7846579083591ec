import type { Command } from 'commander';
import { DEFAULT_BUDGET } from '../../analyses/self-check/check.ts';
import type { Synthesis } from '../../analyses/self-check/parity/synthesise.ts';
import { describeCore, describeSynthesis, describeWinner, percentOfCore } from '../../analyses/self-check/wording.ts';
import { parityResult } from '../../api/parity.ts';
import { InputError } from '../../base/errors.ts';
import { readBench } from '../../formats/bench/read.ts';
import { CIRCUIT_WRITERS } from '../../formats/write.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { writeOutputFile } from '../files/files.ts';
import { withBudgetOption } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { terminal } from '../run.ts';

interface Flags extends CircuitFlags {
  readonly output?: string;
  readonly budget: number;
}

export function register(program: Command): void {
  const command = circuitCommand(
    program,
    'parity',
    'find parity groups that make a circuit fault secure, and add their checker',
  ).option('-o, --output <file>', 'write the protected circuit, in the format of the suffix (without one, .bench)');
  withBudgetOption(
    command,
    'conflicts for the search in all, and for each proof about the result',
    DEFAULT_BUDGET,
  ).action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { output, budget } = flags;
  const suffix = /\.(\w+)$/.exec(output ?? '')?.[1].toLowerCase() ?? 'bench';
  if (!Object.hasOwn(CIRCUIT_WRITERS, suffix))
    throw new InputError(
      `The suffix gives no format. Use one of .${Object.keys(CIRCUIT_WRITERS).join(', .')}.`,
      output,
    );
  const { netlist } = await loadCircuit(file, flags);
  const result = await terminal().run('selfcheck.synthesise', netlist, { budget });
  const { text, code, faultSecure } = result;
  if (output !== undefined)
    writeOutputFile(output, await CIRCUIT_WRITERS[suffix].write(readBench({ name: output, text })));
  if (suffix === 'aag' || suffix === 'aig')
    console.error('warning: AIGER merges equal gates, so the file has the same function but may not be fault secure.');
  if (!faultSecure) process.exitCode = 1;
  if (flags.json) return printJson(parityResult(netlist, result));
  const { groups } = parityResult(netlist, result);
  console.log(`${[describeSynthesis(result).join(' '), describeCore(netlist)].filter(Boolean).join('\n')}\n`);
  printTable([['group', 'outputs'], ...groups.map((group, i) => [i + 1, group.join(' ')])]);
  printCost(result);
  if (output !== undefined) console.log(`Wrote ${output}. To check it: xlens selfcheck ${output} --code ${code}`);
}

function printCost(result: Synthesis): void {
  console.log(`\nTwo-input gates added to the core's ${result.cost.core.toLocaleString('en')}:`);
  const rows = (['parity', 'duplication'] as const).map((scheme) => {
    const { prediction, parityTrees, checker, total } = result.cost[scheme];
    return [scheme, prediction, parityTrees, checker, total, percentOfCore(total, result)];
  });
  printTable([['', 'prediction', 'parity trees', 'checker', 'total', 'overhead'], ...rows]);
  console.log(describeWinner(result));
}
