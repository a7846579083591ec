import { counted } from '../base/wording.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { FORMATS, type WrittenForm, type WrittenSuffix } from './table.ts';

export interface CircuitWriter extends WrittenForm {
  write(netlist: Netlist): Promise<string | Uint8Array>;
}

/** Each writer is loaded on demand. */
const WRITERS: Readonly<Record<WrittenSuffix, CircuitWriter['write']>> = {
  bench: async (netlist) => (await import('./bench/write.ts')).writeBench(netlist, true),
  v: async (netlist) => (await import('./verilog/write.ts')).writeVerilog(netlist),
  blif: async (netlist) => (await import('./blif/write.ts')).writeBlif(netlist),
  aag: async (netlist) => (await import('./aiger/write.ts')).writeAiger(netlist, 'ascii'),
  aig: async (netlist) => (await import('./aiger/write.ts')).writeAiger(netlist, 'binary'),
};

/** The forms that a circuit can be written in, by file suffix. */
export const CIRCUIT_WRITERS: Readonly<Record<string, CircuitWriter>> = Object.fromEntries(
  Object.values(FORMATS)
    .flatMap(({ writes = {} }) => Object.entries(writes))
    .map(([suffix, form]) => [suffix, { ...form, write: WRITERS[suffix as WrittenSuffix] }]),
);

/** What the user should know about writing `netlist` with `writer`, if anything. */
export function lossOf(writer: CircuitWriter, { xSources, lowering }: Netlist): string | undefined {
  if (writer.keepsXSources) return undefined;
  const losses = [
    lowering &&
      'Loops and clock edges are written as the gates and flip-flops that simulate them, a step for each frame.',
    xSources.length > 0 &&
      `This format has no X, so it gets a further input for each X source: ${counted(xSources.length, 'input')} in all.`,
  ];
  return losses.filter(Boolean).join(' ') || undefined;
}
