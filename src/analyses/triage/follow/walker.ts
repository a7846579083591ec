import type { Netlist } from '../../../circuit/netlist.ts';
import { knownInputsFrom, type Run, readFrame } from '../../../circuit/run.ts';
import { TernaryRun } from './ternary.ts';

export const FRAMES_PER_PAUSE = 32;

/** A three-valued run through all the tests of a `Run`. */
export class Walker {
  readonly ternary: TernaryRun;
  readonly row: Int32Array;
  /** The frame that was made last. */
  frame = -1;
  private nextStart = 0;
  /** No input is X from this frame on. */
  private readonly knownFrom: number;

  constructor(
    readonly netlist: Netlist,
    readonly run: Run,
  ) {
    this.ternary = new TernaryRun(netlist);
    this.row = new Int32Array(run.width);
    this.knownFrom = quietFrom(netlist, run);
  }

  /** Whether the next frame is the first of a test. Without state that makes no difference. */
  get atStart(): boolean {
    const matters = this.frame < 0 || this.ternary.state.length > 0;
    return matters && this.run.starts[this.nextStart]?.frame === this.frame + 1;
  }

  /** Whether no X can enter after this frame. */
  get isSealed(): boolean {
    return this.frame + 1 >= this.knownFrom;
  }

  /** Whether the run is over, or no X can be seen in it again. */
  get isDone(): boolean {
    return this.frame + 1 >= this.run.length || (this.isSealed && this.ternary.unknownBits === 0);
  }

  advance(): void {
    if (this.atStart) this.ternary.start(this.run.starts[this.nextStart++].init);
    this.ternary.step(readFrame(this.run, ++this.frame, this.row));
  }

  /** Another walker that goes on from this frame. */
  fork(): Walker {
    const other = new Walker(this.netlist, this.run);
    other.ternary.start(this.ternary.state);
    other.frame = this.frame;
    other.nextStart = this.nextStart;
    return other;
  }

  get startingState(): Int32Array | undefined {
    return this.run.starts[this.nextStart].init;
  }
}

/** A frame from which on no unknown enters. */
export function quietFrom({ xSources, flipFlops }: Netlist, run: Run): number {
  if (xSources.length > 0) return Infinity;
  const restart = flipFlops.state.length > 0 ? run.starts[run.starts.length - 1].frame : 0;
  return Math.max(restart + 1, knownInputsFrom(run));
}
