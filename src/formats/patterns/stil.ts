import { InputError, quoted, suggestion } from '../../base/errors.ts';
import { listed } from '../../base/words.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Test, X } from '../../circuit/test.ts';
import type { SourceFile } from '../source.ts';
import { isPowerName } from '../text.ts';
import { atLine } from './patterns.ts';
import { namedChain, type ScanCell, traceChains } from './scan-chains.ts';
import { parseStil, type Statement, unquoted } from './stil-parser.ts';

const MOST_STEPS = 200_000_000;

/** The data that a call passes, by signal; `#` takes from the front. */
type Data = Map<string, string>;

/**
 * Reads scan patterns in STIL (IEEE 1450). Each scan load starts a test and sets its initial state. Each clock pulse
 * ends a frame, and so does a call or a vector without one. Expected responses are not used.
 */
export function readStil(file: SourceFile, netlist: Netlist): Test[] {
  return new StilReader(file, netlist).read();
}

class StilReader {
  private readonly blocks: Statement[];
  private readonly groups = new Map<string, string[]>();
  private readonly routines = new Map<string, Statement>();
  private readonly inputs: Map<string, number>;
  private readonly values: Int32Array;
  /** The file's input signals that the circuit lacks, less those that only serve the scan chains. */
  private readonly strangers = new Map<string, number>();
  private readonly chains = new Map<string, ScanCell[]>();
  private tests: { init?: Int32Array; frames: Int32Array[]; names: string[] }[] = [{ frames: [], names: [] }];
  private frames = 0;
  private steps = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly netlist: Netlist,
  ) {
    this.blocks = parseStil(file);
    this.inputs = new Map(namesOf(netlist, netlist.inputs).map((name, i) => [name, i]));
    this.values = new Int32Array(this.inputs.size).fill(X);
  }

  read(): Test[] {
    const { file, inputs } = this;
    const declared = new Set<string>();
    for (const { words, line } of this.inside('Signals'))
      for (const name of atLine(file.name, line, () => this.signalsOf(words[0] ?? ''))) {
        declared.add(name);
        if (words[1] === 'In' && !inputs.has(name) && !this.netlist.clocks.includes(name) && !isPowerName(name))
          this.strangers.set(name, line);
      }
    const missing = [...inputs.keys()].filter((name) => !declared.has(name));
    if (missing.length > 0)
      throw new InputError(
        `The signals leave out the circuit's input ${listed(missing)}.`,
        file.name,
        this.inside('Signals')[0]?.line ?? 1,
      );
    for (const { words, line } of this.inside('SignalGroups'))
      this.groups.set(
        unquoted(words[0]),
        atLine(file.name, line, () => this.signalsOf(words[2] ?? '')),
      );
    for (const routine of [...this.inside('Procedures'), ...this.inside('MacroDefs')])
      this.routines.set(unquoted(routine.words[0]), routine);
    const include = this.blocks.find(({ words }) => words[0] === 'Include');
    if (include) throw new InputError('Include is not supported: join the files into one.', file.name, include.line);
    this.run(this.inside('Pattern'), new Map(), 0);
    for (const [name, line] of this.strangers)
      throw new InputError(
        `The circuit has no input ${quoted(name)}.${suggestion(name, [...inputs.keys()])}`,
        file.name,
        line,
      );
    // What comes before the first load only sets the tester up.
    const tests = this.tests.slice(this.tests.length > 1 ? 1 : 0).filter(({ frames }) => frames.length > 0);
    return this.netlist.flipFlops.state.length > 0
      ? tests
      : tests.flatMap(({ frames }) => frames.map((frame) => ({ frames: [frame], names: [] })));
  }

  private inside(keyword: string): Statement[] {
    return this.blocks.filter(({ words }) => words[0] === keyword).flatMap(({ body }) => body);
  }

  /** A signal, a range such as `a[0..3]`, a group, or a sum of those in single quotes. */
  private signalsOf(text: string): string[] {
    if (text.includes(' - ')) throw new InputError('Subtracting signals from a group is not supported.');
    const names = (text.replace(/^'|'$/g, '').match(/"[^"]*"(\[[\d.]+\])?|[^\s+"()]+/g) ?? [])
      .map(unquoted)
      .flatMap((name) => {
        const [, base, from, to] = /^(.*)\[(\d+)\.\.(\d+)\]$/.exec(name) ?? [];
        if (!base) return this.groups.get(name) ?? name;
        const length = Math.abs(Number(from) - Number(to)) + 1;
        if (length > LIMITS.busWidth) throw new InputError(pastLimit('The bus is wider', LIMITS.busWidth, 'bits'));
        return Array.from({ length }, (_, i) => `${base}[${Number(from) + (Number(from) < Number(to) ? i : -i)}]`);
      });
    this.spend(names.length);
    return names;
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) throw new InputError(pastLimit('The patterns expand to more', MOST_STEPS, 'values'));
  }

  /** What the assignments of a vector or a call give each signal. */
  private dataOf({ body }: Statement): Data {
    const data: Data = new Map();
    for (const { words } of body) {
      const signals = this.signalsOf(words[0] ?? '');
      const text = words
        .slice(2)
        .join(' ')
        .replace(/\\r(\d+) ?([^\s\\]+)/g, (_, count: string, part: string) => {
          this.spend(Number(count) * part.length);
          return part.repeat(Number(count));
        })
        .replace(/ |\\[jw]/g, '');
      if (words[1] !== '=' || text.includes('\\'))
        throw new InputError(`Cannot read the data ${quoted(words.join(' '))}. Only \\r is supported in it.`);
      if (text.length % signals.length !== 0 && text !== '#' && text !== '%')
        throw new InputError(`${words[0]} has ${signals.length} signals, but is given ${text.length} values.`);
      for (const [i, signal] of signals.entries()) {
        let own = text.length === 1 || signals.length === 1 ? text : '';
        if (own === '') for (let at = i; at < text.length; at += signals.length) own += text[at];
        data.set(signal, own);
      }
    }
    return data;
  }

  private run(statements: readonly Statement[], passed: Data, depth: number): void {
    for (const statement of statements)
      atLine(this.file.name, statement.line, () => {
        const [keyword, operand] = statement.words;
        this.spend(100);
        if (depth > 50) throw new InputError('Procedures call one another too deeply.');
        if (/^(V|Vector|C|Condition|F|Fixed)$/.test(keyword))
          this.apply(statement, passed, keyword[0] === 'V', depth === 0);
        else if (keyword === 'Shift') this.load(statement, passed);
        else if (keyword === 'Loop')
          for (let i = 0; i < Number(operand); i++) {
            this.spend(100);
            this.run(statement.body, passed, depth);
          }
        else if (keyword === 'Call' || keyword === 'Macro') this.call(statement, depth);
        else if (
          !/^(W|WaveformTable|IddqTestPoint|IDDQTestPoint|ScanChain|ActiveScanChains|E|Equivalent|BreakPoint|Stop|TimeUnit)$/.test(
            keyword,
          )
        )
          throw new InputError(`The statement ${quoted(keyword ?? '{')} is not supported.`);
      });
  }

  private call(statement: Statement, depth: number): void {
    const routine = this.routines.get(unquoted(statement.words[1]));
    if (!routine) throw new InputError(`There is no procedure or macro ${quoted(unquoted(statement.words[1]))}.`);
    const [data, before] = [this.dataOf(statement), this.frames];
    const shifts = ({ words, body }: Statement): boolean => words[0] === 'Shift' || body.some(shifts);
    // What a load does around its shifts belongs to no test, so its frames go to one that is dropped.
    if (shifts(routine)) this.tests.push({ frames: [], names: [] });
    const scratch = this.tests.length - 1;
    const forces = [...data.keys()].some((name) => this.inputs.has(name));
    this.run(routine.body, data, depth + 1);
    if (shifts(routine)) for (const test of this.tests.slice(scratch)) test.frames = [];
    else if (this.frames === before && forces) this.endFrame(this.values.slice());
  }

  private apply(statement: Statement, passed: Data, isCycle: boolean, isFrame: boolean): void {
    const pulses: number[] = [];
    let ticks = false;
    for (const [name, written] of this.dataOf(statement)) {
      const takes = written === '#' || written === '%';
      const char = takes ? passed.get(name)?.[0] : written[0];
      if (char === undefined) continue;
      if (written === '#') passed.set(name, passed.get(name)?.slice(1) ?? '');
      const input = this.inputs.get(name);
      ticks ||= char === 'P' || (char === '1' && this.netlist.clocks.includes(name));
      if (input !== undefined && char === 'P') pulses.push(input);
      else if (input !== undefined) this.values[input] = bitOf(char);
    }
    if (!isCycle || !(ticks || isFrame)) return;
    const frame = this.values.slice();
    for (const input of pulses) frame[input] = frame[input] === 1 ? 0 : 1;
    this.endFrame(frame);
  }

  private endFrame(frame: Int32Array): void {
    this.spend(frame.length);
    this.frames++;
    this.tests[this.tests.length - 1].frames.push(frame);
  }

  private load(shift: Statement, passed: Data): void {
    const { netlist, inputs, strangers } = this;
    const declared = this.inside('ScanStructures').map(
      ({ body }) =>
        (key: string) =>
          body
            .find(({ words }) => words[0] === key)
            ?.words.slice(1)
            .map(unquoted) ?? [],
    );
    const shifted = shift.body.flatMap((vector) => [...this.dataOf(vector)]);
    for (const [name, char] of shifted)
      if (inputs.has(name) && /^[01]$/.test(char)) this.values[inputs.get(name) as number] = bitOf(char);
    const scanIns = shifted
      .filter(
        ([name, char]) =>
          char === '#' && passed.has(name) && (inputs.has(name) || declared.some((get) => get('ScanIn')[0] === name)),
      )
      .map(([name]) => name);
    const fresh = scanIns.filter((name) => !this.chains.has(name));
    const wired = fresh.filter((name) => inputs.has(name));
    const traced =
      wired.length > 0
        ? traceChains(
            netlist,
            this.values,
            wired.map((name) => inputs.get(name) as number),
          )
        : [];
    for (const name of fresh) {
      const get = declared.find((one) => one('ScanIn')[0] === name);
      const length = Number(get?.('ScanLength')[0] ?? 1);
      let chain = traced[wired.indexOf(name)] ?? [];
      if ((chain.at(-1)?.depth ?? 0) < length) chain = namedChain(netlist, get?.('ScanCells') ?? []);
      if (chain.length === 0)
        throw new InputError(
          `No scan chain of the circuit starts at ${quoted(name)}, and the file lists no cells for it.`,
        );
      this.chains.set(name, chain);
      // The circuit has no chain of its own, and so none of the signals that control one.
      if (!inputs.has(name)) for (const control of [name, ...this.shiftControls()]) strangers.delete(control);
    }
    const init = new Int32Array(netlist.flipFlops.state.length).fill(X);
    for (const name of scanIns) {
      const data = passed.get(name) ?? '';
      for (const { flipFlop, depth, inverted } of this.chains.get(name) ?? []) {
        const bit = bitOf(data.at(-depth));
        init[flipFlop] = bit === X ? X : bit ^ inverted;
      }
      passed.delete(name);
    }
    this.spend(init.length);
    this.tests.push({ init, frames: [], names: [] });
  }

  /** The signals that the procedures with a shift set by name. */
  private shiftControls(): string[] {
    const loads = [...this.routines.values()].filter(({ body }) => body.some(({ words }) => words[0] === 'Shift'));
    return loads.flatMap(({ body }) =>
      body.flatMap((statement) => statement.body.map(({ words }) => unquoted(words[0]))),
    );
  }
}

const bitOf = (char?: string): number => (char === '0' || char === 'D' ? 0 : char === '1' || char === 'U' ? 1 : X);
