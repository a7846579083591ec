/**
 * Fits a stub to a run (see `circuit/memories.ts`). `touches` finds the addresses that the run reads and writes, and this
 * file chooses the words to keep. Where addresses are unknown too often to keep them all, `doubts` holds the engines'
 * verdicts to `true-runs`.
 */
import { InputError } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { Access, LargeMemory, Memories } from '../../circuit/memories.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Run, readFrame, unknownNamesOf } from '../../circuit/run.ts';
import { TestBinder } from '../../circuit/test.ts';
import { startingBit } from '../../elaborate/memories/contents.ts';
import { type Plan, spliced, type WordPlace } from '../../elaborate/memories/splice.ts';
import type { WordPlan } from '../../elaborate/memories/words.ts';
import { accessKey, type Starter, type Touches, touchesOf, type WideAccess } from './touches.ts';
import { TrueRuns } from './true-runs.ts';

export interface FitOptions {
  /** The words that the run's tests start one by one. */
  readonly listed?: readonly WordPlace[];
  /** How many accesses at unknown addresses one memory follows exactly. */
  readonly mostTagged?: number;
}

const MOST_TAGGED = 64;
/** Where they would not suffice anyway, fewer are kept, for each costs work in every later frame. */
const SHARE_WHEN_SHORT = 1 / 32;
/** A read at an unknown address needs all the words that the file gives. These many bits are worth keeping for it. */
const MOST_GIVEN_BITS = { idle: 2 ** 13, used: 2 ** 17, rom: LIMITS.memoryBits };

const isCheapRom = ({ isRom, contents, width }: LargeMemory): boolean =>
  isRom && contents.words.size * width <= MOST_GIVEN_BITS.rom;

const ascending = (numbers: Iterable<number>): number[] => [...new Set(numbers)].sort((a, b) => a - b);

const listedIn = (listed: readonly WordPlace[], memory: number): number[] =>
  listed.flatMap(([index, address]) => (index === memory ? address : []));

/** A stub with flip-flops for just the `listed` words, to read tests with. Such tests fit every netlist with that list. */
export function withListedWords(stub: Netlist, listed: readonly WordPlace[]): Netlist {
  const words = (stub.memories as Memories).list.map((_, index) => ({
    addresses: ascending(listedIn(listed, index)),
    tagged: [],
  }));
  return listed.length > 0 ? spliced(stub, { words, listed, fit: undefined }) : stub;
}

/** The words that a netlist for `run` should keep. It yields its progress. */
export function* planFor(stub: Netlist, run: Run, options: FitOptions = {}): Generator<number, Plan> {
  const { listed = [], mostTagged = MOST_TAGGED } = options;
  const { list } = stub.memories as Memories;
  const touches = yield* touchesOf(stub, run, starterOf(stub, listed));
  const isShort = touches.some((one, index) => neededOf(one).length > mostTagged && !isCheapRom(list[index]));
  if (isShort) yield* guessAddresses(withListedWords(stub, listed), stub, run, touches, mostTagged);
  const chosen = list.map((memory, index) => choose(memory, touches[index], listedIn(listed, index), mostTagged));
  const isExact = (index: number): boolean => chosen[index].isExact;
  const isPartial =
    isShort || touches.some((one, index) => !isExact(index) && neededOf(one).length > chosen[index].tagged.length);
  const words = chosen.map(({ addresses, tagged }) => ({ addresses, tagged }));
  return { words, listed, fit: isPartial ? 'partial' : list.every((_, index) => isExact(index)) ? 'exact' : 'outputs' };
}

function starterOf({ memories }: Netlist, listed: readonly WordPlace[]): Starter {
  const { list, given } = memories as Memories;
  const starts = list.map(() => new Map<number, number>());
  let next = given;
  for (const [index, address] of listed) {
    starts[index].set(address, next);
    next += list[index].width;
  }
  return (index, address, bit) => {
    const start = starts[index].get(address);
    return start === undefined ? list[index].fills[startingBit(list[index].contents, address, bit)] : start + bit;
  };
}

