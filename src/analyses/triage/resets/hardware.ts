/**
 * Which flip-flops to reset. Starting one more at 0 only takes assignments away, so a set that suffices stays
 * sufficient as it grows, and one that fails fails when it shrinks. This file finds what the hardware needs, so that no
 * watched net is a real X; simulator.ts finds what three-valued logic needs, so that none is X at all.
 */

import { having, signOf, variableOf } from '../../../base/literal.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import type { Run } from '../../../circuit/run.ts';
import { withResets } from '../../../circuit/run.ts';
import { namedEntry, X } from '../../../circuit/test.ts';
import { isFex, NetClass } from '../../../logic/values/classes.ts';
import { type AigLiteral, wordOf } from '../../../solvers/aig/aig.ts';
import { VARIES } from '../../../solvers/aig/constants.ts';
import { Follower } from '../follow/follower.ts';
import { LANES } from '../follow/lanes.ts';
import { FRAMES_PER_PAUSE } from '../follow/walker.ts';
import { isStruck, type Question, settled, watchedClass } from '../survey.ts';
import type { Watch } from '../watch.ts';

/** Flip-flops by index; or that no set will do; or that the budget ran out first. */
export type Resets = readonly number[] | 'none' | 'undecided';

/** Steps that the search may still take. */
export interface Allowance {
  left: number;
}

/** The user's flip-flops that start unknown in some test. */
export function resettable({ flipFlops }: Netlist, { starts }: Run): number[] {
  return [...flipFlops.names.keys()].filter((i) => starts.some(({ init = flipFlops.initial }) => init[i] >= X));
}

/** Where flip-flops start with one named unknown, resetting one of them parts it from the others, and may make an X. */
export const sharesUnknowns = ({ starts }: Run): boolean =>
  starts.some(({ init }) => init?.some((entry) => entry >= namedEntry(0)));

type Outcome = 'clean' | 'real' | 'undecided';

/** Follows a run while an X may still show. A real X ends it, unless `mender` can deal with it. */
function* follow(follower: Follower, { watches, from }: Question, mender?: Mender): Generator<undefined, Outcome> {
  const { walker, exact, netlist } = follower;
  while (!walker.isDone) {
    yield* follower.advance();
    const isMixed = (watch: Watch): boolean => exact.literalOf(watch.net) > 1 && isStruck(walker, watch);
    const struck = walker.frame < from ? [] : watches.filter(isMixed);
    const seen = struck.length > 0 ? yield* settled(follower, struck, true) : [];
    const real = seen.filter((watch) => watchedClass(follower, watch) === NetClass.Rex);
    const outcome = real.length === 0 ? 'clean' : mender ? yield* mender.mend(real) : 'real';
    if (outcome !== 'clean') return outcome;
    if (seen.some((watch) => watchedClass(follower, watch) === NetClass.Pex && !isFex(follower.classOf(watch.net))))
      return 'undecided';
    if (walker.frame % FRAMES_PER_PAUSE > 0) continue;
    if (walker.isSealed && netlist.flipFlops.state.every((_, i) => exact.stateLiteralOf(i) < 2)) break;
    yield;
  }
  return 'clean';
}

/**
 * Gathers a sufficient set in one pass. At each real X it chooses flip-flops that make it constant, puts 0 for their
 * unknowns into the state, and goes on as if they had been reset from the start.
 */
class Mender {
  /**
   * By chosen flip-flop, the others that were 1 in an assignment that needed it. If none of those is chosen in the end,
   * it is indispensable. Without a list nothing is known.
   */
  readonly chosen = new Map<number, readonly number[] | undefined>();

  constructor(private readonly follower: Follower) {}

  *mend(real: Watch[]): Generator<undefined, Outcome> {
    for (const watch of real) {
      const outcome = yield* this.mendOne(watch);
      if (outcome !== 'clean') return outcome;
    }
    this.follower.functions.assumeZero(this.isChosen);
    return 'clean';
  }

  /** The user's flip-flop whose first value an input of the AIG is, or -1. */
  private flipFlopOf(input: number): number {
    const { netlist, functions } = this.follower;
    const source = functions.sourceOf(input);
    const flipFlop = netlist.op[source] === Op.State ? flipFlopOfNode(netlist)[source] : -1;
    return flipFlop < netlist.flipFlops.names.length ? flipFlop : -1;
  }

  private readonly isChosen = (input: number): boolean => this.chosen.has(this.flipFlopOf(input));

