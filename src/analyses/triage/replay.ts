import type { Netlist } from '../../circuit/netlist.ts';
import { type Run, readFrame } from '../../circuit/run.ts';
import type { Hider } from '../../circuit/twin.ts';
import { simulatorIfAny, type VerilogRun } from '../unknowns/verilog/run.ts';
import { TernaryRun } from './follow/ternary.ts';

type Simulator = Pick<VerilogRun, 'start' | 'step' | 'shown' | 'hider'>;

/** A simulator treats gates as three-valued logic does. */
function gateSimulator(netlist: Netlist): Simulator {
  const run = new TernaryRun(netlist);
  return {
    start: (init) => run.start(init),
    step: (row) => run.step(row as Int32Array),
    shown: (net) => run.valueOf(net),
    hider: () => undefined,
  };
}

/** What a Verilog simulator shows in one test of a run. It moves only when asked, so a dump that agrees costs nothing. */
export class Replay {
  private simulator?: Simulator | null;

  /** `run` gives the frames so far, and `init` is the state at the start of the frame `next`. */
  constructor(
    private readonly netlist: Netlist,
    private readonly run: () => Run,
    private next: number,
    private readonly init: Int32Array | Uint8Array,
  ) {}

  /** If a net shows `value`, what that is blamed on. Frames must be asked for in order. */
  shows(net: number, frame: number, value: number): { readonly hider?: Hider } | undefined {
    if (this.simulator === undefined) this.simulator = this.started();
    const { simulator } = this;
    if (simulator && this.next <= frame) {
      const run = this.run();
      const row = new Int32Array(run.width);
      while (this.next <= frame) simulator.step(readFrame(run, this.next++, row));
    }
    return simulator?.shown(net) === value ? { hider: simulator.hider(net) } : undefined;
  }

  private started(): Simulator | null {
    // What that engine cannot model, it excuses nothing of.
    const simulator = this.netlist.rtl ? simulatorIfAny(this.netlist) : gateSimulator(this.netlist);
    simulator?.start(Int32Array.from(this.init));
    return simulator ?? null;
  }
}
