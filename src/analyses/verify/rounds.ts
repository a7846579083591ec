import type { Netlist } from '../../circuit/netlist.ts';
import { type Analyser, type Analysis, inParallel } from '../analysis.ts';

const TASKS_PER_ROUND = 8;
/** Below this many nodes, light tasks take less time than starting a worker. */
const SMALL_NETLIST = 12_000;

interface Stage<Task, Answer> {
  readonly name: string;
  readonly analyser: Analyser<Task, never, Answer[]>;
  /** Whether its tasks have a small budget. */
  readonly light: boolean;
  /** Gets each point's answer, in the order of the tasks. */
  take(task: Task, point: number, answer: Answer): void;
}

/** Runs the tasks that have points on the pool, and yields `chunkOf` their points after each round. */
export function* inRounds<Task extends { readonly points: readonly number[] }, Answer, Chunk>(
  netlist: Netlist,
  all: readonly Task[],
  { name, analyser, light, take }: Stage<Task, Answer>,
  chunkOf?: (points: number[]) => Chunk,
): Analysis<Chunk, void> {
  const wanted = all.filter(({ points }) => points.length > 0);
  const rounds = pieces(wanted, TASKS_PER_ROUND);
  for (const [round, tasks] of rounds.entries()) {
    yield { stage: name, progress: round / rounds.length };
    let answers: Answer[][] = [];
    if (light && netlist.size < SMALL_NETLIST) for (const task of tasks) answers.push(yield* analyser(netlist, task));
    else answers = yield* inParallel(analyser, netlist, tasks);
    for (const [i, task] of tasks.entries())
      for (const [position, point] of task.points.entries()) take(task, point, answers[i][position]);
    yield { chunk: chunkOf?.(tasks.flatMap(({ points }) => points)) };
  }
}

/** As few pieces of at most `most` items as will do, of about equal length. */
export function pieces<T>(items: readonly T[], most: number): T[][] {
  const count = Math.ceil(items.length / most);
  const edge = (piece: number): number => Math.round((piece * items.length) / count);
  return Array.from({ length: count }, (_, piece) => items.slice(edge(piece), edge(piece + 1)));
}
