import type { Netlist } from '../../circuit/netlist.ts';
import type { CircuitSource } from '../source.ts';
import { modelsOf } from '../with-models.ts';
import { JsonReader } from './json.ts';

/** Reads a netlist from Yosys's `write_json`, of gates, library cells or word-level cells. */
export async function readYosysJson(source: CircuitSource): Promise<Netlist> {
  const reader = new JsonReader(source);
  const { tops, warnings } = reader.hierarchy;
  const netlist = reader.read(await modelsOf(source));
  return { ...netlist, tops, warnings: [...warnings, ...netlist.warnings] };
}