/** The wide accesses that matter beyond their own frame. A write after the last such read matters to kept words alone. */
const neededOf = ({ wide, lastWideRead }: Touches): WideAccess[] =>
  [...wide.values()].filter(({ kind, frame }) => kind !== 'idle' && frame <= lastWideRead);

/**
 * An address that is X in three values may be a false X. Where all true runs agree on one, its word is kept, and the access
 * gets no tagged word. Should the guess be wrong, the read is in doubt, so no verdict rests on it.
 */
function* guessAddresses(
  netlist: Netlist,
  stub: Netlist,
  run: Run,
  touches: readonly Touches[],
  most: number,
): Generator<number, void> {
  const row = new Int32Array(run.width);
  const [varying, steady] = [0, 1].map(() => touches.map(() => new Set<string>()));
  const [accesses, inStub] = [netlist, stub].map(({ memories }) =>
    (memories as Memories).list.map(({ reads, writes }): Access[] => [...reads, ...writes]),
  );
  for (const [test, { frame: first, init }] of run.starts.entries()) {
    const binder = new TestBinder(netlist, { init, names: unknownNamesOf(run) });
    const runs = new TrueRuns(netlist, binder);
    for (let frame = first; frame < (run.starts[test + 1]?.frame ?? run.length); frame++) {
      if (varying.some(({ size }) => size > 2 * most)) break;
      runs.step(binder.frame(readFrame(run, frame, row)));
      for (const [index, { addresses, wide }] of touches.entries())
        for (const [at, access] of accesses[index].entries()) {
          const key = accessKey(frame - first, inStub[index][at].anchor);
          if (access.address.some((node) => runs.differAt(node))) {
            if (wide.has(key)) varying[index].add(key);
          } else if (access.address.length > 0) {
            addresses.add(runs.addressIn(0, access));
            steady[index].add(key);
          }
        }
      yield frame / run.length;
    }
  }
  for (const [index, { wide }] of touches.entries())
    for (const key of steady[index]) if (!varying[index].has(key)) wide.delete(key);
}

function choose(
  memory: LargeMemory,
  touches: Touches,
  listed: readonly number[],
  most: number,
): WordPlan & { isExact: boolean } {
  const { name, first, words, width, contents, isRom, reads } = memory;
  const own = [...touches.addresses, ...listed].filter((address) => address >= first && address < first + words);
  if (new Set(own).size * width > LIMITS.memoryBits)
    throw new InputError(pastLimit(`The run touches more of the memory ${name}`, LIMITS.memoryBits, 'bits'));
  const wanted = [...touches.wide.values()].filter(({ frame }) => frame <= touches.lastWideRead);
  if (wanted.length === 0) return { addresses: ascending(own), tagged: [], isExact: true };
  const needed = neededOf(touches);
  const allowance = needed.length > 0 ? MOST_GIVEN_BITS.used : MOST_GIVEN_BITS.idle;
  if (contents.words.size * width > allowance && !isCheapRom(memory))
    return { addresses: ascending(own), tagged: [], isExact: false };
  const addresses = ascending([...own, ...contents.words.keys()]);
  if (isRom) return { addresses, tagged: [], isExact: contents.fill < 2 || reads.length === 1 };
  const inOrder = (accesses: readonly WideAccess[]): WideAccess[] =>
    accesses.toSorted((a, b) => a.frame - b.frame || a.anchor - b.anchor);
  const tagged = inOrder(wanted.length <= most ? wanted : needed).slice(
    0,
    needed.length <= most ? most : Math.ceil(most * SHARE_WHEN_SHORT),
  );
  return {
    addresses,
    tagged: tagged.map(({ frame, anchor }) => ({ frame, anchor })),
    isExact: tagged.length === wanted.length,
  };
}

/** Makes a function that fits a stub to `run`. It takes `stub` itself, or the same with other nets marked as X sources. */
export function fitterFor(stub: Netlist, run: Run, options?: FitOptions): (stub: Netlist) => Netlist {
  const planning = planFor(stub, run, options);
  let step = planning.next();
  while (!step.done) step = planning.next();
  const plan = step.value;
  return (netlist) => spliced(netlist, plan);
}
