/**
 * Reads scan patterns in STIL (IEEE 1450). The burst says which patterns run, and the waveform table what each
 * character does to its signal; `Tester` makes frames of that. Under `cycle` each scan load starts a test and sets its
 * initial state, and under `edges` it is shifted in like any other vectors. Expected responses are not used.
 */

import { InputError, type Problem, quoted, suggestion } from '../../../base/errors.ts';
import { listedNames } from '../../../circuit/buses.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Test, X } from '../../../circuit/test.ts';
import type { SourceFile } from '../../source.ts';
import { isPowerName } from '../../text.ts';
import { atLine, type Warn } from '../patterns.ts';
import { runsOf, type SelectedPattern } from './burst.ts';
import { type Frame, pulseOf, Tester, type Vector, withoutIdleFrames } from './frames.ts';
import { inside, parseStil, type Statement, unquoted, withKeyword } from './parser.ts';
import { namedChain, type ScanCell, traceChains } from './scan-chains.ts';
import { type Data, Signals } from './signals.ts';
import { type Waveform, type WaveformTable, waveformOf, waveformTables } from './waveforms.ts';

const WITHOUT_EFFECT = /^(IddqTestPoint|IDDQTestPoint|ScanChain|ActiveScanChains|E|Equivalent|BreakPoint|TimeUnit|X)$/;

const hasShift = ({ words, body }: Statement): boolean => words[0] === 'Shift' || body.some(hasShift);

export function readStil(file: SourceFile, netlist: Netlist, warn: Warn): Test[] {
  return new StilReader(file, netlist).read(warn);
}

class StilReader {
  private readonly blocks: Statement[];
  private readonly signals = new Signals();
  private readonly tester: Tester;
  private readonly byEdges: boolean;
  /** The circuit's clocks that the file drives. */
  private readonly clocks: string[];
  /** The signals whose waveforms count: those that the circuit reads, and the file's other inputs. */
  private readonly driven = new Set<string>();
  /** The file's input signals that the circuit lacks, less those that only serve the scan chains. */
  private readonly strangers = new Map<string, number>();
  private readonly chains = new Map<string, ScanCell[]>();
  private readonly tests: { init?: Int32Array; frames: Frame[] }[] = [{ frames: [] }];
  /** A signal keeps its character until it is given another, so a clock goes on pulsing. */
  private readonly characters = new Map<string, string>();
  private domains?: readonly string[];
  private routines = new Map<string, Statement>();
  private tables = new Map<string, WaveformTable>();
  private table?: WaveformTable;
  /** The inputs of the last vector, if that was in a procedure and made no frame. */
  private pending?: Frame;
  private isLoading = false;
  private isStopped = false;

  constructor(
    private readonly file: SourceFile,
    private readonly netlist: Netlist,
  ) {
    this.blocks = parseStil(file);
    const declarations = inside(this.blocks, 'Signals');
    const declared = new Map<string, Statement>();
    for (const statement of declarations)
      for (const name of this.at(statement, () => this.signals.declare(statement))) declared.set(name, statement);
    this.byEdges = netlist.clocking?.mode === 'edges';
    this.clocks = (netlist.clocking?.inputs ?? netlist.clocks).filter((clock) => declared.has(clock));
    this.tester = new Tester(netlist, this.clocks);
    const { inputs } = this.tester;
    for (const [name, { words, line }] of declared) {
      const isRead = inputs.has(name) || this.clocks.includes(name);
      if (isRead || words[1] === 'In') this.driven.add(name);
      if (words[1] === 'In' && !isRead && !isPowerName(name)) this.strangers.set(name, line);
    }
    const missing = [...inputs.keys()].filter((name) => !declared.has(name));
    if (missing.length > 0)
      throw new InputError(
        `The signals leave out the circuit's input ${listedNames(missing)}.`,
        file.name,
        declarations[0]?.line ?? 1,
      );
  }

  read(warn: Warn): Test[] {
    const { file, netlist } = this;
    const [include] = withKeyword(this.blocks, 'Include');
    if (include) throw new InputError('Include is not supported: join the files into one.', file.name, include.line);
    for (const run of runsOf(this.blocks, file.name)) this.runPattern(run);
    for (const [name, line] of this.strangers) {
      const hint = suggestion(name, [...this.tester.inputs.keys()]);
      throw new InputError(`The circuit has no input ${quoted(name)}.${hint}`, file.name, line);
    }
    const leftOut: Problem[] = [];
    // What comes before the first load only sets the tester up.
    const tests = this.tests
      .slice(this.tests.length > 1 ? 1 : 0)
      .filter(({ frames }) => frames.length > 0)
      .map(({ init, frames }) => ({ init, frames: withoutIdleFrames(netlist, frames, file.name, leftOut), names: [] }));
    if (leftOut.length > 0) warn(leftOut[0]);
    return netlist.flipFlops.state.length > 0
      ? tests
      : tests.flatMap(({ frames }) => frames.map((frame) => ({ frames: [frame], names: [] })));
  }

