import { Op } from '../../../circuit/op.ts';
import { sourceAt } from '../../../circuit/sources/record.ts';
import { unknownOfEntry } from '../../../circuit/test.ts';
import type { History, TimedNode } from '../why/history.ts';
import type { Narrator } from '../why/wording.ts';
import { fold, type Passage, relationOver } from './fold.ts';
import { bystanders, type Hop, hopsAlong, joined, pinsOf } from './hops.ts';
import type { Pair } from './paths.ts';
import type { Relation, Step, StepInput, Story } from './story.ts';
import { type Arrival, type Copy, StoryWriter } from './wording.ts';

/** Collects the steps of one story. */
class Teller {
  readonly steps: Step[] = [];
  private readonly writer: StoryWriter;
  /** The step that has arrived at each point. */
  private readonly stepAt = new Map<TimedNode, number>();

  constructor(
    private readonly history: History,
    narrator: Narrator,
  ) {
    this.writer = new StoryWriter(history, narrator);
  }

  /** Tells a path up to its last net, and gives what is left of it. */
  follow(path: readonly TimedNode[], fromSource: boolean): TimedNode[] {
    const { hops, rest } = hopsAlong(this.history, path, fromSource);
    for (const passage of fold(this.history, hops)) this.add(passage, {});
    return rest;
  }

  /** Tells one of the two paths of a false X, as far as the gate where they meet. */
  branch(path: readonly TimedNode[], branch: 0 | 1, title: string, stem: Copy['of'], start: Relation): Arrival {
    const { history } = this;
    const { hops, rest } = hopsAlong(history, path.slice(0, -1), !this.stepAt.has(path[0]));
    let relation = start;
    for (const [index, passage] of fold(history, hops).entries()) {
      relation = joined(relation, relationOver(passage.hops));
      const copy = relation === 'mixed' ? undefined : { of: stem, inverted: relation === 'inverse' };
      this.add(passage, { branch, copy, opens: index === 0 ? title : undefined });
    }
    const copy = relation === 'mixed' ? undefined : { of: stem, inverted: relation === 'inverse' };
    return { point: rest[0], copy };
  }

  /** Tells the gate where the X cancels, and how the constant goes on from there. */
  cancel(arrivals: readonly Arrival[], onward: readonly TimedNode[]): void {
    const { history } = this;
    const [gate] = onward;
    const netIndex = onward.findIndex((point) => history.isNet(point));
    const to = onward[netIndex];
    const arrived = arrivals.map(({ point }) => point).filter((point) => this.stepAt.has(point));
    this.push(to, {
      kind: 'cancel',
      since: Math.min(history.frame(gate), ...arrived.map((point) => history.frame(point))),
      inputs: this.inputs(pinsOf(history, to, history.frame(gate)), arrived),
      places: [history.place(to)],
      relation: 'mixed',
      phrases: this.writer.cancel(gate, to, arrivals),
    });
    this.follow(onward.slice(netIndex), false);
  }

  /** Says of the last step that the X splits there. */
  split(straight?: TimedNode): void {
    const last = this.steps.pop() as Step;
    this.steps.push({ ...last, inverted: false, phrases: this.writer.splitting(last.phrases, straight) });
  }

  private add({ kind, hops }: Passage, { branch, copy, opens }: { branch?: 0 | 1; copy?: Copy; opens?: string }): void {
    const { history, writer } = this;
    const [{ from, path }] = hops;
    const { to } = hops[hops.length - 1];
    const since = history.frame(path[0]);
    const beside = kind === 'held' ? this.steady(hops) : kind === 'gate' ? bystanders(history, hops[0]) : [];
    // An X that is born inside a part, as on a bus whose drivers disagree, is explained by that part's pins.
    const isBorn = kind === 'source' && path.length > 1 && history.netlist.op[history.node(path[0])] === Op.Unknown;
    const pins = kind === 'gate' || isBorn ? pinsOf(history, to, since) : from === undefined ? [] : [from, ...beside];
    const entered =
      kind === 'source' && history.entry(path[0]) !== undefined && sourceAt(history.netlist, history.node(path[0]));
    this.push(to, {
      kind,
      ...(entered && (entered.kind === 'race' || entered.kind === 'oscillation') && { event: entered.kind }),
      since,
      inputs: this.inputs(pins, from === undefined ? [] : [from]),
      places: hops.map((hop) => history.place(hop.to)),
      relation: relationOver(hops),
      branch,
      inverted: copy?.inverted,
      phrases: writer.passage({ kind, hops }, beside, copy, opens),
    });
  }

