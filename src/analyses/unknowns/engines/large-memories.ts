// What the engines need for large memories is loaded on demand, and an analysis cannot wait. So whoever is handed such a
// netlist loads it first.
import type { Netlist } from '../../../circuit/netlist.ts';
import type { StepperFactory } from './frames.ts';

let loaded: typeof import('./doubting.ts');

export async function loadDoubting({ memories }: Netlist): Promise<void> {
  if (memories) loaded ??= await import('./doubting.ts');
}

/** An engine that can call an X real, for any netlist. */
export const withMemories =
  (factory: StepperFactory, isExact = false): StepperFactory =>
  (netlist, options) =>
    (netlist.memories ? loaded.doubting(factory, isExact) : factory)(netlist, options);
