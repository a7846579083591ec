import type { Netlist } from '../../circuit/netlist.ts';
import { type Run, readFrame } from '../../circuit/run.ts';
import type { Hider } from '../../circuit/twin.ts';
import { simulatorIfAny, type VerilogRun } from '../unknowns/verilog/run.ts';

/** What a Verilog simulator shows in one test of a run. It moves only when asked, so a dump that agrees costs nothing. */
export class Replay {
  private verilog?: VerilogRun | null;

  /** `run` gives the frames so far, and `init` is the state at the start of the frame `first`. */
  constructor(
    private readonly netlist: Netlist,
    private readonly run: () => Run,
    private readonly first: number,
    private readonly init?: Int32Array | Uint8Array,
  ) {}

  /** If a net shows `value`, what that is blamed on. Frames must be asked for in order. Of gates it says nothing. */
  shows(net: number, frame: number, value: number): { readonly hider?: Hider } | undefined {
    if (this.verilog === undefined) this.verilog = this.started();
    const { verilog, first } = this;
    if (verilog && first + verilog.frame < frame) {
      const run = this.run();
      const row = new Int32Array(run.width);
      while (first + verilog.frame < frame) verilog.step(readFrame(run, first + verilog.frame + 1, row));
    }
    return verilog?.shown(net) === value ? { hider: verilog.hider(net) } : undefined;
  }

  private started(): VerilogRun | null {
    // What that engine cannot model, it excuses nothing of.
    const verilog = simulatorIfAny(this.netlist);
    verilog?.start(this.init && Int32Array.from(this.init));
    return verilog ?? null;
  }
}
