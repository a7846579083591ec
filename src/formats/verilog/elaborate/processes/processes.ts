// What `always` and `initial` blocks become: gates, latches, flip-flops, ports of memories and first values.
import { listed } from '../../../../base/wording.ts';
import { NO_NET } from '../../../../circuit/structure.ts';
import { isLevel, ONE } from '../../../../elaborate/words/gates.ts';
import { Splitter } from '../../../../elaborate/words/guarded.ts';
import { ownBits } from '../../expressions/context.ts';
import { Driver, type Signal } from '../../expressions/signal.ts';
import { type Held, keyOf } from '../../expressions/state.ts';
import { usageOf } from '../../expressions/usage.ts';
import type { Event, Process, Statement } from '../../syntax/tree.ts';
import type { Executor } from '../executor.ts';
import { onceAwake } from '../twin.ts';
import { onBothEdges } from './both-edges.ts';
import { clocked } from './clocked.ts';
import { assignedTwice, initialOf, type Lowered, type Outcome, runBody } from './outcome.ts';

export function addInitial(executor: Executor, { body }: Process): void {
  for (const { signal, offset, data, enable } of runBody(executor, body, 'initial').assigned.values())
    if (!signal.isLocal) signal.startAt(offset, enable === ONE && isLevel(data) ? Number(data === ONE) : 2);
}

export function addProcess(executor: Executor, { line, body: whole, startsAtOnce }: Process): void {
  let statement = whole;
  if (statement.kind === 'block' && statement.body[0]?.kind === 'timed') {
    const [first, ...rest] = statement.body;
    statement = { ...first, body: { ...statement, body: [first.body, ...rest] } };
  }
  if (statement.kind !== 'timed' || !statement.events)
    throw executor.fail('An always block must start with "@": one that runs on delays belongs in a testbench.');
  const { events, body } = statement;
  const edges = events.filter(({ edge }) => edge);
  if (edges.length > 0 && edges.length < events.length)
    executor.fail(
      'An always block must wait either for edges or for levels, not for both. Write "posedge" or "negedge" before each signal in its list.',
    );
  if (edges.some(({ edge }) => edge === 'edge'))
    executor.fail('A flip-flop on both edges of its clock is not supported.');
  const { unit, path } = executor.frame;
  const shared = unit && usageOf(unit.module).onBothEdges;
  const { outcome, add, writeOf } =
    edges.length > 0 ? clocked(executor, body, edges, line) : unclocked(executor, body, events, line, startsAtOnce);
  const bits = [...outcome.assigned.values()].filter(({ signal }) => !signal.isLocal);
  const commit = (bit: Held): void => {
    const { signal, offset } = bit;
    executor.moveTo(line);
    if (signal.drivers?.[offset] === Driver.Process) throw assignedTwice(executor, bit);
    signal.markDriven(offset, Driver.Process);
    add(signal.net(offset), bit);
  };
  // A target is assigned from right to left, and its flip-flops are listed from left to right.
  for (const bit of edges.length > 0 || bits.some(({ enable }) => enable !== ONE) ? bits.reverse() : bits)
    if (unit && writeOf && shared?.has(bit.signal.name.slice(path.length)) && !bit.signal.isScratch)
      onBothEdges(executor, unit, bit, { ...writeOf(bit), line, alone: () => commit(bit) });
    else if (!bit.signal.isScratch || !bit.isBlocking) commit(bit);
    else
      unit?.afterwards.push(() => {
        if (bit.signal.usedNet(bit.offset) !== NO_NET) commit(bit);
      });
}

/** Plain logic where a bit is assigned on every path, and a latch where it is not. */
function unclocked(
  executor: Executor,
  body: Statement,
  events: readonly Event[],
  line: number,
  startsAtOnce = false,
): Lowered {
  const { emitter, gates } = executor;
  const outcome = runBody(executor, body, 'unclocked');
  executor.moveTo(line);
  if (events.length > 0) warnOfUnlisted(executor, events, outcome);
  const splitter = new Splitter(gates);
  const awake = onceAwake(emitter, startsAtOnce ? new Set() : heardBy(outcome));
  const add = (net: number, held: Held): void => {
    const bit = { ...held, ...awake(held) };
    // `q = e ? d : q` keeps the old value as surely as no assignment does.
    const isRead = outcome.reads.has(keyOf(bit.signal, bit.offset));
    const kept = isRead ? splitter.split(bit.data, (side) => side === net) : { data: bit.data, enable: ONE };
    const enable = gates.and([bit.enable, kept.enable]);
    if (enable === ONE) emitter.drive(net, kept.data, !emitter.design.netKinds.has(net));
    else emitter.store(net, { data: kept.data, enable, initial: initialOf(executor, net, bit) });
  };
  return { outcome, add };
}

/** The signals that a block reads and does not assign. */
function heardBy({ reads, assigned }: Outcome): Set<Signal> {
  const heard = new Set(reads.values());
  for (const { signal } of assigned.values()) heard.delete(signal);
  return heard;
}

function warnOfUnlisted(executor: Executor, events: readonly Event[], outcome: Outcome): void {
  const missing = heardBy(outcome);
  const heard = new Map<number, Signal>();
  executor.watched = { reads: heard, forced: new Map() };
  for (const { of } of events) ownBits(executor.operand(of));
  executor.watched = undefined;
  for (const signal of heard.values()) missing.delete(signal);
  if (missing.size > 0)
    executor.warn(
      `The block reads ${listed([...missing].map(({ name }) => name))} but does not wait for a change there. It is taken as @*, as its hardware would behave.`,
    );
}