  private at<T>({ line }: Statement, read: () => T): T {
    return atLine(this.file.name, line, read);
  }

  private runPattern({ pattern, domains }: SelectedPattern): void {
    const { blocks, signals } = this;
    if (!this.domains || `${domains}` !== `${this.domains}`) {
      this.domains = domains;
      for (const group of inside(blocks, 'SignalGroups', domains)) this.at(group, () => signals.declare(group));
      const routines = [...inside(blocks, 'Procedures', domains), ...inside(blocks, 'MacroDefs', domains)];
      this.routines = new Map(routines.map((routine) => [unquoted(routine.words[0]), routine]));
      this.tables = waveformTables(inside(blocks, 'Timing', domains), signals, this.file.name);
      [this.table] = this.tables.values();
    }
    this.run(pattern.body, new Map(), 0);
  }

  private run(statements: readonly Statement[], passed: Data, depth: number): void {
    for (const statement of statements)
      if (!this.isStopped) this.at(statement, () => this.step(statement, passed, depth));
  }

  private step(statement: Statement, passed: Data, depth: number): void {
    const [keyword, operand] = statement.words;
    this.signals.spend(100);
    if (depth > 50) throw new InputError('Procedures call one another too deeply.');
    if (/^(V|Vector|C|Condition|F|Fixed)$/.test(keyword)) {
      this.assign(statement, passed);
      if (keyword[0] === 'V') this.drive(statement, depth === 0);
    } else if (keyword === 'W' || keyword === 'WaveformTable') {
      this.table = this.tables.get(unquoted(operand));
      if (!this.table && this.tables.size > 0)
        throw new InputError(`There is no waveform table ${quoted(unquoted(operand))}.`);
    } else if (keyword === 'Shift') {
      if (this.byEdges) this.shift(statement, passed, depth);
      else this.load(statement, passed, depth);
    } else if (keyword === 'Loop') {
      if (!/^\d+$/.test(operand ?? '')) throw new InputError('A loop needs its count as a plain number.');
      for (let i = 0; i < Number(operand); i++) {
        this.signals.spend(100);
        this.run(statement.body, passed, depth);
      }
    } else if (keyword === 'Call' || keyword === 'Macro') this.call(statement, depth);
    else if (keyword === 'Stop') this.isStopped = true;
    else if (!WITHOUT_EFFECT.test(keyword))
      throw new InputError(`The statement ${quoted(keyword ?? '{')} is not supported.`);
  }

  private call(statement: Statement, depth: number): void {
    const { characters, table, isLoading } = this;
    const name = unquoted(statement.words[1]);
    const routine = this.routines.get(name);
    if (!routine) throw new InputError(`There is no procedure or macro ${quoted(name)}.`);
    const data = this.signals.dataOf(statement);
    const forces = [...data.keys()].some((signal) => this.tester.inputs.has(signal));
    const [before, { frames }] = [new Map(characters), this.tests[this.tests.length - 1]];
    const count = frames.length;
    // What a load does around its shifts belongs to no test.
    this.isLoading ||= hasShift(routine) && !this.byEdges;
    this.pending = undefined;
    this.run(routine.body, data, depth + 1);
    if (forces && frames.length === count && this.pending) this.addFrame(this.pending);
    this.isLoading = isLoading;
    // A macro leaves the tester as it has set it, and a procedure as it found it.
    if (statement.words[0] === 'Macro') return;
    for (const [signal, character] of before) characters.set(signal, character);
    this.table = table;
  }

  private assign(statement: Statement, passed: Data): void {
    for (const [signal, written] of this.signals.dataOf(statement)) {
      const character = written === '#' || written === '%' ? passed.get(signal)?.[0] : written[0];
      if (written === '#') passed.set(signal, passed.get(signal)?.slice(1) ?? '');
      if (character !== undefined && this.driven.has(signal)) this.characters.set(signal, character);
    }
  }

  private waveformOf(signal: string, character: string): Waveform {
    return waveformOf(this.table, signal, character, this.tester.levelOf(signal));
  }

  private vector(): Vector {
    this.signals.spend(this.characters.size);
    return new Map(Array.from(this.characters, ([signal, character]) => [signal, this.waveformOf(signal, character)]));
  }

