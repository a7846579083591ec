import type { Command } from 'commander';
import { finish } from '../../analyses/analysis.ts';
import { listed } from '../../base/words.ts';
import { info } from '../../jobs/table/circuit.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { printJson, printTable } from '../print.ts';

export function register(program: Command): void {
  circuitCommand(program, 'info', "list a circuit's ports and flip-flops, and count its gates and faults").action(
    async (file: string, flags: CircuitFlags) => {
      const { netlist } = await loadCircuit(file, flags);
      const facts = finish(info(netlist, {}));
      if (flags.json) return printJson(facts);
      const sources = netlist.xSources.map(({ node, kind }) => `${netlist.names[node]} (${kind})`);
      printTable([
        ['inputs', facts.inputs.length, listed(facts.inputs)],
        ['outputs', facts.outputs.length, listed(facts.outputs)],
        ['flip-flops', facts.flipFlops.length, listed(facts.flipFlops)],
        ['gates', facts.gates, ''],
        ['X sources', sources.length, listed(sources, 4)],
        ['faults', facts.faults, `${facts.collapsedFaults.toLocaleString('en')} after collapsing`],
      ]);
    },
  );
}
