// The engine needs the Verilog reader, which is loaded on demand, and an analysis cannot wait. So whoever is handed RTL
// loads the engine first.
import type { Netlist } from '../../../circuit/netlist.ts';
import type { StepperFactory } from '../engines/frames.ts';
import { ternaryStepper } from '../engines/inexact.ts';

type Engine = typeof import('./engine.ts');

let engine: Engine | undefined;

export async function loadVerilogEngine({ rtl }: Netlist): Promise<void> {
  if (rtl) engine ??= await import('./engine.ts');
}

/** For a netlist with `rtl`, in a job or after the library has read it. */
export const verilogEngine = (): Engine => engine as Engine;

export const verilogStepper: StepperFactory = (netlist, options) =>
  (netlist.rtl ? verilogEngine().rtlStepper : ternaryStepper)(netlist, options);
