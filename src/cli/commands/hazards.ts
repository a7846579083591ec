import type { Command } from 'commander';
import { DEFAULT_HAZARD_BUDGET } from '../../analyses/hazards/hazards.ts';
import { describeHazard, describeHazards, GLITCH_WORDS, patternText } from '../../analyses/hazards/wording.ts';
import { findHazards, type HazardsOptions, hazardsResult } from '../../api/hazards.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { integer, list } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { terminal } from '../run.ts';

export function register(program: Command): void {
  circuitCommand(program, 'hazards', 'find the inputs on which an output is a false X, and so may glitch')
    .option('--nets <list>', 'check these nets in place of the outputs', list)
    .option('--from <pattern>', 'with --to: also list every net that may glitch between these two patterns')
    .option('--to <pattern>', 'a value for each input, and then for each flip-flop')
    .option('--budget <n>', 'conflicts for each net', integer(0), DEFAULT_HAZARD_BUDGET)
    .action(run);
}

async function run(file: string, flags: CircuitFlags & HazardsOptions): Promise<void> {
  const { netlist } = await loadCircuit(file, flags);
  const found = await findHazards(netlist, flags, terminal());
  const { hazards, glitches } = found;
  if (hazards.some(({ verdict }) => verdict !== 'free')) process.exitCode = 1;
  if (flags.json) return printJson(hazardsResult(netlist, found));
  const inputs = netlist.inputs.length;
  const spelt = (pattern: readonly number[]): string =>
    patternText(pattern.slice(0, inputs)) +
    (pattern.length > inputs ? ` --init ${patternText(pattern.slice(inputs))}` : '');
  printTable(
    hazards.map((one) => [
      one.verdict,
      one.verdict === 'hazard' ? spelt(one.pattern) : '',
      describeHazard(netlist, one),
    ]),
  );
  console.log(`\n${describeHazards(hazards, flags.nets ? 'net' : 'output')}`);
  if (!glitches) return;
  console.log(
    `\nFrom ${flags.from} to ${flags.to}, ${glitches.length > 0 ? 'these may glitch:' : 'no steady net can glitch.'}`,
  );
  if (glitches.length > 0)
    printTable(
      glitches.map(({ net, kind, value }) => [netlist.names[net], `should stay ${value}`, GLITCH_WORDS[kind]]),
    );
}
