// From a tester's vectors to frames. Under `edges` there is a frame for each change, so nothing is lost. Under `cycle`
// every frame ends with a tick of every clock, so a vector that has no such tick must be shown not to matter.

import { InputError, type Problem, quoted } from '../../../base/errors.ts';
import { advice } from '../../../base/wording.ts';
import { constant, constantOf, type Expression, substituted, ZERO } from '../../../circuit/cells/expression.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import { nameOfState, withNamedStates } from './scan-chains.ts';
import type { Waveform } from './waveforms.ts';

const USE_EDGES = `${advice('Read the circuit with --clocks edges', 'Turn on Clock edges below the schematic')}, where a frame is one change of the inputs.`;

export interface Frame {
  readonly values: Int32Array;
  /** The line of a vector in which the circuit's clock has no edge. */
  readonly idleAt?: number;
}

/** The waveform that each signal has in one vector. */
export type Vector = ReadonlyMap<string, Waveform>;

/** The level that a waveform goes to and returns from, if it is a pulse. What it starts the vector with is none. */
export const pulseOf = (waveform: Waveform): number | undefined =>
  waveform.find(({ time, level }) => time !== 0 && level !== X && level !== waveform.at(-1)?.level)?.level;

/** The levels of the signals, as the tester drives one vector after another. */
export class Tester {
  readonly inputs: ReadonlyMap<string, number>;
  private readonly levels = new Map<string, number>();

  /** `clocks` are those of the circuit that the file drives. */
  constructor(
    private readonly netlist: Netlist,
    private readonly clocks: readonly string[],
  ) {
    this.inputs = new Map(namesOf(netlist, netlist.inputs).map((name, i) => [name, i]));
  }

  levelOf(signal: string): number {
    return this.levels.get(signal) ?? X;
  }

  /** The inputs in the course of a vector: at `time`, or else in each pulse and at the end of all other waveforms. */
  valuesIn(vector: Vector, time = Number.NaN): Int32Array {
    const values = new Int32Array(this.inputs.size);
    for (const [signal, input] of this.inputs) {
      const waveform = vector.get(signal) ?? [];
      const isTimed = !Number.isNaN(time) && waveform.every((drive) => !Number.isNaN(drive.time));
      const level = isTimed
        ? waveform.findLast((drive) => drive.time <= time)?.level
        : (pulseOf(waveform) ?? waveform.at(-1)?.level);
      values[input] = level ?? this.levelOf(signal);
    }
    return values;
  }

  /** Drives a vector under `edges`, and gives the inputs after each time at which any is driven. */
  changes(vector: Vector): Int32Array[] {
    const times = new Set([0]);
    for (const [signal, waveform] of vector)
      for (const { time } of this.inputs.has(signal) ? waveform : []) {
        if (Number.isNaN(time))
          throw new InputError(`Only plain times are supported for ${quoted(signal)}, such as '50ns'.`);
        times.add(time);
      }
    const all = [...times].sort((a, b) => a - b).map((time) => this.valuesIn(vector, time));
    this.finish(vector);
    return all.filter((values, i) => i === 0 || !isSame(values, all[i - 1]));
  }

  /** Drives a vector under `cycle`. Where it ticks, the inputs are those that the clock's edge finds; without clocks, those at `strobe`. */
  cycle(vector: Vector, strobe?: number): { values: Int32Array; ticks: boolean; pulses: boolean } {
    const { clocks, inputs } = this;
    const edges = clocks.map((clock) => this.edgeOf(clock, vector.get(clock) ?? []));
    const time = edges.find((edge) => edge !== undefined);
    const pulsed = [...vector].filter(([, waveform]) => waveform.length > 1 && pulseOf(waveform) !== undefined);
    const values = this.valuesIn(vector, clocks.length > 0 ? time : strobe);
    if (time !== undefined) {
      const still = clocks.find((_, i) => edges[i] === undefined);
      if (still) throw new InputError(`One clock ticks here, but ${quoted(still)} does not. ${USE_EDGES}`);
      for (const [signal, waveform] of pulsed)
        if (
          !clocks.includes(signal) &&
          inputs.has(signal) &&
          values[inputs.get(signal) as number] !== pulseOf(waveform)
        )
          throw new InputError(`The pulse on ${quoted(signal)} misses the clock's edge. ${USE_EDGES}`);
      // A clock that feeds logic too is seen there as it is before its edge.
      for (const clock of clocks)
        if (inputs.has(clock)) values[inputs.get(clock) as number] = 1 - this.activeLevel(clock);
    }
    this.finish(vector);
    return { values, ticks: time !== undefined, pulses: pulsed.length > 0 };
  }

