import { Random } from '../../../base/random.ts';
import { readFrame } from '../../../circuit/run.ts';
import { namedEntry } from '../../../circuit/test.ts';
import { LaneRun } from './lanes.ts';
import type { SymbolicRun } from './symbolic.ts';
import { FRAMES_PER_PAUSE, type Walker } from './walker.ts';

/** 32 true runs, which go on from the samples of the state as it was before the first cut. They move only when asked. */
export class Witnesses {
  private readonly lanes: LaneRun;
  private readonly row: Int32Array;
  private readonly random = new Random(2);
  private readonly named = new Map<number, number>();

  constructor(
    private readonly walker: Walker,
    { functions, state, named }: SymbolicRun,
    private frame = walker.frame,
  ) {
    const words = functions.sampled([...state, ...named.values()]);
    const ones = words.subarray(0, state.length);
    for (const [i, entry] of [...named.keys()].entries()) this.named.set(entry, words[state.length + i]);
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
