import type { AigLiteral } from '../aig/aig.ts';
import { Bdd, type BddEdge } from '../bdd/bdd.ts';
import { exists, rename, satisfyingPath } from '../bdd/operations.ts';
import type { Finding } from './findings.ts';
import { type InputSequence, imageOf, type Machine, type StateCube, type Support, supportOf } from './machine.ts';

/** Beyond these, BDDs without reordering seldom finish. */
const MOST = { latches: 48, gates: 3000, nodes: 1_000_000, cubes: 5000 };
const NODES_PER_BUDGET = 25;

/**
 * Breadth-first search of a small machine's states, with BDDs. It is for counters and timers, whose depth is what SAT
 * engines are worst at. It updates `finding`, and on a proof gives the unreachable states as cubes.
 */
export function* traverse(
  machine: Machine,
  bad: AigLiteral,
  finding: Finding,
  mostFrames: number,
): Generator<undefined, StateCube[]> {
  const support = supportOf(machine, [bad]);
  if (support.latches.length > MOST.latches || support.gates.length > MOST.gates) return [];
  const bdd = new Bdd(Math.min(MOST.nodes, NODES_PER_BUDGET * finding.budget));
  const search = bdd.attempt(() => new Search(bdd, machine, support, bad));
  while (search && search.rings.length <= mostFrames) {
    yield;
    const outcome = bdd.attempt(() => search.step());
    if (outcome === undefined) break;
    if (outcome === 'fails') {
      finding.run = bdd.attempt(() => search.run()) ?? finding.run;
      break;
    }
    finding.clean = Math.max(finding.clean, search.rings.length - 1);
    if (outcome === 'grows') continue;
    const cubes = search.unreachable();
    finding.proved = cubes !== undefined;
    return cubes ?? [];
  }
  return [];
}

/** A leaf's value now is the BDD variable of its positive literal, and a latch's next value is the variable after it. */
class Search {
  /** By frame, the states that are first reached in it. */
  readonly rings: BddEdge[];
  private reached: BddEdge;
  private readonly functions: Int32Array;
  private readonly bad: BddEdge;
  private readonly relation: BddEdge;

  constructor(
    private readonly bdd: Bdd,
    private readonly machine: Machine,
    private readonly support: Support,
    bad: AigLiteral,
  ) {
    const { aig, next } = machine;
    const functions = new Int32Array(aig.size);
    for (const leaf of [...support.inputs, ...support.latches]) functions[leaf] = bdd.variable(2 * leaf);
    for (const gate of support.gates)
      functions[gate] = bdd.and(imageOf(functions, aig.left[gate]), imageOf(functions, aig.right[gate]));
    this.functions = functions;
    this.bad = imageOf(functions, bad);
    const steps = this.allLatches((latch) => bdd.xor(bdd.variable(2 * latch + 1), imageOf(functions, next[latch])) ^ 1);
    const inputs = new Set(support.inputs);
    this.relation = exists(bdd, steps, (variable) => inputs.has(variable >> 1));
    this.reached = this.allLatches((latch) => functions[latch] ^ 1);
    this.rings = [this.reached];
  }

  /** Checks the last ring, and adds the next. */
  step(): 'fails' | 'grows' | 'complete' {
    const { bdd, rings } = this;
    const ring = rings[rings.length - 1];
    if (bdd.and(ring, this.bad) !== 0) return 'fails';
    const successors = exists(bdd, bdd.and(ring, this.relation), (variable) => (variable & 1) === 0);
    const fresh = bdd.and(
      rename(bdd, successors, (variable) => variable - 1),
      this.reached ^ 1,
    );
    this.reached = bdd.or(this.reached, fresh);
    rings.push(fresh);
    return fresh === 0 ? 'complete' : 'grows';
  }

  /** After `fails`: walks back through the rings. */
  run(): InputSequence {
    const { bdd, functions } = this;
    const { next } = this.machine;
    const frames: Uint8Array[] = [];
    let goal = this.bad;
    for (let frame = this.rings.length - 1; frame >= 0; frame--) {
      const values = new Uint8Array(next.length);
      for (const [variable, value] of satisfyingPath(bdd, bdd.and(this.rings[frame], goal)) ?? [])
        values[variable >> 1] = value;
      frames.push(values);
      const from = frame > 0 ? this.rings[frame - 1] : 0;
      goal = this.allLatches((latch) => imageOf(functions, next[latch]) ^ values[latch] ^ 1, from);
    }
    return frames.reverse();
  }

  /** After `complete`: a cube for each path to 0, unless there are too many. */
  unreachable(): StateCube[] | undefined {
    const { bdd } = this;
    const cubes: StateCube[] = [];
    const pending: [BddEdge, StateCube][] = [[this.reached, []]];
    for (let top = pending.pop(); top && cubes.length <= MOST.cubes; top = pending.pop()) {
      const [edge, cube] = top;
      const literal = bdd.variableOf(edge);
      if (edge === 0) cubes.push(cube);
      else if (edge > 1) pending.push([bdd.low(edge), [...cube, literal + 1]], [bdd.high(edge), [...cube, literal]]);
    }
    return cubes.length <= MOST.cubes ? cubes : undefined;
  }

  private allLatches(condition: (latch: number) => BddEdge, within: BddEdge = 1): BddEdge {
    return this.support.latches.reduceRight((all, latch) => this.bdd.and(all, condition(latch)), within);
  }
}
