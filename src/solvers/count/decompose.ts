import { IntList } from '../../base/int-list.ts';
import { type Formula, Kind } from './formula.ts';

/** At 1/2 weight is conserved and favours what lies near the root; at 1 it counts paths and favours what lies deep. */
const FADING = 0.7;

/** The steps of the counter that look at a formula's structure: propagation, components and the choice of a branch. */
export class Decomposer {
  private readonly cone = new IntList();
  /** By node, and meaningful only within one step. */
  private marks = new Int32Array(0);
  private images = new Int32Array(0);
  private weights = new Float64Array(0);
  private mark = 0;

  constructor(private readonly formula: Formula) {}

  /** The operands of the tree of XORs at `node`, ascending. Pairs cancel. */
  summands(node: number): number[] {
    const { kind, left, right } = this.formula;
    const { cone } = this;
    this.walk([2 * node]);
    const odd = this.images;
    for (let i = 0; i < cone.length; i++) odd[cone.data[i]] = 0;
    odd[node] = 1;
    const found: number[] = [];
    for (let i = cone.length - 1; i >= 0; i--) {
      const inner = cone.data[i];
      if (!odd[inner]) continue;
      if (kind[inner] !== Kind.Xor) found.push(2 * inner);
      else {
        odd[left[inner] >> 1] ^= 1;
        odd[right[inner] >> 1] ^= 1;
      }
    }
    this.walk(found);
    return found.sort((a, b) => a - b);
  }

  /**
   * The conjuncts of the tree of ANDs at `node`, ascending, after propagation; undefined where they conflict. Each is
   * taken for true inside the others until nothing changes. On clauses that is unit propagation; on circuits it also
   * drops the gates that no longer matter and merges those that have become alike.
   */
  conjuncts(node: number): number[] | undefined {
    for (let literals = [2 * node]; ; ) {
      const conjuncts = this.flatten(literals);
      if (!conjuncts) return undefined;
      literals = this.assumeInOthers(conjuncts);
      if (literals.every((literal, i) => literal === conjuncts[i])) return conjuncts;
    }
  }

  /** Groups the literals that `summands` or `conjuncts` has just given, so that no two groups share a variable. */
  components(literals: readonly number[]): number[][] {
    const { kind, left, right } = this.formula;
    const { cone, images: parents } = this;
    const leader = (start: number): number => {
      let node = start;
      for (; parents[node] !== node; node = parents[node]) parents[node] = parents[parents[node]];
      return node;
    };
    for (let i = 0; i < cone.length; i++) {
      const node = cone.data[i];
      parents[node] = node;
      if (kind[node] === Kind.Variable) continue;
      const first = leader(left[node] >> 1);
      parents[node] = parents[leader(right[node] >> 1)] = first;
    }
    const groups = new Map<number, number[]>();
    for (const literal of literals) {
      const key = leader(literal >> 1);
      if (!groups.get(key)?.push(literal)) groups.set(key, [literal]);
    }
    return [...groups.values()];
  }

  /** The cone of `roots`, until the next step. */
  walk(roots: readonly number[]): IntList {
    this.reserve();
    return this.formula.cone(roots, this.cone);
  }

  /**
   * The variable to branch on in the cone just walked, which has one root. Each of the root's conjuncts sends a unit of
   * weight down to the variables, which fades at each gate (after Minato's dynamic weights). It gathers where many
   * conjuncts meet: selects and enables go first, and an adder is taken from its carry-in, so that the remainders
   * coincide and hit the cache.
   */
  heaviestVariable(): number {
    const { kind, left, right } = this.formula;
    const { cone, weights } = this;
    for (let i = 0; i < cone.length; i++) weights[cone.data[i]] = 0;
    const root = cone.data[cone.length - 1];
    const operands = [left[root], right[root]];
    for (const literal of kind[root] === Kind.And ? (this.flatten(operands) ?? []) : operands)
      weights[literal >> 1] = 1;
    let best = 0;
    for (let i = cone.length - 1; i >= 0; i--) {
      const node = cone.data[i];
      if (kind[node] !== Kind.Variable) {
        weights[left[node] >> 1] += FADING * weights[node];
        weights[right[node] >> 1] += FADING * weights[node];
      } else if (best === 0 || weights[node] > weights[best]) best = node;
    }
    return best;
  }

  private reserve(): void {
    const { size, kind } = this.formula;
    if (this.marks.length >= size) return;
    this.marks = new Int32Array(kind.length);
    this.images = new Int32Array(kind.length);
    this.weights = new Float64Array(kind.length);
  }

  private flatten(literals: number[]): number[] | undefined {
    this.reserve();
    const { kind, left, right } = this.formula;
    const { marks } = this;
    this.mark += 2;
    const found: number[] = [];
    for (let literal = literals.pop(); literal !== undefined; literal = literals.pop()) {
      const node = literal >> 1;
      const mark = this.mark + (literal & 1);
      if (literal === 0 || marks[node] === (mark ^ 1)) return undefined;
      if (literal === 1 || marks[node] === mark) continue;
      marks[node] = mark;
      if (kind[node] === Kind.And && !(literal & 1)) literals.push(left[node], right[node]);
      else found.push(literal);
    }
    return found.sort((a, b) => a - b);
  }

  /** Relies on the marks of `flatten`. No conjunct lies below itself, so the assumptions are never circular. */
  private assumeInOthers(conjuncts: readonly number[]): number[] {
    const { formula, cone, marks, images, mark } = this;
    const { kind, left, right } = formula;
    formula.cone(conjuncts, cone);
    const image = (literal: number): number => {
      const sign = marks[literal >> 1] - mark;
      return (sign >= 0 ? 1 - sign : images[literal >> 1]) ^ (literal & 1);
    };
    for (let i = 0; i < cone.length; i++) {
      const node = cone.data[i];
      images[node] = 2 * node;
      if (kind[node] === Kind.Variable) continue;
      const a = image(left[node]);
      const b = image(right[node]);
      if (a !== left[node] || b !== right[node]) images[node] = formula.gate(kind[node], a, b);
    }
    return conjuncts.map((literal) => images[literal >> 1] ^ (literal & 1));
  }
}
