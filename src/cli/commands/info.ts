import type { Command } from 'commander';
import { finish } from '../../analyses/analysis.ts';
import { listed } from '../../base/wording.ts';
import { listedColumns, listedNames } from '../../circuit/buses.ts';
import { sourceAt } from '../../circuit/sources/record.ts';
import { causeText } from '../../circuit/sources/wording.ts';
import { info } from '../../jobs/table/circuit.ts';
import { type CircuitFlags, circuitCommand, loadSparse } from '../circuit.ts';
import { printJson, printTable } from '../print/print.ts';

export function register(program: Command): void {
  circuitCommand(program, 'info', "list a circuit's ports and flip-flops, and count its gates and faults").action(
    async (file: string, flags: CircuitFlags) => {
      const { netlist } = await loadSparse(file, flags);
      const facts = finish(info(netlist, {}));
      if (flags.json) return printJson(facts);
      const byCause = new Map<string, string[]>();
      const sources = netlist.xSources.filter(({ kind }) => kind !== 'unkept');
      for (const { node } of sources) {
        const source = sourceAt(netlist, node);
        const cause = causeText(source) ?? source.kind;
        if (!byCause.get(cause)?.push(source.name)) byCause.set(cause, [source.name]);
      }
      const causes = [...byCause].map(([cause, names]) => `${listedNames(names, 4)} (${cause})`);
      printTable([
        ['inputs', facts.inputs.length, listedColumns(facts.inputs)],
        ['outputs', facts.outputs.length, listedColumns(facts.outputs)],
        ['flip-flops', facts.flipFlops.length, listedNames(facts.flipFlops)],
        ['gates', facts.gates, ''],
        ['X sources', sources.length, listed(causes, 4)],
        ['faults', facts.faults, `${facts.collapsedFaults.toLocaleString('en')} after collapsing`],
      ]);
    },
  );
}
