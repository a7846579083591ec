/**
 * Delays inside clocked blocks. Hardware has none, so mostly they change nothing. But what a block reads after a delay
 * has already followed the clock's edge. Its own assignments are made to take effect then. Where it would see those of
 * another block, as no flip-flop can, the design is refused.
 */
import { quoted } from '../../../base/errors.ts';
import { NO_NET } from '../../../circuit/structure.ts';
import { isCombinational } from '../../../elaborate/clocks/network.ts';
import type { Design } from '../../../elaborate/design.ts';
import { areOpposite, type Bit, coneOf } from '../../../elaborate/words/gates.ts';
import { type Context, numberOf } from '../expressions/context.ts';
import type { Signal } from '../expressions/signal.ts';
import type { Term } from '../syntax/tree.ts';

/** How long a delay is. One that is no plain constant counts as 1. */
export function durationOf(context: Context, delay: Term): number {
  const isKnown = (term: Term): boolean => {
    if (typeof term !== 'string') {
      if (term.kind === 'operator') return term.of.every(isKnown);
      return term.kind === 'real' || (term.kind === 'number' && !/[xz]/.test(term.bits));
    }
    const entity = context.find(term);
    return entity !== undefined && 'bits' in entity;
  };
  return isKnown(delay) ? numberOf(context, context.operand(delay), 'A delay') : 1;
}

/** A net, or a memory by its name. */
type Source = number | string;

/** When things happen in one run of a clocked block, counted from its edge. */
export class Timeline {
  now = 0;
  /** For each signal, when it changes first, and when its last nonblocking assignment takes effect. */
  readonly changes = new Map<Signal, { first: number; due: number }>();
  /** What the block had changed by the end of one of its delays. */
  readonly landed = new Set<Signal>();
  readonly lateReads = new Map<Source, { time: number; line: number }>();

  change(signal: Signal, time: number, isBlocking: boolean): void {
    const times = this.changes.get(signal) ?? { first: time, due: 0 };
    times.first = Math.min(times.first, time);
    if (!isBlocking) times.due = time;
    this.changes.set(signal, times);
  }

  dueOf(signal: Signal): number {
    return this.changes.get(signal)?.due ?? 0;
  }

  /** Forgets the late reads that none of `results` depends on, such as those for printing. */
  keepReadsOf(results: () => Bit[]): void {
    if (this.lateReads.size === 0) return;
    const cone = coneOf(results());
    for (const source of this.lateReads.keys())
      if (typeof source === 'number' && !cone.has(source)) this.lateReads.delete(source);
  }
}

export interface ClockedBlock {
  readonly clock: Bit;
  readonly timeline: Timeline;
}

/** Refuses a read after a delay of something that the same edge may have changed by then. Call it once all is in. */
export function checkLateReads(design: Design, blocks: readonly ClockedBlock[]): void {
  const late = blocks.filter(({ timeline }) => timeline.lateReads.size > 0);
  if (late.length === 0) return;
  const changes = new Map<Source, { block: ClockedBlock; signal: Signal; time: number }[]>();
  for (const block of blocks)
    for (const [signal, { first }] of block.timeline.changes) {
      const sources = signal.memory
        ? [signal.name]
        : Array.from({ length: signal.type.width }, (_, at) => signal.usedNet(at));
      for (const source of sources)
        if (source !== NO_NET) changes.set(source, [...(changes.get(source) ?? []), { block, signal, time: first }]);
    }
  const reads = new Map<Source, Source[]>();
  for (const component of design.components) {
    const { type, inputs, outputs, name } = component;
    const own = type.model && name !== undefined ? [name, ...inputs.filter((_, at) => /^R/.test(type.inputs[at]))] : [];
    for (const net of outputs)
      reads.set(net, [...(reads.get(net) ?? []), ...(isCombinational(component) ? inputs : own)]);
  }
  for (const reader of late) {
    const { clock, timeline } = reader;
    const seen = new Set<Source>();
    for (const [start, { time, line }] of [...timeline.lateReads].sort(([, a], [, b]) => b.time - a.time))
      for (const pending = [start]; pending.length > 0; ) {
        const source = pending.pop() as Source;
        const isDirect = source === start && typeof source === 'number';
        const early = changes
          .get(source)
          ?.find(({ block, signal, time: changed }) =>
            block === reader
              ? !isDirect && timeline.landed.has(signal)
              : changed < time && !areOpposite(block.clock, clock),
          );
        if (early)
          design.fail(
            `After its delay, this sees the new value of ${quoted(early.signal.name)}, where a flip-flop would take the old one. Put the delay inside the assignment, as in "q <= #1 d".`,
            line,
          );
        if (!seen.has(source)) pending.push(...(reads.get(source) ?? []));
        seen.add(source);
      }
  }
}
