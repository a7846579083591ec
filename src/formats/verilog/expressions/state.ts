import { type Bit, type Gates, isLevel, ONE, type Word, ZERO } from '../../../elaborate/words/gates.ts';
import { Chooser, type Guarded, NEVER } from '../../../elaborate/words/guarded.ts';
import type { Signal } from './signal.ts';

/** What a bit has been given so far, and on which paths. */
export interface Held extends Guarded {
  readonly signal: Signal;
  readonly offset: number;
  /** What reading it gives, once that has been worked out. */
  value?: Bit;
}

/** By key; `undefined` stands for a bit that has been given nothing. */
export type Changes = Map<number, Held | undefined>;

/** Blocking assignments and nonblocking ones are held apart, for only the first are read back. */
export const keyOf = (signal: Signal, offset: number, isBlocking = true): number =>
  isBlocking ? signal.id + offset : -1 - signal.id - offset;

const STEPS_PER_ENTRY = 4;

/** The assignments of a process that is run on symbols. A branch runs in a layer, which is then undone and merged. */
export class State {
  readonly held = new Map<number, Held>();
  /** For each open layer, what its changes replaced. */
  private readonly layers: Changes[] = [];

  constructor(private readonly gates: Gates) {}

  get isConditional(): boolean {
    return this.layers.length > 0;
  }

  set(key: number, held: Held | undefined): void {
    this.gates.budget.spend(STEPS_PER_ENTRY);
    const layer = this.layers[this.layers.length - 1];
    if (layer && !layer.has(key)) layer.set(key, this.held.get(key));
    if (held) this.held.set(key, held);
    else this.held.delete(key);
  }

  /** Drops a local signal, which was made within the present layer. */
  forget(signal: Signal): void {
    for (let key = signal.id; key < signal.id + signal.type.width; key++) {
      this.held.delete(key);
      this.layers.at(-1)?.delete(key);
    }
  }

  enter(): void {
    this.layers.push(new Map());
  }

  /** Undoes the layer, and returns what it had done. */
  leave(): Changes {
    const changes = this.layers.pop() as Changes;
    changes.forEach((before, key) => {
      changes.set(key, this.held.get(key));
      if (before) this.held.set(key, before);
      else this.held.delete(key);
    });
    return changes;
  }

  trial(run: () => void): Changes {
    this.enter();
    run();
    return this.leave();
  }

  apply(changes: Changes): void {
    changes.forEach((held, key) => {
      this.set(key, held);
    });
  }

  /** What a bit holds once its nonblocking assignment has taken effect, which comes after a blocking one. */
  settled(late: Held): Held {
    const [early, sure] = [this.held.get(keyOf(late.signal, late.offset)), { data: late.data, enable: ONE }];
    if (!early || late.enable === ONE) return late;
    const chooser = new Chooser(this.gates, late.enable);
    return {
      signal: late.signal,
      offset: late.offset,
      data: chooser.data(early, sure),
      enable: chooser.enable(early, sure),
    };
  }

  /** Makes `low` the changes of a choice between it and `high`. Of the keys in `low` alone, only `affected` need a gate. */
  merge(select: Bit, low: Changes, high: Changes, affected: Iterable<number> = low.keys()): Changes {
    if (isLevel(select)) return select === ZERO ? low : high;
    const differences = new Map<Signal, Difference[]>();
    const keys = new Set(affected);
    for (const key of high.keys()) keys.add(key);
    this.gates.budget.spend(2 * STEPS_PER_ENTRY * keys.size);
    keys.forEach((key) => {
      const before = this.held.get(key);
      const a = low.has(key) ? low.get(key) : before;
      const b = high.has(key) ? high.get(key) : before;
      const some = a ?? b;
      if (!some || a === b) return;
      const entry = { key, offset: some.offset, low: a ?? NEVER, high: b ?? NEVER };
      differences.get(some.signal)?.push(entry) ?? differences.set(some.signal, [entry]);
    });
    const chooser = new Chooser(this.gates, select);
    differences.forEach((bits, signal) => {
      bits.sort(byOffset);
      const build = (): Word => bits.map((bit) => chooser.data(bit.low, bit.high));
      const data =
        bits.length > 1
          ? this.gates.operator(
              '?:',
              { S: [select], A: bits.map((bit) => bit.low.data), B: bits.map((bit) => bit.high.data) },
              build,
            )
          : build();
      bits.forEach((bit, at) => {
        const enable = chooser.enable(bit.low, bit.high);
        low.set(
          bit.key,
          enable === ZERO ? undefined : { signal, offset: bit.offset, data: data[at], enable, value: undefined },
        );
      });
    });
    return low;
  }
}

/** A bit that the two sides of a choice leave differently. */
interface Difference {
  readonly key: number;
  readonly offset: number;
  readonly low: Guarded;
  readonly high: Guarded;
}

const byOffset = (a: Difference, b: Difference): number => a.offset - b.offset;
