// What `always` and `initial` blocks become: gates, latches, flip-flops, ports of memories and first values.
import { quoted } from '../../../base/errors.ts';
import { listed } from '../../../base/wording.ts';
import { NO_NET } from '../../../circuit/structure.ts';
import type { StoredBit } from '../../../elaborate/words/emitter.ts';
import { FourStateGates } from '../../../elaborate/words/four-state.ts';
import { type Bit, floats, isLevel, level, ONE, type Word, ZERO } from '../../../elaborate/words/gates.ts';
import { Chooser, type Guarded, NEVER, Splitter } from '../../../elaborate/words/guarded.ts';
import { ownBits } from '../expressions/context.ts';
import { isSelect, partOf, type Slot, slotsOf } from '../expressions/parts.ts';
import { Driver, Signal } from '../expressions/signal.ts';
import { type Held, keyOf } from '../expressions/state.ts';
import type { Event, Process, Statement, Term } from '../syntax/tree.ts';
import type { Executor, MemoryPort } from './executor.ts';
import { onceAwake } from './twin.ts';

/** What one run of a process's body comes to. */
interface Outcome {
  /** By the key of a blocking assignment. */
  readonly assigned: Map<number, Held & { isBlocking: boolean }>;
  /** The bits whose old values it read, in order. */
  readonly reads: Map<number, Signal>;
}

function runBody(
  executor: Executor,
  body: Statement,
  isStarting: boolean,
  forced: ReadonlyMap<number, Bit> = new Map(),
  ports?: MemoryPort[],
): Outcome {
  return executor.afresh(isStarting, () => {
    const reads = new Map<number, Signal>();
    Object.assign(executor, { watched: { reads, forced }, ports, isLate: false });
    const forks = executor.gates instanceof FourStateGates ? executor.gates.forks : [];
    const { length } = forks;
    executor.run(body);
    // The branches of a twin are those of the run in which nothing is taken for granted.
    if (forced.size > 0) forks.length = length;
    executor.ports = undefined;
    const { held } = executor.state;
    const assigned: Outcome['assigned'] = new Map();
    for (const [key, bit] of held) if (key >= 0) assigned.set(key, { ...bit, isBlocking: true });
    // A nonblocking assignment takes effect last.
    for (const [key, late] of held) {
      if (key >= 0) continue;
      const own = keyOf(late.signal, late.offset);
      const [early, sure] = [assigned.get(own), { data: late.data, enable: ONE }];
      const chooser = new Chooser(executor.gates, late.enable);
      const both =
        early && late.enable !== ONE ? { data: chooser.data(early, sure), enable: chooser.enable(early, sure) } : {};
      assigned.set(own, { ...late, ...both, isBlocking: false });
    }
    return { assigned, reads };
  });
}

export function addInitial(executor: Executor, { body }: Process): void {
  for (const { signal, offset, data, enable } of runBody(executor, body, true).assigned.values())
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
    executor.fail('An always block must wait either for edges or for levels, not for both.');
  if (edges.some(({ edge }) => edge === 'edge'))
    executor.fail('A flip-flop on both edges of its clock is not supported.');
  const { unit } = executor.frame;
  const { outcome, add } =
    edges.length > 0 ? clocked(executor, body, edges, line) : unclocked(executor, body, events, line, startsAtOnce);
  const bits = [...outcome.assigned.values()].filter(({ signal }) => !signal.isLocal);
  const commit = (bit: Held): void => {
    const { signal, offset } = bit;
    executor.moveTo(line);
    if (signal.drivers?.[offset] === Driver.Process)
      executor.fail(
        `${quoted(signal.nameOf(offset))} is assigned in another always block too, which no hardware can do.`,
      );
    signal.markDriven(offset, Driver.Process);
    add(signal.net(offset), bit);
  };
  // A target is assigned from right to left, and its flip-flops are listed from left to right.
  for (const bit of edges.length > 0 || bits.some(({ enable }) => enable !== ONE) ? bits.reverse() : bits)
    if (!bit.signal.isScratch || !bit.isBlocking) commit(bit);
    else
      unit?.afterwards.push(() => {
        if (bit.signal.usedNet(bit.offset) !== NO_NET) commit(bit);
      });
}

interface Lowered {
  readonly outcome: Outcome;
  add(net: number, bit: Held): void;
}

