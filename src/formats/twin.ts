// The Verilog reader is loaded on demand, but an engine cannot wait. So whoever is handed RTL loads the reader first.
import type { Netlist } from '../circuit/netlist.ts';
import type { Twin } from '../circuit/twin.ts';
import type { CircuitSource } from './source.ts';

type Reader = typeof import('./verilog/read.ts');

let reader: Reader | undefined;

export async function loadVerilogReader(): Promise<Reader> {
  reader ??= await import('./verilog/read.ts');
  return reader;
}

const twins = new WeakMap<object, Twin>();

/** Nothing where a simulator would treat the circuit as gates. Reading it, or starting a job on it, has loaded the reader. */
export function twinOf({ rtl }: Netlist): Twin | undefined {
  if (!rtl) return undefined;
  if (!reader) throw new Error('The Verilog reader is not loaded.');
  if (!twins.has(rtl)) twins.set(rtl, reader.readTwin(rtl as CircuitSource));
  return twins.get(rtl);
}
