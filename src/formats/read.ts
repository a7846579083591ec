import type { Netlist } from '../circuit/netlist.ts';
import { readBench } from './bench.ts';
import type { CircuitSource } from './source.ts';

/** Reads a circuit in any format. Asynchronous, because a reader may be loaded on demand. */
export async function loadNetlist(source: CircuitSource): Promise<Netlist> {
  return readBench(source);
}
