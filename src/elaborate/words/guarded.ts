import { areOpposite, type Bit, type Gate, type Gates, ONE, ZERO } from './gates.ts';

/** A value, and when it applies: what a driver gives while it is on, or a register takes while it is enabled. */
export interface Guarded {
  readonly data: Bit;
  readonly enable: Bit;
}

export const NEVER: Guarded = { data: ZERO, enable: ZERO };

/** Chooses between guarded values by one select. The bits of a word come to share one enable. */
export class Chooser {
  private readonly enables = new Map<Bit, Map<Bit, Bit>>();

  constructor(
    private readonly gates: Gates,
    private readonly select: Bit,
  ) {}

  data(low: Guarded, high: Guarded): Bit {
    if (low.enable === ZERO) return high.data;
    return high.enable === ZERO ? low.data : this.gates.mux(this.select, low.data, high.data);
  }

  enable({ enable: low }: Guarded, { enable: high }: Guarded): Bit {
    if (low === high) return low;
    const { select, enables } = this;
    const byHigh = enables.get(low) ?? new Map<Bit, Bit>();
    if (byHigh.size === 0) enables.set(low, byHigh);
    let enable = byHigh.get(high);
    if (enable === undefined) {
      // After `if (a) … else if (!a) …` nothing is left to keep its value.
      const [whenLow, whenHigh] = [areOpposite(select, low) ? ONE : low, high === select ? ONE : high];
      enable = whenLow === ZERO && whenHigh === ONE ? select : this.gates.mux(select, whenLow, whenHigh);
      byHigh.set(high, enable);
    }
    return enable;
  }
}

/** Takes the choices within a value apart, into when they do not end at a gap and what they give then. */
export class Splitter {
  private readonly choosers = new Map<Bit, Chooser>();

  constructor(private readonly gates: Gates) {}

  /** `mayHoldGap` prunes the search. */
  split(root: Bit, isGap: (bit: Bit) => boolean, mayHoldGap: (gate: Gate) => boolean = () => true): Guarded {
    const done = new Map<Bit, Guarded>();
    for (const pending = [root]; pending.length > 0; ) {
      const bit = pending[pending.length - 1];
      const choice = typeof bit !== 'number' && mayHoldGap(bit) ? bit.choice : undefined;
      const open = choice?.slice(1).find((side) => !done.has(side));
      this.gates.budget.spend(1);
      if (open !== undefined) {
        pending.push(open);
        continue;
      }
      const [low, high] = [choice && done.get(choice[1]), choice && done.get(choice[2])];
      if (!choice || !low || !high || (low.enable === ONE && high.enable === ONE))
        done.set(bit, isGap(bit) ? NEVER : { data: bit, enable: ONE });
      else {
        const chooser = this.choosers.get(choice[0]) ?? new Chooser(this.gates, choice[0]);
        this.choosers.set(choice[0], chooser);
        done.set(bit, { data: chooser.data(low, high), enable: chooser.enable(low, high) });
      }
      pending.pop();
    }
    return done.get(root) as Guarded;
  }
}