  /** Applies one vector. In a procedure it ends a frame only with a pulse: the others force inputs and measure outputs. */
  private drive({ line }: Statement, isInPattern: boolean): void {
    if (this.byEdges) {
      for (const values of this.tester.changes(this.vector())) this.addFrame({ values });
    } else if (this.isLoading) this.tester.finish(this.vector());
    else {
      const { values, ticks, pulses } = this.tester.cycle(this.vector(), this.table?.strobe);
      const frame = { values, idleAt: ticks || this.clocks.length === 0 ? undefined : line };
      if (ticks || pulses || isInPattern) this.addFrame(frame);
      else this.pending = frame;
    }
  }

  private addFrame(frame: Frame): void {
    this.signals.spend(frame.values.length);
    this.pending = undefined;
    this.tests[this.tests.length - 1].frames.push(frame);
  }

  /** The signals to which a shift gives the data of its call. */
  private shifted({ body }: Statement, passed: Data): string[] {
    const assignments = body.flatMap((vector) => [...this.signals.dataOf(vector)]);
    return assignments.flatMap(([signal, written]) => (written === '#' && passed.get(signal) ? signal : []));
  }

  /** Runs a shift until its data is used up. Shorter chains are padded in front, so that all loads end together. */
  private shift(shift: Statement, passed: Data, depth: number): void {
    const signals = this.shifted(shift, passed);
    const length = signals.reduce((most, signal) => Math.max(most, passed.get(signal)?.length ?? 0), 0);
    for (const signal of signals) passed.set(signal, (passed.get(signal) as string).padStart(length, 'N'));
    for (let i = 0; i < length; i++) this.run(shift.body, passed, depth);
  }

  /** Starts a test from the state that a shift would leave. */
  private load(shift: Statement, passed: Data, depth: number): void {
    const { netlist, isLoading } = this;
    const scanIns = this.shifted(shift, passed).filter((name) => this.tester.inputs.has(name) || this.chainFrom(name));
    this.isLoading = true;
    this.run(shift.body, new Map(), depth);
    this.isLoading = isLoading;
    this.findChains(scanIns.filter((name) => !this.chains.has(name)));
    const init = new Int32Array(netlist.flipFlops.names.length).fill(X);
    for (const name of scanIns) {
      const data = passed.get(name) ?? '';
      for (const { flipFlop, depth, inverted } of this.chains.get(name) ?? []) {
        const waveform = this.waveformOf(name, data.at(-depth) ?? 'N');
        const bit = pulseOf(waveform) ?? waveform.at(-1)?.level ?? X;
        init[flipFlop] = bit === X ? X : bit ^ inverted;
      }
      passed.delete(name);
    }
    this.signals.spend(init.length);
    this.tests.push({ init, frames: [] });
  }

  /** The `ScanChain` that starts at a signal, as a function from a keyword to its values. */
  private chainFrom(scanIn: string): ((keyword: string) => string[]) | undefined {
    return inside(this.blocks, 'ScanStructures', this.domains)
      .map(
        ({ body }) =>
          (keyword: string) =>
            withKeyword(body, keyword)[0]?.words.slice(1).map(unquoted) ?? [],
      )
      .findLast((get) => get('ScanIn')[0] === scanIn);
  }

  private findChains(scanIns: readonly string[]): void {
    const { netlist, tester } = this;
    const wired = scanIns.filter((name) => tester.inputs.has(name));
    const positions = wired.map((name) => tester.inputs.get(name) as number);
    const traced = wired.length > 0 ? traceChains(netlist, tester.valuesIn(this.vector()), positions) : [];
    for (const name of scanIns) {
      const get = this.chainFrom(name);
      let chain = traced[wired.indexOf(name)] ?? [];
      if ((chain.at(-1)?.depth ?? 0) < Number(get?.('ScanLength')[0] ?? 1))
        chain = namedChain(netlist, get?.('ScanCells') ?? []);
      if (chain.length === 0)
        throw new InputError(
          `No scan chain of the circuit starts at ${quoted(name)}, and the file lists no cells for it.`,
        );
      this.chains.set(name, chain);
      // The circuit has no chain of its own, and so none of the signals that control one.
      if (!tester.inputs.has(name))
        for (const control of [name, ...this.shiftControls()]) this.strangers.delete(control);
    }
  }

  /** The signals that the procedures with a shift set by name. */
  private shiftControls(): string[] {
    const statements = [...this.routines.values()].filter(hasShift).flatMap(({ body }) => body);
    return statements.flatMap(({ body }) => body.map(({ words }) => unquoted(words[0])));
  }
}