  private activeLevel(clock: string): number {
    return this.netlist.clocking?.falling.includes(clock) ? 0 : 1;
  }

  private edgeOf(clock: string, waveform: Waveform): number | undefined {
    const active = this.activeLevel(clock);
    const before = (i: number): number => (i > 0 ? waveform[i - 1].level : this.levelOf(clock));
    // A clock that starts at its active level, and goes on to pulse, has not ticked by starting.
    const edges = waveform.filter(
      ({ level }, i) =>
        level === active && before(i) !== active && (before(i) !== X || (waveform.length === 1 && active === 1)),
    );
    if (edges.length > 1) throw new InputError(`${quoted(clock)} ticks several times in one vector. ${USE_EDGES}`);
    return edges[0]?.time;
  }

  /** Leaves each signal where its waveform ends. */
  finish(vector: Vector): void {
    for (const [signal, waveform] of vector) this.levels.set(signal, waveform.at(-1)?.level ?? this.levelOf(signal));
  }
}

const isSame = (a: Int32Array, b?: Int32Array): boolean => b !== undefined && a.every((value, i) => value === b[i]);

/** Whether, under these inputs, a tick would leave the state as it is, and whether the state can change without one. */
function effectsOf(netlist: Netlist, inputs: Int32Array): { isTickHarmless: boolean; actsAlone: boolean } {
  const values = withNamedStates(netlist, inputs);
  const { state, next } = netlist.flipFlops;
  let [isTickHarmless, actsAlone] = [true, false];
  for (const [i, node] of state.entries()) {
    const cell = netlist.cells[netlist.cellOf[node]];
    const levelOf = (control: Expression = ZERO): number =>
      constantOf(
        substituted(control, (pin) => {
          const value = values[cell.inputs.find(({ name }) => name === pin)?.net ?? -1];
          return value < X ? constant(value) : pin;
        }),
      );
    const bits = cell?.model && 'storage' in cell.model ? cell.model.storage : [];
    const controls = bits.map((bit) => [bit.reset, bit.set, bit.isLatch ? bit.enable : undefined].map(levelOf));
    const isForced = bits.length > 0 && controls.every((levels) => levels.includes(1));
    actsAlone ||= controls.flat().some((level) => level !== 0);
    isTickHarmless &&= isForced || values[next[i]] === nameOfState(i);
  }
  return { isTickHarmless, actsAlone };
}

/** The frames of one test, without the vectors in which the clock rests, for as frames they would make it tick. */
export function withoutIdleFrames(
  netlist: Netlist,
  frames: readonly Frame[],
  file: string,
  leftOut: Problem[],
): Int32Array[] {
  const effects = new Map<string, ReturnType<typeof effectsOf>>();
  return frames.flatMap(({ values, idleAt: line }, i) => {
    if (line === undefined || i === frames.length - 1) return [values];
    const key = values.join('');
    if (!effects.has(key)) effects.set(key, effectsOf(netlist, values));
    const { isTickHarmless, actsAlone } = effects.get(key) as ReturnType<typeof effectsOf>;
    if (isTickHarmless) return [values];
    if (actsAlone && !isSame(values, frames[i + 1].values) && !isSame(values, frames[i - 1]?.values))
      throw new InputError(`This vector has no clock edge, but may change the state. ${USE_EDGES}`, file, line);
    leftOut.push({ reason: `A vector without a clock edge, such as this, is no frame. ${USE_EDGES}`, file, line });
    return [];
  });
}
