import { signOf, variableOf } from '../../../base/literal.ts';
import { Random } from '../../../base/random.ts';
import { faninOf } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem, remembered } from '../../../logic/values/functions.ts';
import { Aig, type AigLiteral, wordOf } from '../../../solvers/aig/aig.ts';
import { AigProver } from '../../../solvers/aig/prover.ts';
import type { History, TimedNode } from './history.ts';

/** Node visits for all sources together, in simulation and in proofs. The sources after that are left in doubt. */
const SIMULATION_WORK = 80_000_000;
const PROOF_WORK = 8_000_000;
const CONFLICTS_PER_SOURCE = 2000;
/** In simulated nodes: copying a node, and a step of a path. */
const COPY_COST = 30;
const PATH_STEP_COST = 200;

/** Evidence that an unknown matters: with the others as in `ones`, flipping it flips every point of `path`. */
export interface Witness {
  readonly unknown: number;
  /** Of the other unknowns, those in this set are 1. */
  readonly ones: ReadonlySet<number>;
  /** The net's value when the unknown is 0. */
  readonly whenZero: 0 | 1;
  readonly path: readonly TimedNode[];
}

/** The function of one point, on an AIG of its own. */
export class PointFunction {
  /** The unknowns that reach the point, ascending. */
  readonly unknowns: number[];
  private readonly aig = new Aig();
  /** By unknown. */
  private readonly inputs: AigLiteral[] = [];
  private readonly literals = new Map<TimedNode, AigLiteral>();
  private readonly root: AigLiteral;
  private readonly plain: Int32Array;
  private readonly flipped: Int32Array;

  constructor(
    private readonly history: History,
    private readonly point: TimedNode,
  ) {
    const { aig, literals } = this;
    const { netlist } = history;
    const input = remembered(() => aig.input(), this.inputs);
    const evaluator = new Evaluator(netlist, functionSystem(aig, input));
    const values = new Int32Array(netlist.size);
    for (const at of history.openCone(point)) {
      const node = history.node(at);
      const entry = history.entry(at);
      const operands = history.operands(at).map((operand) => this.literal(operand));
      for (const [pin, read] of faninOf(netlist, node).entries()) values[read] = operands[pin];
      if (netlist.op[node] <= Op.Unknown) values[node] = entry === undefined ? operands[0] : evaluator.entry(entry);
      literals.set(at, evaluator.gate(node, values));
    }
    this.root = this.literal(point);
    this.unknowns = Object.keys(this.inputs).map(Number);
    this.plain = new Int32Array(aig.size);
    this.flipped = new Int32Array(aig.size);
  }

  /** A witness for each unknown that matters, and the unknowns that the budget left in doubt. It stops at `enough`. */
  *witnesses(enough = Infinity): Generator<undefined, { found: Witness[]; doubtful: number[] }> {
    const { aig, inputs, plain } = this;
    const cone = aig.cone([this.root]);
    const structural = new Set(cone);
    const random = new Random(1);
    const found: Witness[] = [];
    let simulated = 0;
    const affordable = (): boolean => simulated < SIMULATION_WORK && found.length < enough;
    const look = (unknown: number): boolean => {
      const witness = this.witness(unknown);
      simulated += plain.length + PATH_STEP_COST * (witness?.path.length ?? 0);
      return witness !== undefined && found.push(witness) > 0;
    };
    for (const index of this.unknowns) plain[variableOf(inputs[index])] = random.word();
    aig.simulate(plain);
    const open: number[] = [];
    for (const unknown of this.unknowns.filter((index) => structural.has(variableOf(inputs[index])))) {
      if (!affordable() || !look(unknown)) open.push(unknown);
      yield;
    }
    const prover = new AigProver(aig);
    const doubtful: number[] = [];
    for (const unknown of open) {
      if (prover.work > PROOF_WORK || !affordable()) {
        doubtful.push(unknown);
        continue;
      }
      simulated += COPY_COST * cone.length;
      const outcome = yield* prover.satisfy(this.sensitivity(unknown, cone), CONFLICTS_PER_SOURCE);
      aig.rollback(plain.length);
      prover.forget(plain.length);
      if (outcome === 'undecided') doubtful.push(unknown);
      if (typeof outcome !== 'string') {
        for (const literal of outcome) plain[variableOf(literal)] = signOf(literal) - 1;
        aig.simulate(plain);
        look(unknown);
      }
      yield;
    }
    return { found: found.sort((a, b) => a.unknown - b.unknown), doubtful };
  }

  /** By row, the first of `unknowns` being its most significant bit. No other unknown may matter. */
  truthTable(unknowns: readonly number[]): (0 | 1)[] {
    const { plain } = this;
    plain.fill(0);
    return Array.from({ length: 2 ** unknowns.length }, (_, row) => {
      for (const [i, unknown] of unknowns.entries())
        plain[variableOf(this.inputs[unknown])] = (row >> (unknowns.length - 1 - i)) & 1;
      this.aig.simulate(plain);
      return wordOf(plain, this.root) & 1 ? 1 : 0;
    });
  }

  private literal(point: TimedNode): AigLiteral {
    return this.literals.get(point) ?? this.history.constant(point);
  }

  /** The Boolean difference: 1 where flipping the unknown flips the point. */
  private sensitivity(unknown: number, cone: Int32Array): AigLiteral {
    const { aig, root, flipped: copies } = this;
    const copy = (literal: AigLiteral): AigLiteral => copies[variableOf(literal)] ^ signOf(literal);
    for (const node of cone)
      copies[node] = aig.isAnd(node)
        ? aig.and(copy(aig.left[node]), copy(aig.right[node]))
        : 2 * node + Number(2 * node === this.inputs[unknown]);
    return aig.xor(root, copy(root));
  }

  /** Looks among the 32 assignments that are simulated in `plain`. */
  private witness(unknown: number): Witness | undefined {
    const { aig, history, inputs, plain, flipped } = this;
    flipped.set(plain);
    flipped[variableOf(inputs[unknown])] ^= -1;
    aig.simulate(flipped);
    const differences = (literal: AigLiteral): number => plain[variableOf(literal)] ^ flipped[variableOf(literal)];
    if (differences(this.root) === 0) return undefined;
    const lane = 1 << (31 - Math.clz32(differences(this.root)));
    const flips = (point: TimedNode): boolean => (differences(this.literal(point)) & lane) !== 0;
    const bit = (literal: AigLiteral): 0 | 1 => (wordOf(plain, literal) & lane ? 1 : 0);
    const path = [this.point];
    for (let at = this.point; history.entry(at) === undefined; path.push(at)) {
      const operands = history.operands(at);
      // Behind a steady select, only the chosen data input is sensitised.
      const steady = history.netlist.op[history.node(at)] >= Op.Mux && !flips(operands[0]);
      at = steady ? operands[1 + bit(this.literal(operands[0]))] : (operands.find(flips) as TimedNode);
    }
    const ones = new Set(this.unknowns.filter((index) => bit(inputs[index])));
    return { unknown, ones, whenZero: bit(this.root) === bit(inputs[unknown]) ? 0 : 1, path: path.reverse() };
  }
}
