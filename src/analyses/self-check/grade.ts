import type { Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Analysis } from '../analysis.ts';
import { allHold, type CheckOptions, checkSetupFor, type FaultVerdict, type Truth } from './check.ts';
import { Testbench, type Witness } from './testbench.ts';

export const DEFAULT_LIMIT = 200_000;
const FAULTS_PER_PAUSE = 32;

export interface GradeOptions extends CheckOptions {
  /** What `check` found with the same options: the first iteration. */
  readonly singles: readonly FaultVerdict[];
  readonly multiplicity: number;
  /** The most multiple faults to classify. */
  readonly limit?: number;
}

export type Grade = 'secure' | 'insecure' | 'unknown';

/** What comes of a fault when it is the first to occur. */
export interface FaultGrade {
  readonly grade: Grade;
  /** Where it is insecure: the fewest faults that corrupt data, itself first. Their number is its critical multiplicity. */
  readonly sequence?: readonly Fault[];
  readonly corruption?: Witness;
}

/** The faults of one multiplicity by class, and the bounds after them on the share of single faults that are secure. */
export interface Iteration extends Readonly<Record<Grade | 'undecided', number>> {
  readonly multiplicity: number;
  readonly optimistic: number;
  readonly pessimistic: number;
}

export interface Grading {
  readonly stronglyFaultSecure: Truth;
  /** In the order of `singles`. */
  readonly faults: readonly FaultGrade[];
  readonly iterations: readonly Iteration[];
  /** Whether the limit cut the last iteration short. */
  readonly cutShort: boolean;
}

/** Faults that neither corrupt data nor raise an alarm: for each that may come first, an order in which none shows. */
type Latent = Map<number, readonly number[]>;

type Outcome = Witness | 'secure' | 'unknown' | 'undecided';

const classOf = (outcome: Outcome): Grade | 'undecided' => (typeof outcome === 'string' ? outcome : 'insecure');

function outcomeOf({ secure, selfTesting, corruption }: FaultVerdict): Outcome {
  return corruption ?? (secure === null || selfTesting === null ? 'undecided' : selfTesting ? 'secure' : 'unknown');
}

function* classify(bench: Testbench, fault: Fault, budget: number): Generator<undefined, Outcome> {
  bench.inject(fault);
  const corruption = yield* bench.corruption(budget);
  if (corruption !== 'none') return corruption;
  const alarm = yield* bench.alarm(budget);
  return alarm === 'none' ? 'unknown' : alarm === 'undecided' ? alarm : 'secure';
}

/** Grades strong fault secureness after Hellebrand and Wunderlich, section 4.2. */
export function* grade(netlist: Netlist, options: GradeOptions): Analysis<Iteration, Grading> {
  const { core, code, inputCode, budget } = checkSetupFor(netlist, options);
  const faults = options.singles.map(({ fault }) => fault);
  const critical = new Map<number, FaultGrade>();
  /** First faults behind which something was left undecided or untried. */
  const unfinished = new Set<number>();
  const iterations: Iteration[] = [];
  let left = options.limit ?? DEFAULT_LIMIT;
  let cutShort = false;
  let grades: FaultGrade[] = [];
  let latent: Latent[] = [];

  for (let multiplicity = 1; multiplicity <= options.multiplicity && !cutShort; multiplicity++) {
    // Both by the sorted members, for a multiple fault is the same in whatever order it arose.
    const outcomes = new Map<string, Outcome>();
    const next = new Map<string, Latent>();
    const note = (key: string, outcome: Outcome, order: readonly number[]): void => {
      const [first] = order;
      outcomes.set(key, outcome);
      if (outcome === 'undecided') unfinished.add(first);
      else if (outcome === 'unknown') next.set(key, (next.get(key) ?? new Map()).set(first, order));
      else if (outcome !== 'secure' && !critical.has(first))
        critical.set(first, { grade: 'insecure', sequence: order.map((i) => faults[i]), corruption: outcome });
    };
    if (multiplicity === 1) for (const [i, single] of options.singles.entries()) note(`${i}`, outcomeOf(single), [i]);
    for (const [done, orders] of latent.entries()) {
      const [members] = orders.values();
      const present = members.map((i) => faults[i]);
      let bench: Testbench | undefined;
      for (let i = 0; i < faults.length && !cutShort; i++) {
        if (i % FAULTS_PER_PAUSE === 0)
          yield { progress: done / latent.length, stage: `${multiplicity} faults at once` };
        // A line that is stuck stays as it is.
        if (present.some(({ node, pin }) => node === faults[i].node && pin === faults[i].pin)) continue;
        const key = [...members, i].sort((a, b) => a - b).join();
        cutShort = !outcomes.has(key) && left-- <= 0;
        if (cutShort) break;
        bench ??= new Testbench(core, code, inputCode, present);
        const outcome = outcomes.get(key) ?? (yield* classify(bench, faults[i], budget));
        for (const order of orders.values()) note(key, outcome, [...order, i]);
      }
      if (cutShort) for (const first of orders.keys()) unfinished.add(first);
    }
    latent = [...next.values()];
    const open = new Set([...unfinished, ...latent.flatMap((orders) => [...orders.keys()])]);
    grades = faults.map((_, i) => critical.get(i) ?? { grade: open.has(i) ? 'unknown' : 'secure' });
    const counts = { secure: 0, insecure: 0, unknown: 0, undecided: 0 };
    for (const outcome of outcomes.values()) counts[classOf(outcome)]++;
    const shareBut = (...kinds: Grade[]): number =>
      1 - grades.filter((each) => kinds.includes(each.grade)).length / Math.max(1, faults.length);
    const bounds = { optimistic: shareBut('insecure'), pessimistic: shareBut('insecure', 'unknown') };
    iterations.push({ multiplicity, ...counts, ...bounds });
    yield { chunk: iterations[multiplicity - 1] };
    if (grades.every((each) => each.grade !== 'unknown')) break;
  }
  const truths = grades.map((each) => (each.grade === 'unknown' ? null : each.grade === 'secure'));
  return { stronglyFaultSecure: allHold(truths), faults: grades, iterations, cutShort };
}
