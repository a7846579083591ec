import type { Netlist } from '../circuit/netlist.ts';
import type { Design } from '../elaborate/design.ts';
import type { CellLibrary } from './cells/library.ts';
import { isVerilog } from './detect.ts';
import type { CircuitSource } from './source.ts';

/** Runs `build` while `library` can make instances of the modules in the source's Verilog libraries. */
export type WithModels = (design: Design, library: CellLibrary, build: () => Netlist) => Netlist;

export const WITHOUT_MODELS: WithModels = (_design, _library, build) => build();

/** Loads the Verilog reader only for a source that needs it. */
export async function modelsOf(source: CircuitSource): Promise<WithModels> {
  if (!source.libraries?.some(isVerilog)) return WITHOUT_MODELS;
  const { withVerilogModules } = await import('./verilog/read.ts');
  return (design, library, build) =>
    withVerilogModules(source, design, library, (modules) => {
      library.models = modules;
      return build();
    });
}
