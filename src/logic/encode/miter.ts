import { having, negated } from '../../base/literal.ts';
import type { Fault } from '../../circuit/faults.ts';
import { faninCone, fanoutCone } from '../../circuit/graph.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { isSource, Op } from '../../circuit/op.ts';
import { Aig, type AigLiteral } from '../../solvers/aig/aig.ts';
import { Evaluator } from '../values/evaluator.ts';
import { functionSystem } from '../values/functions.ts';
import type { Value } from '../values/value.ts';
import type { Logic } from './access.ts';
import { DualRail } from './pairs.ts';

/**
 * A good and a faulty copy of one frame of a circuit on one AIG, from which test conditions are put together. The good
 * copy is built once. Each `inject` replaces the faulty copy, which is only what the faults change, and drops all nodes
 * made since the last one, so a formula never depends on earlier faults. Reset any solver over `aig` after it.
 */
export class Miter {
  readonly aig = new Aig();
  /** By index of an input of `aig`, the source that it stands for. Later inputs are the caller's own. */
  readonly sources: number[] = [];
  /** The output pins that the faults may change, ascending. */
  reachedPins: number[] = [];
  private readonly goodValues: Int32Array;
  private readonly faultyValues: Int32Array;
  private readonly rails?: DualRail;
  private readonly evaluator: Evaluator;
  private readonly goodSize: number;
  private readonly goodRails: number;
  /** By node: 1 if it leads to an output pin, 2 if it is one. */
  private readonly observed: Uint8Array;
  /** By node, its link of the D-chain; 0 between calls. */
  private readonly links: Int32Array;
  /** The nodes at which the two copies are not the same formula, ascending. */
  private changed: number[] = [];
  private faults: readonly Fault[] = [];

  /** Both copies have the `latent` faults, so the good one is only as good as that. */
  constructor(
    readonly circuit: Netlist,
    logic: Logic,
    private readonly latent: readonly Fault[] = [],
  ) {
    const { aig } = this;
    const { size, op } = circuit;
    const rails: DualRail = new DualRail(aig, () => rails.of(0, 1));
    this.rails = logic === 'ternary' ? rails : undefined;
    const system = this.rails ?? functionSystem(aig, () => aig.input());
    this.evaluator = new Evaluator(circuit, system);
    this.goodValues = new Int32Array(size);
    for (let node = 0; node < size; node++) {
      if (!isSource(op[node])) continue;
      if (op[node] === Op.Unknown) this.goodValues[node] = system.unknown(node);
      else this.goodValues[node] = this.rails ? this.rails.of(aig.input(), 0) : aig.input();
      if (aig.inputs.length > this.sources.length) this.sources.push(node);
    }
    const cone = faninCone(circuit, circuit.outputPins);
    this.evaluator.settle(this.goodValues, latent);
    this.faultyValues = this.goodValues.slice();
    this.goodSize = aig.size;
    this.goodRails = rails.size;
    this.observed = new Uint8Array(size);
    for (const node of cone) this.observed[node] = 1;
    for (const pin of circuit.outputPins) this.observed[pin] = 2;
    this.links = new Int32Array(size);
  }

  /** Makes the faulty copy, with all of `faults` present at once. It covers what leads to an output pin. */
  inject(faults: readonly Fault[]): void {
    const { goodValues: good, faultyValues: faulty, evaluator, observed } = this;
    const { faninStart, fanin } = this.circuit;
    for (const node of this.changed) faulty[node] = good[node];
    this.aig.rollback(this.goodSize);
    this.rails?.rollback(this.goodRails);
    this.faults = faults;
    this.changed = [];
    const sites = new Set(faults.map((fault) => fault.node));
    const all = [...this.latent, ...faults];
    const allSites = new Set(all.map((fault) => fault.node));
    for (const node of fanoutCone(this.circuit, sites)) {
      if (!observed[node]) continue;
      let stirred = false;
      for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++)
        stirred ||= faulty[fanin[edge]] !== good[fanin[edge]];
      if (!stirred && !sites.has(node)) continue;
      const value = allSites.has(node) ? evaluator.faultyGate(node, faulty, all) : evaluator.gate(node, faulty);
      if (this.isOne(value) === this.good(node, 1) && this.isOne(negated(value)) === this.good(node, 0)) continue;
      faulty[node] = value;
      this.changed.push(node);
    }
    this.reachedPins = this.changed.filter((node) => observed[node] === 2);
  }

  /** "In the good circuit, `node` has the value `bit`." */
  good(node: number, bit = 1): AigLiteral {
    return this.isOne(having(this.goodValues[node], bit));
  }

  faulty(node: number, bit = 1): AigLiteral {
    return this.isOne(having(this.faultyValues[node], bit));
  }

  /** "The two circuits have opposite values at `node`." */
  differs(node: number): AigLiteral {
    const { aig } = this;
    if (this.goodValues[node] === this.faultyValues[node]) return 0;
    if (this.good(node) === negated(this.good(node, 0)) && this.faulty(node) === negated(this.faulty(node, 0)))
      return aig.xor(this.good(node), this.faulty(node));
    return aig.or(aig.and(this.good(node), this.faulty(node, 0)), aig.and(this.good(node, 0), this.faulty(node)));
  }

  /**
   * Larrabee's D-chains: "the circuits differ all along some path from a fault to an output pin for which `seen` holds."
   * That is no more than a difference at such a pin, but it lets a solver see at once where an effect dies.
   */
  chain(seen: (pin: number) => AigLiteral = () => 1): AigLiteral {
    const { aig, links, changed } = this;
    const { fanoutStart, fanout } = this.circuit;
    for (let i = changed.length - 1; i >= 0; i--) {
      const node = changed[i];
      let onward = this.observed[node] === 2 ? seen(node) : 0;
      for (let edge = fanoutStart[node]; edge < fanoutStart[node + 1]; edge++)
        onward = aig.or(onward, links[fanout[edge]]);
      links[node] = onward && aig.and(this.differs(node), onward);
    }
    const start = aig.orAll(this.faults.map((fault) => links[fault.node]));
    for (const node of changed) links[node] = 0;
    return start;
  }

  /** Whether an input node of `aig` stands for an X source. */
  readonly isUnknown = (input: number): boolean =>
    this.circuit.op[this.sources[this.aig.inputIndex(input)]] === Op.Unknown;

  private isOne(value: Value): AigLiteral {
    return this.rails ? this.rails.bit(value) : value;
  }
}
