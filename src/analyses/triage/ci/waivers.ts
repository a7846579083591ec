/**
 * Triage as a CI job. A waiver accepts something that is known, so that a run fails only on what is new. This file holds
 * a run to its waivers and drafts them, file.ts reads and writes the file that they live in, and junit.ts reports.
 */
import { busName, groupedNames, isAmong } from '../../../circuit/buses.ts';
import { fits } from '../../../circuit/groups.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { type Run, rewritten } from '../../../circuit/run.ts';
import { SOURCE_PHRASES } from '../../../circuit/sources/wording.ts';
import { X } from '../../../circuit/test.ts';
import { startingState } from '../../../circuit/written.ts';
import { type Analysis, quietly } from '../../analysis.ts';
import { type Echoless, surveyBeside } from '../bench/echo.ts';
import { busOfCause, mergedCauses, sourceBus } from '../causes/merge.ts';
import type { RealCause } from '../causes/real.ts';
import type { Cause, Mismatch, Waiver } from '../report.ts';
import type { Survey, SurveyOptions } from '../survey.ts';

/** Opens the reason of a waiver that nobody has reviewed. */
export const DRAFTED = 'Drafted:';

/** How many new causes are tried as the one from which the others follow. */
const MOST_ROOTS = 4;

const covers = (pattern: string | undefined, name: string): boolean =>
  pattern !== undefined && (fits(pattern, name) || name.startsWith(`${pattern}[`) || isAmong(name, pattern));

/** A run, and all that it takes to survey it. */
export interface Subject {
  readonly netlist: Netlist;
  readonly options: SurveyOptions;
  readonly echoless: Echoless;
}

/** The same with 0 in place of the unknowns that enter on these buses. */
function without({ netlist, options, echoless }: Subject, buses: ReadonlySet<string>): Subject {
  const isGone = (node: number): boolean => buses.has(sourceBus(netlist, node));
  const op = netlist.op.slice();
  for (const { node } of netlist.xSources) if (isGone(node)) op[node] = Op.Zero;
  const [inputs, flipFlops] = [netlist.inputs, netlist.flipFlops.state].map((nodes) =>
    [...nodes.keys()].filter((at) => isGone(nodes[at])),
  );
  const zeroed = (entries: Int32Array, columns: readonly number[]): Int32Array => {
    for (const column of columns) if (entries[column] >= X) entries[column] = 0;
    return entries;
  };
  const [run, ...others] = [options.run, ...echoless].map(
    (given): Run => ({
      ...(inputs.length > 0 ? rewritten(given, given.width, (row) => zeroed(row, inputs)) : given),
      starts: given.starts.map(({ frame, init }) => ({
        frame,
        init: zeroed(Int32Array.from(startingState(netlist, init)), flipFlops),
      })),
    }),
  );
  return {
    netlist: { ...netlist, op, xSources: netlist.xSources.filter(({ node }) => op[node] !== Op.Zero) },
    options: { ...options, run, probes: undefined, thorough: false },
    echoless: others,
  };
}

const surveyOf = ({ netlist, options, echoless }: Subject): Analysis<never, Survey> =>
  quietly(surveyBeside(netlist, options, echoless));

/** Holds one run to its waivers. Each verdict that it gives marks the waivers that gave it as used. */
export class Waivers {
  /** With those that have been drafted. */
  readonly all: Waiver[];
  /** The real causes, the new ones first. */
  causes: readonly RealCause[];
  /** What is left in the run without the unknowns that are waived. */
  private left: Survey;
  private readonly used = new Set<Waiver>();
  /** By the bus of a new cause, that of the one that it follows from. */
  private readonly roots = new Map<string, string>();

  constructor(
    private readonly subject: Subject,
    private readonly found: Survey,
    given: readonly Waiver[],
    private readonly drafts: boolean,
  ) {
    this.all = [...given];
    [this.causes, this.left] = [found.realCauses, found];
  }

  /**
   * A survey looks for causes only as long as that is cheap, so a new one could hide behind a waived one on the same
   * net. Therefore the waived unknowns are taken out, and the run is surveyed again, until nothing waived is left.
   */
  *weigh(): Analysis<never, void> {
    const { netlist } = this.subject;
    const gone = new Set<string>();
    const isWaived = (cause: RealCause): boolean => this.drafts || this.waiversOf(cause).length > 0;
    for (let size = -1; size < gone.size && (size < 0 || this.left.realCauses.every(isWaived)); ) {
      size = gone.size;
      for (const cause of this.causes.filter(isWaived)) gone.add(busOfCause(netlist, cause));
      if (size === gone.size) break;
      yield { stage: 'looking behind the waivers' };
      this.left = yield* surveyOf(without(this.subject, gone));
      this.causes = mergedCauses(netlist, [...this.causes, ...this.left.realCauses]);
    }
    if (this.drafts) for (const cause of this.causes) this.draft(cause);
    const root = yield* this.findRoot();
    const rank = (cause: RealCause): number => {
      const bus = busOfCause(netlist, cause);
      return bus === root ? 0 : this.newNets(cause).length === 0 ? 3 : this.roots.has(bus) ? 2 : 1;
    };
    this.causes = this.causes.toSorted((a, b) => rank(a) - rank(b));
  }

