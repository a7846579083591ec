import { Op } from '../../../circuit/op.ts';
import type { History } from '../why/history.ts';
import { netsOnPins, plainOp } from './driver.ts';
import { type Hop, joined } from './hops.ts';
import type { Relation, StepKind } from './story.ts';

/** The hops that make one step. */
export interface Passage {
  readonly kind: StepKind;
  readonly hops: readonly Hop[];
}

/** A register that changes between holding and not holding more often than this is told as one loop. */
const MOST_SPELLS = 3;
const SHORTEST_SHIFT = 3;

export const relationOver = (hops: readonly Hop[]): Relation =>
  hops.reduce<Relation>((relation, hop) => joined(relation, hop.relation), 'same');

const framesCrossed = (history: History, { path, to }: Hop): number => history.frame(to) - history.frame(path[0]);

/** Cuts `items` where `keyOf` changes. */
function runsOf<T, K>(items: readonly T[], keyOf: (item: T) => K): { key: K; items: T[] }[] {
  const runs: { key: K; items: T[] }[] = [];
  for (const item of items) {
    const key = keyOf(item);
    if (runs.length === 0 || runs[runs.length - 1].key !== key) runs.push({ key, items: [] });
    runs[runs.length - 1].items.push(item);
  }
  return runs;
}

/** Folds buffers, inverters and shift registers. */
function foldStraight(history: History, hops: readonly Hop[]): Passage[] {
  const kindOf = (hop: Hop): StepKind => {
    if (hop.from === undefined) return 'source';
    const crossed = framesCrossed(history, hop);
    if (crossed > 0) return crossed === 1 && hop.relation === 'same' ? 'shift' : 'gate';
    const op = plainOp(history.netlist, history.node(hop.to));
    const isBuffer = hop.relation === 'same' && netsOnPins(history.netlist, history.node(hop.to)).length === 1;
    return isBuffer || op === Op.Not ? 'buffers' : 'gate';
  };
  return runsOf(hops, kindOf).flatMap(({ key, items }): Passage[] => {
    const folds = (key === 'buffers' && items.length > 1) || (key === 'shift' && items.length >= SHORTEST_SHIFT);
    return folds
      ? [{ kind: key, hops: items }]
      : items.map((hop) => ({ kind: key === 'source' ? key : 'gate', hops: [hop] }));
  });
}

/** Folds hops that start at a register's net and come back to it, perhaps many times. */
function foldRounds(history: History, hops: readonly Hop[]): Passage[] {
  const register = history.node(hops[hops.length - 1].to);
  const rounds: Hop[][] = [[]];
  for (const hop of hops) {
    rounds[rounds.length - 1].push(hop);
    if (history.node(hop.to) === register) rounds.push([]);
  }
  rounds.pop();
  const holds = (round: readonly Hop[]): boolean =>
    relationOver(round) === 'same' && round.reduce((sum, hop) => sum + framesCrossed(history, hop), 0) === 1;
  const spells = runsOf(rounds, holds);
  if (spells.length > MOST_SPELLS) return [{ kind: 'loop', hops }];
  return spells.flatMap(({ key: held, items }): Passage[] =>
    held || items.length > 1 ? [{ kind: held ? 'held' : 'loop', hops: items.flat() }] : foldStraight(history, items[0]),
  );
}

/** Joins the hops in which nothing happens, so that a story's length does not grow with the number of frames. */
export function fold(history: History, hops: readonly Hop[]): Passage[] {
  const lastVisit = new Map(hops.map(({ to }, index) => [history.node(to), index]));
  // A loop is told by its register, and not by one of the gates on the way round.
  const registers = new Set(hops.filter((hop) => framesCrossed(history, hop) > 0).map(({ to }) => history.node(to)));
  const passages: Passage[] = [];
  let start = 0;
  for (let index = 0; index < hops.length; index++) {
    const { from } = hops[index];
    const end = from !== undefined && registers.has(history.node(from)) ? lastVisit.get(history.node(from)) : undefined;
    if (end === undefined || end < index) continue;
    passages.push(
      ...foldStraight(history, hops.slice(start, index)),
      ...foldRounds(history, hops.slice(index, end + 1)),
    );
    [index, start] = [end, end + 1];
  }
  return [...passages, ...foldStraight(history, hops.slice(start))];
}
