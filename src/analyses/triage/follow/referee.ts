import type { Netlist } from '../../../circuit/netlist.ts';
import { type Run, readFrame, testAt, unknownNamesOf } from '../../../circuit/run.ts';
import { TestBinder } from '../../../circuit/test.ts';
import { exactStepper } from '../../unknowns/engines/exact.ts';
import type { FrameResult, Stepper } from '../../unknowns/engines/frames.ts';

/** The steps that a referee may take, where a node in a frame is one. */
const WORK = 100_000_000;
/** It may take so many times as much for a verdict. */
const URGENT_FACTOR = 4;
/** The engine pauses after about so many steps' worth of proofs. */
const WORK_PER_PAUSE = 20_000;

/**
 * The exact engine of `sim`, for the X's that a follower leaves undecided. It never cuts its functions and is the better
 * prover, but it visits every node in every frame and forgets where unknowns came from. So it moves only when asked.
 */
export class Referee {
  private stepper?: Stepper;
  /** The engine's pauses and frames, from the frame `since` on. */
  private results?: Generator<FrameResult | undefined, never>;
  private since = -1;
  /** The frame that comes next, and the classes of the one before. */
  private next = 0;
  private classes?: Uint8Array;
  private work = 0;
  private names?: string[];

  constructor(
    private readonly netlist: Netlist,
    private readonly run: Run,
    private readonly conflicts?: number,
    private readonly mostWork = WORK,
  ) {}

  /** By node, its `NetClass` in `frame`, unless that is out of budget. Frames must be asked for in order. */
  *classesAt(frame: number, urgent: boolean): Generator<undefined, Uint8Array | undefined> {
    const { netlist, run } = this;
    const start = run.starts[testAt(run, frame)];
    const since = netlist.flipFlops.state.length > 0 ? start.frame : frame;
    if (since !== this.since) {
      this.results = this.resultsFrom(since, start.init);
      this.since = this.next = since;
    }
    const most = urgent ? URGENT_FACTOR * this.mostWork : this.mostWork;
    while (this.next <= frame) {
      if (this.work + (frame + 1 - this.next) * netlist.size > most) return undefined;
      const result = this.results?.next().value;
      this.work += result ? netlist.size : WORK_PER_PAUSE;
      if (result) {
        this.classes = result.classes;
        this.next++;
      }
      yield;
    }
    return this.classes;
  }

  private *resultsFrom(since: number, init?: Int32Array): Generator<FrameResult | undefined, never> {
    const { netlist, run, conflicts } = this;
    this.stepper ??= exactStepper(netlist, { nodeLimit: 0, conflicts });
    this.names ??= unknownNamesOf(run);
    const binder = new TestBinder(netlist, { init, names: this.names });
    const stepped = this.stepper.start(binder);
    const row = new Int32Array(run.width);
    for (let frame = since; ; frame++) yield yield* stepped.step(binder.frame(readFrame(run, frame, row)));
  }
}
