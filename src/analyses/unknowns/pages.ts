// The frames of a long test, from a checkpoint: how the page reaches any of them without starting again.
import type { Netlist } from '../../circuit/netlist.ts';
import { type Run, readFrame, unknownNamesOf } from '../../circuit/run.ts';
import { type BinderPosition, TestBinder } from '../../circuit/test.ts';
import type { Analysis } from '../analysis.ts';
import { TernaryRun } from '../triage/follow/ternary.ts';
import type { Checkpoint } from './engines/frames.ts';
import { type SimEngine, STEPPERS } from './engines/simulators.ts';
import type { LadderChunk } from './ladder.ts';

/** All that it takes to go on with a test from one frame. */
export interface Bookmark {
  readonly checkpoint: Checkpoint;
  readonly binder?: BinderPosition;
}

export interface PageOptions {
  readonly run: Run;
  /** The index of the test in the run. All frames here count from its start. */
  readonly test: number;
  readonly engine: SimEngine;
  readonly nodeLimit: number;
  /** Without one, it starts with the test. */
  readonly from?: Bookmark;
  /** The frames that are wanted: from `first` up to `end`. */
  readonly first: number;
  readonly end: number;
  /** It leaves a bookmark at each multiple of this that it passes. */
  readonly spacing: number;
}

export function* page(netlist: Netlist, options: PageOptions): Analysis<LadderChunk | Bookmark, void> {
  const { run, engine, nodeLimit, from, first, end, spacing } = options;
  const { frame: offset, init } = run.starts[options.test];
  const since = from?.checkpoint.frame ?? 0;
  const row = new Int32Array(run.width);
  const isDue = (frame: number): boolean => frame > since && frame % spacing === 0;
  const progressAt = (frame: number): number => (frame - since) / (end - since);
  if (engine === 'ternary') {
    // The frames on the way need no classes, and then following the events alone is many times faster.
    const ternary = new TernaryRun(netlist);
    ternary.start(from?.checkpoint.ternary ?? init);
    for (let frame = since; frame < end; frame++) {
      if (isDue(frame))
        yield {
          progress: progressAt(frame),
          chunk: { checkpoint: { frame, ternary: Int32Array.from(ternary.state), memory: undefined } },
        };
      ternary.step(readFrame(run, offset + frame, row));
      if (frame >= first) yield { chunk: { engine, frame, classes: ternary.classes(), done: true } };
    }
    return;
  }
  const binder = new TestBinder(netlist, { init, names: unknownNamesOf(run) });
  if (from?.binder) binder.seek(from.binder);
  const stepped = STEPPERS[engine](netlist, { nodeLimit }).start(binder, from?.checkpoint);
  for (let frame = since; frame < end; frame++) {
    if (isDue(frame))
      yield { progress: progressAt(frame), chunk: { checkpoint: stepped.checkpoint(), binder: binder.position() } };
    const step = stepped.step(binder.frame(readFrame(run, offset + frame, row)));
    let next = step.next();
    for (; !next.done; next = step.next()) yield;
    yield frame < first ? undefined : { progress: progressAt(frame), chunk: { ...next.value, engine, frame } };
  }
}
