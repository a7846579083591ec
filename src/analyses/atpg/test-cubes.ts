import type { Fault } from '../../circuit/faults.ts';
import { Op } from '../../circuit/op.ts';
import { type Test, X } from '../../circuit/test.ts';
import type { Unrolled } from '../../logic/encode/unrolled.ts';
import { type Analysis, quietly } from '../analysis.ts';
import { SupportTracer } from './structural/support.ts';
import type { Simulator } from './test-set.ts';

const FAULTS_PER_PAUSE = 256;

/**
 * Turns tests into test cubes (Burchard, Erb and Becker, section IV-A), in which each bit that the test's faults do not
 * need is X. A cube detects its faults with those X's in place, so every way of filling them does too. More X's never
 * detect more, so a bit that is found needed stays needed, and one pass leaves none that could go.
 */
export class CubeMaker {
  private readonly tracer: SupportTracer;
  /** The nodes of the unrolled circuit that a test sets. */
  private readonly inputs: number[];
  /** By node, the bit that the cube in hand has there. */
  private readonly bits: Uint8Array;

  /** `simulator` judges the faults that a test detects only because an X cancels. */
  constructor(
    private readonly model: Unrolled,
    private readonly simulator: Simulator,
  ) {
    const { op } = model.circuit;
    this.tracer = new SupportTracer(model);
    this.inputs = [...op.keys()].filter((node) => op[node] === Op.Input);
    this.bits = new Uint8Array(op.length).fill(X);
  }

  /** `test` must detect all of `faults`. */
  *cubeOf(test: Test, faults: readonly Fault[]): Analysis<never, Test> {
    const { tracer, bits, inputs } = this;
    this.take(test);
    const subtle: Fault[] = [];
    /** By input, the faults whose three-valued detection has rested on it. Freeing it cannot lose any other. */
    const dependants = new Map(inputs.map((input) => [input, new Set<Fault>()]));
    const note = (fault: Fault, support: readonly number[]): void => {
      for (const input of support) dependants.get(input)?.add(fault);
    };
    for (const [index, fault] of faults.entries()) {
      const support = tracer.supportOf(fault);
      if (support) note(fault, support);
      else subtle.push(fault);
      if (index % FAULTS_PER_PAUSE === 0) yield;
    }
    const isIdle = (input: number): boolean => dependants.get(input)?.size === 0;
    const traced = inputs.filter((input) => !isIdle(input));
    yield* this.freeByHalves(inputs.filter(isIdle), subtle);
    tracer.simulation.load(inputs, bits);

    for (const input of traced) {
      const bit = bits[input];
      this.set(input, X);
      const supports = this.supportsOf(dependants.get(input) ?? []);
      if (supports && (yield* this.detects(subtle))) for (const [fault, support] of supports) note(fault, support);
      else this.set(input, bit);
      yield;
    }
    return this.cube();
  }

  /** Nothing if one of the faults is no longer detected. */
  private supportsOf(faults: Iterable<Fault>): Map<Fault, number[]> | undefined {
    const supports = new Map<Fault, number[]>();
    for (const fault of faults) {
      const support = this.tracer.supportOf(fault);
      if (!support) return undefined;
      supports.set(fault, support);
    }
    return supports;
  }

  /** Frees those of `inputs` that `faults` do not need. Few are needed, so halving takes few simulations. */
  private *freeByHalves(inputs: readonly number[], faults: readonly Fault[]): Analysis<never, void> {
    const { bits } = this;
    const before = inputs.map((input) => bits[input]);
    for (const input of inputs) bits[input] = X;
    if (yield* this.detects(faults)) return;
    for (const [i, input] of inputs.entries()) bits[input] = before[i];
    if (inputs.length < 2) return;
    const half = Math.ceil(inputs.length / 2);
    yield* this.freeByHalves(inputs.slice(0, half), faults);
    yield* this.freeByHalves(inputs.slice(half), faults);
  }

  private *detects(faults: readonly Fault[]): Analysis<never, boolean> {
    if (faults.length === 0) return true;
    const { detectedBy } = yield* quietly(this.simulator.steps([this.cube()], faults, { possible: false }));
    return !detectedBy.includes(-1);
  }

  private set(input: number, bit: number): void {
    this.bits[input] = bit;
    this.tracer.simulation.replace(input, bit);
  }

  private take({ init = new Int32Array(0), frames }: Test): void {
    const { size, inputs, flipFlops } = this.model.netlist;
    for (const [i, bit] of init.entries()) this.bits[flipFlops.state[i]] = bit;
    for (const [frame, vector] of frames.entries())
      for (const [i, bit] of vector.entries()) this.bits[frame * size + inputs[i]] = bit;
    this.tracer.simulation.load(this.inputs, this.bits);
  }

  private cube(): Test {
    return this.model.testWith((node) => this.bits[node]);
  }
}
