import type { Test } from '../../circuit/test.ts';
import type { SearchOutcome } from './target.ts';
import type { FaultVerdict } from './verdict.ts';

export interface AtpgResult {
  /** In the order of the faults. */
  readonly verdicts: FaultVerdict[];
  /** The shortest first. */
  readonly tests: Test[];
}

/** Faults that are newly settled. Their verdicts number the tests of all chunks so far, which are not yet compacted. */
export interface AtpgChunk {
  readonly tests: readonly Test[];
  readonly faults: readonly number[];
  readonly verdicts: readonly FaultVerdict[];
}

/** What is known of each fault so far. Faults are indices into the list. */
export class Ledger {
  private readonly verdicts: (FaultVerdict | undefined)[];
  /** For a fault that some length left without a proof, the weakest thing known. */
  private readonly doubts = new Map<number, 'no-test' | 'aborted'>();
  private readonly tests: Test[] = [];
  private readonly streamed = new Map<Test, number>();
  private news = { tests: [] as Test[], faults: [] as number[], verdicts: [] as FaultVerdict[] };

  constructor(faults: number) {
    this.verdicts = new Array(faults).fill(undefined);
  }

  readonly isOpen = (fault: number): boolean => this.verdicts[fault] === undefined;

  open(): number[] {
    const open: number[] = [];
    for (let fault = 0; fault < this.verdicts.length; fault++) if (this.isOpen(fault)) open.push(fault);
    return open;
  }

  noteDetection(fault: number, test: Test): void {
    if (!this.isOpen(fault)) return;
    if (!this.streamed.has(test)) {
      this.streamed.set(test, this.streamed.size);
      this.news.tests.push(test);
    }
    this.settle(fault, this.detected(fault, test, this.streamed));
  }

  /** Notes that a length has no test for the fault, or that nobody knows. After the last length, that is the verdict. */
  noteFailure(fault: number, { kind, reason }: Exclude<SearchOutcome, { kind: 'test' }>, isLastLength: boolean): void {
    if (kind !== 'untestable' && this.doubts.get(fault) !== 'aborted') this.doubts.set(fault, kind);
    if (reason) this.settle(fault, { status: 'untestable', reason });
    else if (isLastLength) this.settle(fault, { status: this.doubts.get(fault) ?? 'untestable' });
  }

  /** Takes the final tests of one length, and which of them detects each fault. */
  keep(tests: readonly Test[], testOf: ReadonlyMap<number, Test>): void {
    const numbers = new Map(tests.map((test) => [test, this.tests.push(test) - 1]));
    for (const [fault, test] of testOf) this.verdicts[fault] = this.detected(fault, test, numbers);
  }

  /** What was settled since the last call. */
  takeChunk(): AtpgChunk | undefined {
    const { news } = this;
    this.news = { tests: [], faults: [], verdicts: [] };
    return news.faults.length > 0 ? news : undefined;
  }

  /** Once no fault is open. */
  result(): AtpgResult {
    return { verdicts: this.verdicts as FaultVerdict[], tests: this.tests };
  }

  private settle(fault: number, verdict: FaultVerdict): void {
    this.verdicts[fault] = verdict;
    this.news.faults.push(fault);
    this.news.verdicts.push(verdict);
  }

  private detected(fault: number, test: Test, numbers: ReadonlyMap<Test, number>): FaultVerdict {
    const verdict = { status: 'detected', frames: test.frames.length, test: numbers.get(test) as number } as const;
    return this.doubts.get(fault) === 'aborted' ? { ...verdict, shortest: false } : verdict;
  }
}
