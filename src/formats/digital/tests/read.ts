/**
 * The tests inside a drawing of Digital's, as tests of its netlist under `--clocks edges`. A row sets its inputs and is
 * then checked. A row with a `C` takes three frames, in which the inputs are set, the clock rises and it falls, and is
 * checked in the last. An `X` on an input stands for both values, so its row is run once for each.
 */

import { InputError, quoted, suggestion } from '../../../base/errors.ts';
import type { AuthorsDrawing, DrawnSignal } from '../../../circuit/drawing.ts';
import { pastLimit } from '../../../circuit/limits.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Test, X } from '../../../circuit/test.ts';
import { visibleState } from '../../../circuit/written.ts';
import { bitOfValue } from '../../drawings/parts/bit-vectors.ts';
import { type Entry, type Preset, type Row, Script } from './script.ts';

export const MOST_ROWS = 2 ** 20;

export interface DrawnTestOptions {
  /** What the flip-flops start at whose author gave them no value. By default they are unknown. */
  readonly start?: 0 | 1;
  /** Stop after this many rows. Without it, more than `MOST_ROWS` are an error. */
  readonly rows?: number;
}

export function readDrawnTests(netlist: Netlist, options: DrawnTestOptions = {}): { tests: Test[]; isCut: boolean } {
  const drawing = netlist.drawing as AuthorsDrawing;
  const names = drawing.signals.map(({ name }) => name);
  const tests: Test[] = [];
  let count = 0;
  for (const drawn of drawing.tests) {
    const script = new Script(drawing.file, drawn);
    const writer = new TestWriter(netlist, script, options, tests);
    for (const row of script.rows(names))
      for (const resolved of writer.resolved(row)) {
        if (count++ === options.rows) return { tests, isCut: true };
        if (count > MOST_ROWS) writer.fail(pastLimit('The tests are longer', MOST_ROWS, 'rows'), row.line);
        writer.add(resolved);
      }
  }
  return { tests, isCut: false };
}

class TestWriter {
  private readonly drawing: AuthorsDrawing;
  private readonly columns: readonly DrawnSignal[];
  private readonly positions: ReadonlyMap<string, number>;
  private readonly expectedNets: readonly string[];
  private readonly vector: Int32Array;
  private readonly init?: Int32Array;
  private open?: { frames: Int32Array[]; expected: string[]; lines: number[] };

  constructor(
    private readonly netlist: Netlist,
    script: Script,
    { start }: DrawnTestOptions,
    private readonly tests: Test[],
  ) {
    this.drawing = netlist.drawing as AuthorsDrawing;
    this.columns = script.columns.map((name, at) => {
      if (script.columns.indexOf(name) < at) this.fail(`The test names ${quoted(name)} twice.`, script.headerLine);
      return this.signalNamed(name, script.headerLine);
    });
    this.positions = new Map(namesOf(netlist, netlist.inputs).map((name, position) => [name, position]));
    this.expectedNets = this.columns.flatMap(({ isInput, nets }) => (isInput ? [] : nets.toReversed()));
    this.vector = new Int32Array(netlist.inputs.length);
    for (const signal of this.drawing.signals) if (signal.isInput) this.set(signal, signal.idle ?? 0n);
    if (start === undefined && script.presets.length === 0) return;
    this.init = visibleState(netlist).map((value) => (value === X ? (start ?? X) : value));
    for (const preset of script.presets) this.preset(this.init, preset);
  }

  fail(reason: string, line: number): never {
    throw new InputError(reason, this.drawing.file, line);
  }

  /** The row with each X on an input made 0 and 1, the leftmost changing fastest. */
  *resolved({ entries, line }: Row): Iterable<Row> {
    const free = [...entries.keys()].filter((at) => entries[at] === 'X' && this.columns[at].isInput);
    for (let choice = 0; choice < 2 ** free.length; choice++) {
      const valueAt = (at: number): bigint => BigInt(Math.floor(choice / 2 ** free.indexOf(at)) % 2);
      yield { entries: entries.map((entry, at) => (free.includes(at) ? valueAt(at) : entry)), line };
    }
  }

