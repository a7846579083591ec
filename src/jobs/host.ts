import { type Analysis, finish, isFork, type Report } from '../analyses/analysis.ts';
import { InputError, type Problem } from '../base/errors.ts';
import { type CutList, takeCutLists } from '../base/wording.ts';
import { noVerdictWithout } from '../circuit/graph.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { CircuitSource, SourceFile } from '../formats/source.ts';
import type { JobGroup } from './table.ts';

const groups = import.meta.glob<JobGroup>('./table/*.ts');

/** The groups whose jobs only show what a circuit does. Any other would pass a verdict on less than the user gave. */
const SHOWING = new Set(['circuit', 'patterns', 'unknowns', 'ladder', 'pages', 'why', 'cubes', 'exercises']);

/** What a job did in one time slice. */
export interface Slice {
  readonly reports: Report<unknown>[];
  /** The job waits for the results of these tasks. Without `netlist` they work on the job's own. */
  readonly fork?: { readonly job: string; readonly tasks: readonly unknown[]; readonly netlist?: Netlist };
  readonly end?: { readonly result: unknown };
  readonly problem?: Problem;
  /** The lists that its sentences cut short. */
  readonly cuts?: readonly CutList[];
}

/** An `InputError` travels as data, for a thrown error would lose its place on the way. */
export type Answer<T> = ({ readonly value: T } | { readonly problem: Problem }) & Pick<Slice, 'cuts'>;

async function answer<T>(work: () => Promise<T>): Promise<Answer<T>> {
  try {
    return { value: await work(), cuts: takeCutLists() };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.problem, cuts: takeCutLists() };
    throw error;
  }
}

interface Running {
  readonly groupName: string;
  readonly group: JobGroup;
  readonly netlist: Netlist;
  readonly analysis: Analysis<unknown, unknown>;
}

/**
 * The worker's side of the pool. It works only while asked to `advance`, one slice a call, so that cancelling needs no
 * shared memory: the pool just stops asking. Jobs form a stack, a job's forked task lying on top of it.
 */
export class JobHost {
  private readonly stack: Running[] = [];
  /** The same object serves job after job, so what analyses compile from it stays cached. */
  private netlists = new Map<number, Netlist>();

  constructor(private readonly sliceMs = 25) {}

  decode(name: string, bytes: Uint8Array): Promise<Answer<SourceFile>> {
    return answer(async () => (await import('../formats/decode.ts')).decodeFile(name, bytes));
  }

  read(source: CircuitSource): Promise<Answer<Netlist>> {
    return answer(async () => (await import('../formats/read.ts')).loadNetlist(source));
  }

  /** Stores a netlist under `key`, and forgets all others but those in `keep`. */
  store(key: number, netlist: Netlist, keep: readonly number[]): void {
    this.netlists = new Map([...this.netlists].filter(([other]) => keep.includes(other))).set(key, netlist);
  }

  async start(job: string, key: number, options: unknown): Promise<Slice> {
    const [groupName, member] = job.split('.');
    const group = await groups[`./table/${groupName}.ts`]();
    const netlist = this.netlists.get(key) as Netlist;
    if (netlist.lostSources && !SHOWING.has(groupName))
      return { reports: [], problem: { reason: noVerdictWithout(netlist.lostSources) }, cuts: takeCutLists() };
    const reason = netlist.memories && (await (await import('./memories.ts')).refusalOf(job, netlist));
    if (reason) return { reports: [], problem: { reason }, cuts: takeCutLists() };
    if (netlist.rtl) await (await import('../analyses/unknowns/verilog/load.ts')).loadVerilogEngine(netlist);
    this.stack.push({ groupName, group, netlist, analysis: group[member](netlist, options as never) });
    return this.advance();
  }

  /** Runs the topmost job for one slice. After a fork, `results` are its tasks' results. */
  advance(results?: unknown): Slice {
    return { ...this.run(results), cuts: takeCutLists() };
  }

  private run(results: unknown): Slice {
    const { groupName, group, netlist, analysis } = this.stack[this.stack.length - 1];
    const reports: Report<unknown>[] = [];
    const deadline = performance.now() + this.sliceMs;
    try {
      for (let input = results; ; ) {
        const { done, value: step } = analysis.next(input);
        input = undefined;
        if (done) {
          this.stack.pop();
          return { reports, end: { result: step } };
        }
        if (isFork(step)) {
          const member = Object.keys(group).find((key) => group[key] === step.analyser);
          const other = step.netlist === netlist ? undefined : step.netlist;
          if (member) return { reports, fork: { job: `${groupName}.${member}`, tasks: step.tasks, netlist: other } };
          input = step.tasks.map((task) => finish(step.analyser(step.netlist, task as never)));
          continue;
        }
        if (step) reports.push(step);
        if (performance.now() > deadline) return { reports };
      }
    } catch (error) {
      if (error instanceof InputError) return { reports, problem: error.problem };
      throw error;
    }
  }

  /** Drops all unfinished jobs. */
  clear(): void {
    this.stack.length = 0;
  }
}
