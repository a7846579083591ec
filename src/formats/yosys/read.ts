import type { Netlist } from '../../circuit/netlist.ts';
import type { CircuitSource } from '../source.ts';
import { modelsOf } from '../with-models.ts';
import { JsonReader } from './json.ts';
import { lineFinder } from './json-schema.ts';

/** Reads a netlist from Yosys's `write_json`. Word-level cells are first taken down to gates, by Yosys itself. */
export async function readYosysJson(source: CircuitSource): Promise<Netlist> {
  const reader = new JsonReader(source, source.text, lineFinder(source.text));
  const { top, tops, warnings } = reader.hierarchy;
  const netlist = reader.isGateLevel()
    ? reader.read(await modelsOf(source))
    : await (await import('./synthesis.ts')).readWordLevelJson({ ...source, top });
  return { ...netlist, tops, warnings: [...warnings, ...netlist.warnings] };
}