  /** What the report says of a real cause. */
  ofCause(cause: RealCause): Pick<Cause, 'waived' | 'newNets' | 'follows'> {
    const waivers = this.waiversOf(cause);
    const newNets = this.newNets(cause);
    for (const waiver of waivers) this.used.add(waiver);
    if (newNets.length === 0) return { waived: waivers[0].reason };
    const follows = this.roots.get(busOfCause(this.subject.netlist, cause));
    return { newNets: waivers.length > 0 ? groupedNames(newNets) : undefined, follows };
  }

  /** Whether all that is real or undecided on a watch is waived. */
  ofWatch(at: number): boolean {
    const { net } = this.subject.options.watches[at];
    const name = this.subject.netlist.names[net];
    const [first, left] = [this.found.firsts[at], this.left.firsts[at]];
    if ((first.real ?? first.undecided) === undefined) return false;
    const isOpen = (cause: RealCause): boolean => cause.nets.has(net) && this.isNew(cause, name);
    if (this.causes.some(isOpen)) return false;
    // A real X for which no cause was found is as good as undecided.
    const isSettled = first.real !== undefined && (left.real ?? left.undecided) === undefined;
    return isSettled || this.named('undecided', name, 'its X was proved neither real nor false') !== undefined;
  }

  ofMismatch(mismatch: Mismatch): Mismatch {
    if (!mismatch.fails) return mismatch;
    const why = `the dump has ${mismatch.dumped} where xlens has ${mismatch.simulated} (${mismatch.kind})`;
    return { ...mismatch, waived: this.named('mismatch', mismatch.net, why)?.reason };
  }

  /** After all verdicts. A waiver whose cause may only be hidden behind a new one is not called stale. */
  get stale(): Waiver[] {
    const mayHide = this.causes.some((cause) => this.newNets(cause).length > 0);
    return this.all.filter((waiver) => !this.used.has(waiver) && !(mayHide && waiver.cause !== undefined));
  }

  private named(field: 'undecided' | 'mismatch', name: string, why: string): Waiver | undefined {
    let waiver = this.all.find((one) => covers(one[field], name));
    if (!waiver && this.drafts) {
      waiver = { [field]: busName(name), reason: `${DRAFTED} ${why}.` };
      this.all.push(waiver);
    }
    if (waiver) this.used.add(waiver);
    return waiver;
  }

  private waiversOf(cause: RealCause): Waiver[] {
    const bus = busOfCause(this.subject.netlist, cause);
    return this.all.filter((waiver) => covers(waiver.cause, bus));
  }

  private isNew(cause: RealCause, name: string): boolean {
    return !this.waiversOf(cause).some(({ nets }) => nets?.some((pattern) => covers(pattern, name)) ?? true);
  }

  private newNets(cause: RealCause): string[] {
    return namesOf(this.subject.netlist, [...cause.nets.keys()]).filter((name) => this.isNew(cause, name));
  }

  private draft(cause: RealCause): void {
    const nets = [...new Set(this.newNets(cause).map(busName))].sort();
    const [{ kind, cause: detail }] = cause.origins.values();
    const reason = `${DRAFTED} ${detail ?? SOURCE_PHRASES[kind].label}.`;
    if (nets.length > 0) this.all.push({ cause: busOfCause(this.subject.netlist, cause), nets, reason });
  }

  /** One X in the control logic lets many others out. This finds the new cause whose removal takes most of them away. */
  private *findRoot(): Analysis<never, string | undefined> {
    const { netlist } = this.subject;
    const newIn = (causes: readonly RealCause[]): string[] =>
      causes.filter((cause) => this.newNets(cause).length > 0).map((cause) => busOfCause(netlist, cause));
    const all = newIn(this.causes);
    const unwaived = [...this.left.realCauses, ...this.causes].filter((cause) => this.waiversOf(cause).length === 0);
    let best: { root?: string; followers: string[] } = { followers: [] };
    for (const root of [...new Set(newIn(unwaived))].slice(0, MOST_ROOTS)) {
      if (best.followers.length >= all.length - 1) break;
      yield { stage: 'telling new causes from their effects' };
      const remaining = newIn((yield* surveyOf(without(this.subject, new Set([root])))).realCauses);
      const followers = all.filter((bus) => bus !== root && !remaining.includes(bus));
      if (followers.length > best.followers.length) best = { root, followers };
    }
    for (const bus of best.followers) this.roots.set(bus, best.root as string);
    return best.root;
  }
}
