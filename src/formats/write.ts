import { counted } from '../base/wording.ts';
import type { Netlist } from '../circuit/netlist.ts';

export interface CircuitWriter {
  readonly title: string;
  /** Whether the format can say that something is X. */
  readonly keepsXSources: boolean;
  write(netlist: Netlist): Promise<string | Uint8Array>;
}

/** The formats that a circuit can be written in, by file suffix. Each writer is loaded on demand. */
export const CIRCUIT_WRITERS: Readonly<Record<string, CircuitWriter>> = {
  bench: {
    title: '.bench',
    keepsXSources: true,
    write: async (netlist) => (await import('./bench/write.ts')).writeBench(netlist, true),
  },
  v: {
    title: 'Verilog',
    keepsXSources: true,
    write: async (netlist) => (await import('./verilog/write.ts')).writeVerilog(netlist),
  },
  blif: {
    title: 'BLIF',
    keepsXSources: false,
    write: async (netlist) => (await import('./blif/write.ts')).writeBlif(netlist),
  },
  aag: {
    title: 'AIGER, ASCII',
    keepsXSources: false,
    write: async (netlist) => (await import('./aiger/write.ts')).writeAiger(netlist, 'ascii'),
  },
  aig: {
    title: 'AIGER, binary',
    keepsXSources: false,
    write: async (netlist) => (await import('./aiger/write.ts')).writeAiger(netlist, 'binary'),
  },
};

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