  private *mendOne({ net, when }: Watch): Generator<undefined, Outcome> {
    const { functions } = this.follower;
    const roots = [functions.of(net), ...when.map((part) => having(functions.of(part.net), part.value))];
    if (!roots.every((root) => functions.isExact(root))) return 'undecided';
    const rest = yield* functions.verdicts(functions.cofactors(roots, (input) => this.flipFlopOf(input) >= 0));
    // With everything reset, either the net is constant, or a condition fails. That one must become constant.
    const goal = rest.findIndex((verdict, i) => verdict < (i === 0 ? VARIES : 1));
    if (goal < 0) return rest.every((verdict) => verdict <= VARIES) ? 'real' : 'undecided';
    const isSure = roots.slice(1).every((condition) => condition === 1);
    for (let wrong = roots[goal] ^ rest[goal]; ; ) {
      [wrong] = functions.cofactors([wrong], this.isChosen);
      const singles = this.singlesOf(wrong);
      for (const flipFlop of singles) this.chosen.set(flipFlop, isSure ? [] : undefined);
      if (singles.length > 0) continue;
      const witness = wrong === 0 ? 'unsat' : yield* functions.satisfy(wrong);
      if (typeof witness === 'string') return witness === 'unsat' ? 'clean' : 'undecided';
      const [flipFlop, ...others] = this.fewestOnes(wrong, witness);
      this.chosen.set(flipFlop, isSure ? others : undefined);
      yield;
    }
  }

  /** The flip-flops that make `wrong` 1 when they alone start at 1. */
  private singlesOf(wrong: AigLiteral): number[] {
    const { aig } = this.follower.functions;
    const cone = aig.cone([wrong]);
    const inputs = cone.filter((node) => aig.isInput(node) && this.flipFlopOf(node) >= 0);
    const words = new Int32Array(variableOf(wrong) + 1);
    const singles: number[] = [];
    for (let first = 0; first < inputs.length; first += LANES) {
      const batch = inputs.subarray(first, first + LANES);
      for (const [lane, input] of batch.entries()) words[input] = 1 << lane;
      aig.simulate(words, cone);
      for (const [lane, input] of batch.entries()) {
        if ((wordOf(words, wrong) >> lane) & 1) singles.push(this.flipFlopOf(input));
        words[input] = 0;
      }
    }
    return singles;
  }

  /** The flip-flops that are 1 in `witness`, without those that may as well be 0. */
  private fewestOnes(wrong: AigLiteral, witness: readonly AigLiteral[]): number[] {
    const { aig } = this.follower.functions;
    const cone = aig.cone([wrong]);
    const words = new Int32Array(aig.size);
    const ones = witness.filter((literal) => signOf(literal) === 0).map((literal) => variableOf(literal));
    for (const input of ones) words[input] = -1;
    const needed = ones.filter((input) => {
      if (this.flipFlopOf(input) < 0) return false;
      words[input] = 0;
      aig.simulate(words, cone);
      words[input] = ~wordOf(words, wrong);
      return words[input] !== 0;
    });
    return needed.map((input) => this.flipFlopOf(input));
  }
}

/** An irredundant set of flip-flops that, started at 0, leave no watched net a real X. */
export function* hardwareResets(
  netlist: Netlist,
  question: Question,
  allowance: Allowance,
): Generator<undefined, Resets> {
  const { run } = question;
  const follower = new Follower(netlist, run, question);
  function* outcomeWith(resets: readonly number[]): Generator<undefined, Outcome> {
    if (allowance.left < 0) return 'undecided';
    const trial = new Follower(netlist, withResets(netlist, run, resets), question, follower.exact);
    const outcome = yield* follow(trial, question);
    allowance.left -= trial.work + trial.walker.ternary.work;
    return outcome;
  }
  const mender = new Mender(follower);
  // In one pass an unknown and its flip-flop must be one and the same.
  const isPlain = run.starts.length === 1 && !sharesUnknowns(run);
  const mended = isPlain ? yield* follow(follower, question, mender) : 'undecided';
  let resets = mended === 'clean' ? [...mender.chosen.keys()] : resettable(netlist, run);
  const outcome = mended === 'undecided' ? yield* outcomeWith(resets) : mended;
  if (outcome !== 'clean') return outcome === 'real' ? 'none' : 'undecided';
  const chosen = new Set(resets);
  const isNeeded = (flipFlop: number): boolean =>
    mender.chosen.get(flipFlop)?.every((other) => !chosen.has(other)) === true;
  // Try to drop all that are in doubt together, and then by halves.
  const doubtful = [resets.filter((flipFlop) => !isNeeded(flipFlop))];
  for (let some = doubtful.pop(); some?.length; some = doubtful.pop()) {
    const dropped = new Set(some);
    const rest = resets.filter((flipFlop) => !dropped.has(flipFlop));
    const without = yield* outcomeWith(rest);
    if (without === 'clean' && sharesUnknowns(run)) doubtful.splice(0, Infinity, rest);
    if (without === 'clean') resets = rest;
    else if (some.length > 1 && allowance.left >= 0)
      doubtful.push(some.slice(0, some.length >> 1), some.slice(some.length >> 1));
    else if (without === 'undecided' || some.length > 1) return 'undecided';
  }
  return resets.sort((a, b) => a - b);
}
