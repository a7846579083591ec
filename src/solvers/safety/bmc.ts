import { negated } from '../../base/literal.ts';
import { Aig, type AigLiteral } from '../aig/aig.ts';
import { AigSolver } from '../aig/solver.ts';
import { type SatResult, solvePausing } from '../sat/sat.ts';
import type { Finding } from './findings.ts';
import { copyGates, type InputSequence, imageOf, type Machine, type Support, supportOf } from './machine.ts';
import { ANY, type Simulation } from './simulation.ts';

/** The most gates copied into one unrolling, which bounds its memory. */
const MOST_GATES = 3_000_000;

/**
 * Bounded model checking (Biere, Cimatti, Clarke and Zhu, "Symbolic Model Checking without BDDs"). It unrolls a frame
 * at a time, so the first counterexample is a shortest one. `open` gives the properties that still matter in a frame,
 * a set that only shrinks; one that uses up `conflicts` in a frame is left behind.
 */
export function* boundedCheck(
  machine: Machine,
  findings: readonly Finding[],
  simulation: Simulation,
  open: (frame: number) => readonly number[],
  conflicts: number,
): Generator<undefined, void> {
  const unrolling = new Unrolling(machine);
  const { solver } = unrolling;
  for (let frame = 0; unrolling.gates < MOST_GATES; frame++) {
    const properties = open(frame).filter((property) => findings[property].clean >= frame);
    if (properties.length === 0) return;
    unrolling.addFrame(properties);
    simulation.watch(properties);
    for (const property of properties) {
      const finding = findings[property];
      if (finding.clean > frame || !open(frame).includes(property)) continue;
      const bad = unrolling.bad(property);
      let result: SatResult = 'unsat';
      if (bad !== 0) {
        const before = solver.sat.conflicts;
        const limit = Math.min(conflicts, finding.budget);
        result = yield* solvePausing((budget) => solver.solveCone([bad], budget), limit);
        finding.budget -= 1 + solver.sat.conflicts - before;
        yield;
      }
      if (result === 'sat') simulation.follow(unrolling.run(), 1);
      else if (result === 'unsat') {
        finding.clean = frame + 1;
        solver.addClause([negated(bad)]);
      }
    }
    yield;
  }
}

class Unrolling {
  readonly solver = new AigSolver(new Aig());
  gates = 0;
  private readonly image: Int32Array;
  private support?: Support;
  private properties = 0;
  /** For each frame, the inputs that it reads and the literal of the first; the others follow it. */
  private readonly frames: { inputs: Int32Array; first: AigLiteral }[] = [];

  constructor(private readonly machine: Machine) {
    this.image = new Int32Array(machine.aig.size);
  }

  addFrame(properties: readonly number[]): void {
    const { machine, image } = this;
    const { aig } = this.solver;
    if (!this.support || properties.length !== this.properties) {
      const roots = properties.map((property) => machine.bad[property]);
      this.support = supportOf(machine, roots);
      this.properties = properties.length;
    }
    const { inputs, latches, gates } = this.support;
    const state = latches.map((latch) => (this.frames.length > 0 ? imageOf(image, machine.next[latch]) : 0));
    for (let i = 0; i < latches.length; i++) image[latches[i]] = state[i];
    this.frames.push({ inputs, first: 2 * aig.size });
    for (const input of inputs) image[input] = aig.input();
    copyGates(machine.aig, gates, aig, image);
    this.gates += gates.length;
  }

  /** A property's literal in the last frame. */
  bad(property: number): AigLiteral {
    return imageOf(this.image, this.machine.bad[property]);
  }

  /** The inputs of the solver's last model. */
  run(): InputSequence {
    return this.frames.map(({ inputs, first }) => {
      const values = new Uint8Array(this.machine.next.length);
      for (let i = 0; i < inputs.length; i++) {
        const value = this.solver.assignedValue(first + 2 * i);
        values[inputs[i]] = value < 0 ? ANY : value;
      }
      return values;
    });
  }
}
