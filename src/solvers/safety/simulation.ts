import { Random } from '../../base/random.ts';
import { type AigLiteral, wordOf } from '../aig/aig.ts';
import type { Finding } from './findings.ts';
import { type InputSequence, type Machine, type Support, supportOf } from './machine.ts';

/** In a run to follow, an input whose value does not matter. */
export const ANY = 2;

/** Looks for counterexamples 32 runs at a time, and notes in `findings` each that is shorter than the one known. */
export class Simulation {
  /** By leaf node, not 0 for a latch that has been 1. */
  readonly wasSet: Int32Array;
  private support: Support;
  private watched: readonly number[];
  private readonly words: Int32Array;
  private readonly random = new Random(1);

  constructor(
    private readonly machine: Machine,
    private readonly findings: readonly Finding[],
  ) {
    this.words = new Int32Array(machine.aig.size);
    this.wasSet = new Int32Array(machine.next.length);
    this.watched = [...findings.keys()];
    this.support = supportOf(machine, machine.bad);
  }

  /** From now on simulates only what these properties depend on. */
  watch(properties: readonly number[]): void {
    if (properties.length === this.watched.length) return;
    this.watched = properties;
    const roots: AigLiteral[] = properties.map((property) => this.machine.bad[property]);
    this.support = supportOf(this.machine, roots);
  }

  /** Random runs. In half of them each input leans to one value, as resets and enables need. */
  explore(frames: number): boolean {
    const { random } = this;
    const leaning = this.support.inputs.map(() => random.word());
    return this.simulate(frames, (_frame, i) => leaning[i] ^ (random.word() & (0xffff | this.rareBits())));
  }

  /** Runs near `run`, going on at random for `more` frames. The first eight differ from it only where it has `ANY`. */
  follow(run: InputSequence, more: number): void {
    this.simulate(run.length + more, (frame, i) => {
      const value = frame < run.length ? run[frame][this.support.inputs[i]] : ANY;
      return value === ANY ? this.random.word() : -value ^ (this.rareBits() & this.random.word() & ~0xff);
    });
  }

  private rareBits(): number {
    return this.random.word() & this.random.word() & this.random.word();
  }

  private simulate(frames: number, wordOfInput: (frame: number, position: number) => number): boolean {
    const { machine, words, findings, wasSet } = this;
    const { inputs, latches, gates } = this.support;
    const state = new Int32Array(latches.length);
    const applied: Int32Array[] = [];
    let found = false;
    for (let frame = 0; frame < frames; frame++) {
      const vector = new Int32Array(inputs.length);
      for (let i = 0; i < inputs.length; i++) words[inputs[i]] = vector[i] = wordOfInput(frame, i);
      for (let i = 0; i < latches.length; i++) words[latches[i]] = state[i];
      applied.push(vector);
      machine.aig.simulate(words, gates);
      for (let i = 0; i < latches.length; i++) {
        state[i] = wordOf(words, machine.next[latches[i]]);
        wasSet[latches[i]] |= state[i];
      }
      // Properties share a run where they can, for each run is replayed later.
      const runs: InputSequence[] = [];
      let taken = 0;
      for (const property of this.watched) {
        const lanes = wordOf(words, machine.bad[property]);
        if (lanes === 0 || (findings[property].run?.length ?? Infinity) <= frame + 1) continue;
        const lane = 31 - Math.clz32(lanes & taken || lanes);
        taken |= 1 << lane;
        runs[lane] ??= applied.map((inputWords) => this.laneOf(inputWords, lane));
        findings[property].run = runs[lane];
        found = true;
      }
    }
    return found;
  }

  private laneOf(inputWords: Int32Array, lane: number): Uint8Array {
    const { inputs } = this.support;
    const values = new Uint8Array(this.machine.next.length);
    for (let i = 0; i < inputs.length; i++) values[inputs[i]] = (inputWords[i] >>> lane) & 1;
    return values;
  }
}
