import { InputError, quoted } from '../../../../base/errors.ts';
import { FourStateGates } from '../../../../elaborate/words/four-state.ts';
import type { Bit } from '../../../../elaborate/words/gates.ts';
import type { Guarded } from '../../../../elaborate/words/guarded.ts';
import type { Slot } from '../../expressions/parts.ts';
import type { Signal } from '../../expressions/signal.ts';
import { type Held, keyOf } from '../../expressions/state.ts';
import type { Statement } from '../../syntax/tree.ts';
import { Timeline } from '../delays.ts';
import type { Executor, MemoryPort } from '../executor.ts';

/** What one run of a process's body comes to. */
export interface Outcome {
  /** By the key of a blocking assignment. */
  readonly assigned: Map<number, Held & { isBlocking: boolean }>;
  /** The bits whose old values it read, in order. */
  readonly reads: Map<number, Signal>;
  readonly timeline: Timeline;
}

export interface Lowered {
  readonly outcome: Outcome;
  add(net: number, bit: Held): void;
  /** For a block with a clock and no other edge: what it stores in a bit. */
  writeOf?(bit: Slot): Guarded & { clock: Bit };
}

/** The bits in `forced` are taken to have those values. */
export function runBody(
  executor: Executor,
  body: Statement,
  kind: 'initial' | 'unclocked' | 'clocked',
  forced: ReadonlyMap<number, Bit> = new Map(),
  ports?: MemoryPort[],
): Outcome {
  return executor.afresh(kind === 'initial', () => {
    const [reads, timeline] = [new Map<number, Signal>(), new Timeline()];
    Object.assign(executor, { watched: { reads, forced }, ports, isLate: false });
    executor.timeline = kind === 'clocked' ? timeline : undefined;
    const forks = executor.gates instanceof FourStateGates ? executor.gates.forks : [];
    const { length } = forks;
    executor.run(body);
    // The branches of a twin are those of the run in which nothing is taken for granted.
    if (forced.size > 0) forks.length = length;
    executor.ports = executor.timeline = undefined;
    const { state } = executor;
    const assigned: Outcome['assigned'] = new Map();
    const enter = ({ signal, offset, data, enable }: Held, isBlocking: boolean): unknown =>
      assigned.set(keyOf(signal, offset), { signal, offset, data, enable, isBlocking });
    for (const [key, bit] of state.held) if (key >= 0) enter(bit, true);
    for (const [key, bit] of state.held) if (key < 0) enter(state.settled(bit), false);
    return { assigned, reads, timeline };
  });
}

export function initialOf({ hints, design }: Executor, net: number, { signal, offset }: Slot): number | undefined {
  const initial = design.twin ? signal.startOf(offset) : (signal.initial?.[offset] ?? 2);
  return initial < 2 ? initial : hints.get(net);
}

/** `other` is the line of the other assignment. */
export function assignedTwice(
  { design, gates }: Executor,
  { signal, offset }: Slot,
  other: number = signal.drivenAt,
): InputError {
  const reason = `${quoted(signal.nameOf(offset))} is assigned in another always block too, which no hardware can do.`;
  return new InputError(reason, design.file, gates.place.line, {
    note: { reason: 'Also assigned here.', line: other },
  });
}
