// What a block with edges becomes: flip-flops with their asynchronous controls, and the write ports of memories.
import { quoted } from '../../../../base/errors.ts';
import type { StoredBit } from '../../../../elaborate/words/emitter.ts';
import { FourStateGates } from '../../../../elaborate/words/four-state.ts';
import { type Bit, floats, isLevel, level, ONE, Unknown, type Word, ZERO } from '../../../../elaborate/words/gates.ts';
import { type Guarded, NEVER } from '../../../../elaborate/words/guarded.ts';
import { ownBits } from '../../expressions/context.ts';
import { isSelect, partOf, type Slot, slotsOf } from '../../expressions/parts.ts';
import { Signal } from '../../expressions/signal.ts';
import { type Held, keyOf } from '../../expressions/state.ts';
import type { Event, Statement, Term } from '../../syntax/tree.ts';
import type { Executor, MemoryPort } from '../executor.ts';
import { type Edge, LoadChecker } from './loads.ts';
import { initialOf, type Lowered, runBody } from './outcome.ts';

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
  const name = slot?.signal.nameOf(slot.offset).slice(executor.frame.path.length) ?? '';
  return {
    active: rises ? bit : executor.gates.not(bit),
    name,
    key: slot && keyOf(slot.signal, slot.offset),
    level: rises,
  };
}

/**
 * Of several edges, the clock is the one that the body does not test. The body is run once with each of the others
 * active, which gives what that one loads, and once with none active, which gives what the clock captures.
 */
export function clocked(executor: Executor, body: Statement, events: readonly Event[], line: number): Lowered {
  const { emitter, gates } = executor;
  const edges = events.map(({ of, edge }) => edgeOf(executor, of, edge === 'posedge'));
  const ports: MemoryPort[] | undefined = edges.length === 1 ? [] : undefined;
  const free = runBody(executor, body, 'clocked', new Map(), ports);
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
      'Of the edges that this block waits for, one must be the clock, and an "if" must test each of the others, as in "always @(posedge clk or posedge rst) if (rst) … else …".',
    );
  const clock = clocks[0].active;
  const forced = new Map<number, Bit>();
  const loaded = loads.map((edge) => {
    const { assigned } = runBody(executor, body, 'clocked', new Map(forced).set(edge.key ?? 0, level(edge.level)));
    const checker = new LoadChecker(executor, body, free, { edge, clock: clocks[0], earlier: new Map(forced) });
    forced.set(edge.key ?? 0, level(!edge.level));
    return { assigned, checker };
  });
  // Just after its edge, the clock has the level that the edge leads to.
  const { key: clockKey = -1, level: clockLevel } = clocks[0];
  forced.set(clockKey, level(clockLevel));
  if (free.reads.has(clockKey)) ports?.splice(0);
  // At the clock's edge a simulator runs the whole block, whose `if` decides what an X on a reset means.
  const isTwin = gates instanceof FourStateGates;
  const asserted = loads.map(({ active }) => (isTwin ? gates.decide('edge', line, () => active) : active));
  const running =
    (loads.length > 0 && !isTwin) || free.reads.has(clockKey)
      ? runBody(executor, body, 'clocked', forced, ports)
      : free;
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
  running.timeline.keepReadsOf(() => [
    ...[...running.assigned.values()].flatMap(({ data, enable }) => [data, enable]),
    ...(ports ?? []).flatMap(({ address }) => address),
  ]);
  executor.clockedBlocks.push({ clock, timeline: running.timeline });
  const shared = new SharedGates(executor);
  const add = (net: number, slot: Held): void => {
    const key = keyOf(slot.signal, slot.offset);
    const { data, enable } = running.assigned.get(key) ?? NEVER;
    const [resets, sets, enables, earlier]: Bit[][] = [[], [], [enable], []];
    for (const [at, active] of asserted.entries()) {
      const given = loaded[at].assigned.get(key) ?? NEVER;
      const load = given.data === net ? NEVER : given;
      if (floats(load.data))
        executor.fail(`An asynchronous reset of ${quoted(slot.signal.name)} to z is not supported.`);
      const isFixed = isLevel(load.enable) && (isLevel(load.data) || load.data instanceof Unknown);
      if (!isFixed && !isTwin) loaded[at].checker.check(slot, load);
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
  const writeOf = ({ signal, offset }: Slot): Guarded & { clock: Bit } => {
    const { data, enable } = running.assigned.get(keyOf(signal, offset)) ?? NEVER;
    return { data, enable, clock };
  };
  return { outcome: free, add, writeOf: loads.length === 0 ? writeOf : undefined };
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

  private once(kind: string, of: Word, make: () => Bit): Bit {
    const { numbers, made } = this;
    for (const bit of of) if (!numbers.has(bit)) numbers.set(bit, numbers.size);
    const key = `${kind} ${of.map((bit) => numbers.get(bit))}`;
    if (!made.has(key)) made.set(key, make());
    return made.get(key) as Bit;
  }
}
