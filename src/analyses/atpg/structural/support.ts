import type { Fault } from '../../../circuit/faults.ts';
import { controllingValue, Op } from '../../../circuit/op.ts';
import type { Unrolled } from '../../../logic/encode/unrolled.ts';
import { FAULTY, GOOD, PairSimulation } from './pair-simulation.ts';

type Copy = typeof GOOD | typeof FAULTY;

/** A node in the good or the faulty circuit, as one number. */
const placeOf = (node: number, copy: Copy): number => 2 * node + Number(copy === FAULTY);

/** Finds the inputs on which a three-valued detection rests, by tracing back from the observation that shows it. */
export class SupportTracer {
  readonly simulation: PairSimulation;
  private readonly isObserved: Uint8Array;
  /** By place, the number of the last trace that passed it. */
  private readonly passed: Int32Array;
  private traces = 0;

  constructor(private readonly model: Unrolled) {
    const { circuit, netlist, frames } = model;
    this.simulation = new PairSimulation(circuit);
    this.passed = new Int32Array(2 * circuit.size);
    this.isObserved = new Uint8Array(circuit.size);
    for (const pin of circuit.outputPins) this.isObserved[pin] = 1;
    for (let frame = 0; frame < frames; frame++)
      for (const pin of netlist.outputPins) this.isObserved[frame * netlist.size + pin] = 1;
  }

  /** Inputs whose present values are enough to detect the fault, or nothing if three-valued logic does not detect it. */
  supportOf(fault: Fault): number[] | undefined {
    const { simulation } = this;
    simulation.inject(this.model.sites(fault));
    const pin = simulation.firstDifference(this.isObserved);
    const support = pin === undefined ? undefined : this.trace(pin);
    simulation.release(false);
    return support;
  }

  private trace(pin: number): number[] {
    const { passed, simulation } = this;
    const { op, fanin } = this.model.circuit;
    const trace = ++this.traces;
    const inputs = new Set<number>();
    const pending = [placeOf(pin, GOOD), placeOf(pin, FAULTY)];
    for (let place = pending.pop(); place !== undefined; place = pending.pop()) {
      const node = place >> 1;
      const copy = place & 1 ? FAULTY : GOOD;
      if (passed[place] === trace || (copy === FAULTY && simulation.isStuck(node))) continue;
      passed[place] = trace;
      if (op[node] === Op.Input) inputs.add(node);
      for (const edge of this.decidingEdges(node, copy))
        if (copy === GOOD || !simulation.isEdgeStuck(edge)) pending.push(placeOf(fanin[edge], copy));
    }
    return [...inputs];
  }

  /** Edges that are enough to give a gate its value. */
  private decidingEdges(node: number, copy: Copy): number[] {
    const { op, faninStart, fanin } = this.model.circuit;
    const first = faninStart[node];
    const bitOn = (edge: number): number => ((this.simulation.read(edge) >> copy) & 3) - 1;
    if (op[node] >= Op.Mux) return bitOn(first) < 0 ? [first + 1, first + 2] : [first, first + 1 + bitOn(first)];
    const controlling = controllingValue(op[node]);
    // Of several controlling inputs, the one that was traced last is likeliest to need no further bit.
    const lastPassed = (edge: number): number => this.passed[placeOf(fanin[edge], GOOD)];
    const all: number[] = [];
    let best = -1;
    for (let edge = first; edge < faninStart[node + 1]; edge++) {
      all.push(edge);
      if (controlling >= 0 && bitOn(edge) === controlling && (best < 0 || lastPassed(edge) > lastPassed(best)))
        best = edge;
    }
    return best < 0 ? all : [best];
  }
}