  add({ entries, line }: Row): void {
    const hasState = this.netlist.flipFlops.state.length > 0;
    if (!hasState || !this.open) this.begin();
    // Digital lets the circuit settle on its idle inputs first, so the first row may bring an edge.
    if (hasState && this.open?.frames.length === 0) this.frame('', line);
    if (hasState) this.setEarlyInputs(entries, line);
    const clocks: DrawnSignal[] = [];
    let expected = '';
    for (const [at, signal] of this.columns.entries()) {
      const entry = entries[at];
      if (entry === 'C' && !signal.isInput) this.fail(`${quoted(signal.name)} is an output, so it cannot be C.`, line);
      if (entry === 'C') clocks.push(signal);
      else if (signal.isInput) this.set(signal, entry);
      else for (let bit = signal.nets.length - 1; bit >= 0; bit--) expected += expectedBit(entry, bit);
    }
    for (const level of clocks.length > 0 ? [1n, 0n] : []) {
      if (hasState && !this.repeatsLastFrame()) this.frame('', line);
      for (const clock of clocks) this.set(clock, level);
    }
    this.frame(expected, line);
  }

  /** Where a row moves a clock and changes data, Digital's flip-flops see the new data unless it has gates to pass. */
  private setEarlyInputs(entries: readonly Entry[], line: number): void {
    const isClock = ({ nets, isStrobe }: DrawnSignal): boolean =>
      isStrobe || this.netlist.clocking?.inputs.includes(nets[0]) === true;
    const moves = (clock: DrawnSignal, entry: Entry): boolean =>
      typeof entry === 'bigint' && this.vector[this.positions.get(clock.nets[0]) ?? 0] !== bitOfValue(entry, 0);
    if (!this.columns.some((signal, at) => isClock(signal) && moves(signal, entries[at]))) return;
    const before = this.vector.join();
    for (const [at, signal] of this.columns.entries())
      if (signal.isInput && signal.isCaptured && !isClock(signal) && entries[at] !== 'C') this.set(signal, entries[at]);
    if (this.vector.join() !== before) this.frame('', line);
  }

  private begin(): void {
    const open = { frames: [], expected: [], lines: [] };
    const expected = { nets: this.expectedNets, frames: open.expected, lines: open.lines };
    this.tests.push({ init: this.init, frames: open.frames, names: [], expected });
    this.open = open;
  }

  private frame(expected: string, line: number): void {
    this.open?.frames.push(this.vector.slice());
    this.open?.expected.push(expected);
    this.open?.lines.push(line);
  }

  /** The first frame does not count, for a reset at power-up ends with it. */
  private repeatsLastFrame(): boolean {
    const frames = this.open?.frames ?? [];
    return frames.length > 1 && frames[frames.length - 1].every((entry, position) => entry === this.vector[position]);
  }

  private set({ nets, release }: DrawnSignal, entry: Entry): void {
    const put = (name: string | undefined, value: number): void => {
      const position = this.positions.get(name ?? '');
      if (position !== undefined) this.vector[position] = value;
    };
    const floating = release === undefined ? X : 0;
    for (const [bit, net] of nets.entries()) put(net, typeof entry === 'bigint' ? bitOfValue(entry, bit) : floating);
    put(release, entry === 'Z' ? 1 : 0);
  }

  private signalNamed(name: string, line: number): DrawnSignal {
    const { signals } = this.drawing;
    const signal =
      signals.find((one) => one.name === name) ??
      signals.find(({ pinNumber }) => pinNumber && `/${pinNumber}` === name);
    const hint = (): string =>
      suggestion(
        name,
        signals.map((one) => one.name),
      );
    return signal ?? this.fail(`The test names ${quoted(name)}, which the circuit does not have.${hint()}`, line);
  }

  private preset(init: Int32Array, { name, address, value, line }: Preset): void {
    const { names } = this.netlist.flipFlops;
    const bits =
      address === undefined
        ? this.signalNamed(name, line).nets
        : names.filter((bit) => `.${bit}`.includes(`.${name}[${address}][`));
    const indices = bits.map((bit) => names.indexOf(bit));
    if (indices.length === 0 || indices.includes(-1))
      this.fail(`${quoted(name)} is no ${address === undefined ? 'register' : 'memory with that address'}.`, line);
    for (const [bit, index] of indices.entries()) init[index] = bitOfValue(value, bit);
  }
}

const expectedBit = (entry: Entry, bit: number): string =>
  typeof entry === 'bigint' ? String(bitOfValue(entry, bit)) : entry;
