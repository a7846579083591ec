import { Random } from '../../../base/random.ts';
import { readFrame } from '../../../circuit/run.ts';
import { namedEntry } from '../../../circuit/test.ts';
import type { Follower } from './follower.ts';
import { LaneRun } from './lanes.ts';
import { FRAMES_PER_PAUSE, type Walker } from './walker.ts';

/** 32 true runs, which go on to the end of a test from where a follower stands. They move only when asked. */
export class Witnesses {
  private readonly lanes: LaneRun;
  private readonly row: Int32Array;
  private readonly random = new Random(2);
  private readonly named = new Map<number, number>();
  private readonly walker: Walker;
  private frame: number;

  constructor({ walker, exact }: Follower) {
    const { kernel } = exact.graph;
    const ones = walker.netlist.flipFlops.state.map((_, i) => kernel.sampleWord(exact.stateLiteralOf(i), 0));
    for (const [entry, literal] of exact.named) this.named.set(entry, kernel.sampleWord(literal, 0));
    this.walker = walker;
    this.frame = walker.frame;
    this.lanes = new LaneRun(walker.netlist);
    this.lanes.start(
      ones.map((word) => ~word),
      ones,
    );
    this.row = new Int32Array(walker.run.width);
  }

  *reach(frame: number): Generator<undefined, void> {
    while (this.frame < frame) {
      this.lanes.step(readFrame(this.walker.run, ++this.frame, this.row), this.assign);
      if (this.frame % FRAMES_PER_PAUSE === 0) yield;
    }
  }

  differAt(node: number): boolean {
    return this.lanes.lanesWith(node, 0) !== 0 && this.lanes.lanesWith(node, 1) !== 0;
  }

  private readonly assign = (entry: number): number => {
    if (entry < namedEntry(0)) return this.random.word();
    if (!this.named.has(entry & ~1)) this.named.set(entry & ~1, this.random.word());
    return (this.named.get(entry & ~1) as number) ^ -(entry & 1);
  };
}