  /** The side inputs that keep a register holding, and have one and the same value in each of those frames. */
  private steady(hops: readonly Hop[]): TimedNode[] {
    const { history } = this;
    const first = history.frame(hops[0].path[0]);
    const frames = history.frame(hops[hops.length - 1].to) - first;
    const firstRound = hops.filter(({ path }) => history.frame(path[0]) === first);
    const candidates = new Set(firstRound.flatMap((hop) => bystanders(history, hop)));
    return [...candidates].filter((point) => {
      const later = (offset: number): number => history.constant(history.point(history.node(point), first + offset));
      const value = history.constant(point);
      return value >= 0 && Array.from({ length: frames }, (_, offset) => later(offset)).every((one) => one === value);
    });
  }

  /** A net that the path comes from is an input even where the cell has no such pin, as inside a loop of gates. */
  private inputs(pins: readonly TimedNode[], arrived: readonly TimedNode[]): StepInput[] {
    const { history } = this;
    return [...pins, ...new Set(arrived.filter((point) => !pins.includes(point)))].map((point) => ({
      ...history.place(point),
      netClass: history.classOf(point),
      step: arrived.includes(point) ? this.stepAt.get(point) : undefined,
    }));
  }

  private push(point: TimedNode, step: Omit<Step, 'net' | 'frame' | 'netClass'>): void {
    this.stepAt.set(point, this.steps.length);
    this.steps.push({ ...this.history.place(point), netClass: this.history.classOf(point), ...step });
  }
}

function unknownAt(history: History, point: TimedNode): number | undefined {
  const entry = history.entry(point);
  return entry === undefined || history.constant(point) >= 0 ? undefined : unknownOfEntry(entry);
}

/** The story of a path that runs from a source to a net. */
export function storyAlong(history: History, narrator: Narrator, path: readonly TimedNode[]): Story {
  const teller = new Teller(history, narrator);
  teller.follow(path, true);
  return { steps: teller.steps, unknown: unknownAt(history, path[0]) };
}

/**
 * The story of a false X. `trunk` runs from a source to the stem of `pair` or, without a pair, to an input of the gate
 * where the X cancels. It is empty where the pair's paths start at two entries of one named unknown.
 */
export function storyOfFalseX(
  history: History,
  narrator: Narrator,
  trunk: readonly TimedNode[],
  pair: Pair | undefined,
  onward: readonly TimedNode[],
): Story {
  const teller = new Teller(history, narrator);
  const [stem] = teller.follow(trunk, true);
  const unknown = unknownAt(history, trunk[0] ?? pair?.[0][0]);
  const told = teller.steps.length > 0;
  let arrivals: Arrival[] = [{ point: stem }];
  if (pair) {
    const origin = told ? stem : narrator.source(unknown as number).name;
    const start = ([first]: TimedNode[]): Relation =>
      !told && (history.entry(first) as number) & 1 ? 'inverse' : 'same';
    const direct = pair.map((path) => !path.slice(1, -1).some((point) => history.isNet(point)));
    const titles =
      told && direct.includes(true) ? ['the other path', 'the other path'] : ['the first path', 'the second path'];
    if (told) teller.split(direct[0] === direct[1] ? undefined : onward.find((point) => history.isNet(point)));
    arrivals = pair.map((path, branch) => teller.branch(path, branch as 0 | 1, titles[branch], origin, start(path)));
  }
  teller.cancel(arrivals, onward);
  return { steps: teller.steps, unknown };
}