function initialOf({ hints }: Executor, net: number, { signal, offset }: Slot): number | undefined {
  const initial = signal.initial?.[offset] ?? 2;
  return initial < 2 ? initial : hints.get(net);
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
  const outcome = runBody(executor, body, false);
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

/** An edge in a block's list. `active` rises with it. */
interface Edge {
  readonly active: Bit;
  /** The bit that has the edge, and the level that it goes to, unless the edge is that of an expression. */
  readonly key?: number;
  readonly level: boolean;
}

function edgeOf(executor: Executor, term: Term, rises: boolean): Edge {
  if (typeof term === 'object' && term.kind === 'operator' && term.sign === '~')
    return edgeOf(executor, term.of[0], !rises);
  if (
    typeof term === 'object' &&
    term.kind === 'operator' &&
    term.sign === '!' &&
    executor.operand(term.of[0]).width === 1
  )
    return edgeOf(executor, term.of[0], !rises);
  const [bit] = ownBits(executor.operand(term));
  const part = typeof term === 'string' || isSelect(term) ? partOf(executor, term) : undefined;
  const [slot] =
    part?.whole instanceof Signal && typeof bit === 'number' ? slotsOf(executor, [{ ...part, whole: part.whole }]) : [];
  return { active: rises ? bit : executor.gates.not(bit), key: slot && keyOf(slot.signal, slot.offset), level: rises };
}

/**
 * Of several edges, the clock is the one that the body does not test. The body is run once with each of the others
 * active, which gives what that one loads, and once with none active, which gives what the clock captures.
 */
function clocked(executor: Executor, body: Statement, events: readonly Event[], line: number): Lowered {
  const { emitter, gates } = executor;
  const edges = events.map(({ of, edge }) => edgeOf(executor, of, edge === 'posedge'));
  const ports: MemoryPort[] | undefined = edges.length === 1 ? [] : undefined;
  const free = runBody(executor, body, false, new Map(), ports);
  executor.moveTo(line);
  // An edge of a constant never comes, and the body has folded its test away.
  const moving = edges.length > 1 ? edges.filter(({ active }) => !isLevel(active)) : edges;
  const order = moving.length > 1 ? [...free.reads.keys()] : [];
  const loads = moving.filter(({ key }) => key !== undefined && order.includes(key));
  loads.sort((a, b) => order.indexOf(a.key ?? 0) - order.indexOf(b.key ?? 0));
  // Some write `else if (clk)` after the resets, so where all edges are tested the last is the clock.
  if (loads.length === moving.length) loads.pop();
  const clocks = moving.filter((edge) => !loads.includes(edge));
  if (clocks.length !== 1 || new Set(moving.map(({ key }) => key)).size < moving.length)
    executor.fail(
      'Of the edges that this block waits for, one must be the clock, and an "if" must test each of the others.',
    );
  const clock = clocks[0].active;
  const forced = new Map<number, Bit>();
  const loaded = loads.map((edge) => {
    const outcome = runBody(executor, body, false, new Map(forced).set(edge.key ?? 0, level(edge.level)));
    forced.set(edge.key ?? 0, level(!edge.level));
    return outcome;
  });
  // Just after its edge, the clock has the level that the edge leads to.
  const { key: clockKey = -1, level: clockLevel } = clocks[0];
  forced.set(clockKey, level(clockLevel));
  if (free.reads.has(clockKey)) ports?.splice(0);
  // At the clock's edge a simulator runs the whole block, whose `if` decides what an X on a reset means.
  const isTwin = gates instanceof FourStateGates;
  const asserted = loads.map(({ active }) => (isTwin ? gates.decide('edge', line, () => active) : active));
  const running =
    (loads.length > 0 && !isTwin) || free.reads.has(clockKey) ? runBody(executor, body, false, forced, ports) : free;
  for (const { memory, address, word } of ports ?? []) {
    const bits = Array.from(
      { length: memory.width },
      (_, at): Guarded => running.assigned.get(keyOf(word, at)) ?? NEVER,
    );
    memory.writes.push({
      address,
      data: bits.map(({ data }) => data),
      enable: bits.map(({ enable }) => enable),
      clock,
    });
  }
  const shared = new SharedGates(executor);
  const add = (net: number, slot: Held): void => {
    const key = keyOf(slot.signal, slot.offset);
    const { data, enable } = running.assigned.get(key) ?? NEVER;
    const [resets, sets, enables, earlier]: Bit[][] = [[], [], [enable], []];
    for (const [at, active] of asserted.entries()) {
      const load = loaded[at].assigned.get(key) ?? NEVER;
      if (floats(load.data))
        executor.fail(`An asynchronous reset of ${quoted(slot.signal.name)} to z is not supported.`);
      if (!isLevel(load.data) && !shared.dependsOn(slot, loads[at].active))
        executor.fail(
          `${quoted(slot.signal.name)} is assigned outside the test of the reset, and so on the reset's edge too. Give it a block of its own.`,
        );
      resets.push(shared.and([active, load.enable, gates.not(load.data), ...earlier]));
      sets.push(shared.and([active, load.enable, load.data, ...earlier]));
      if (load.enable !== ONE) enables.push(shared.not(active));
      // A reset wins over a set by itself.
      if (load.enable !== ONE || load.data !== ZERO) earlier.push(shared.not(active));
    }
    const controls = { enable: shared.and(enables), reset: shared.or(resets), set: shared.or(sets) };
    const bit: StoredBit = { data, clock, ...controls, initial: initialOf(executor, net, slot) };
    emitter.store(net, bit);
  };
  return { outcome: free, add };
}

/** Makes each gate once, so that the bits of a register share their controls. */
class SharedGates {
  private readonly numbers = new Map<Bit, number>();
  private readonly made = new Map<string, Bit>();

  constructor(private readonly executor: Executor) {}

  and(of: Word): Bit {
    return this.once('and', of, () => this.executor.gates.and(of));
  }

  or(of: Word): Bit {
    return this.once('or', of, () => this.executor.gates.or(of));
  }

  not(bit: Bit): Bit {
    return this.once('not', [bit], () => this.executor.gates.not(bit));
  }

  /** Whether a guarded value reads the net that `edge` is, or is the inverse of. */
  dependsOn({ data, enable }: Guarded, edge: Bit): boolean {
    const cone = new Set([data, enable]);
    for (const bit of cone) if (typeof bit !== 'number') for (const operand of bit.of) cone.add(operand);
    this.executor.gates.budget.spend(cone.size);
    return cone.has(typeof edge === 'number' ? edge : edge.of[0]);
  }

  private once(kind: string, of: Word, make: () => Bit): Bit {
    const { numbers, made } = this;
    for (const bit of of) if (!numbers.has(bit)) numbers.set(bit, numbers.size);
    const key = `${kind} ${of.map((bit) => numbers.get(bit))}`;
    if (!made.has(key)) made.set(key, make());
    return made.get(key) as Bit;
  }
}
