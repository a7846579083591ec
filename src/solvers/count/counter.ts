/**
 * Exact model counting. A formula is a graph of AND and XOR gates, and the counter searches it directly, with the steps
 * of `decompose.ts` and truth tables for the small parts.
 */

import { WordSimulator } from './bit-parallel.ts';
import { Decomposer } from './decompose.ts';
import { Formula, Kind } from './formula.ts';

/** `models` of the assignments of `variables` variables satisfy a formula. */
export interface Count {
  readonly models: bigint;
  readonly variables: number;
}

export interface CounterOptions {
  /** The most decisions to make. One in a large component counts as several, so that the budget bounds the work. */
  readonly decisions: number;
  /** A component with no more variables than this is counted by its truth table. */
  readonly tableVariables?: number;
  /** Past this many nodes, the cache is dropped with all nodes that only it needs. */
  readonly cacheNodes?: number;
}

/** A node whose count is being put together from those of `parts`. */
interface Frame {
  node: number;
  readonly join: 'sum' | 'product' | 'parity';
  /** The literals still to count, the last one first. */
  parts: number[];
  /** Whether the parts are components, which neither propagate nor split any further. */
  readonly connected: boolean;
  total: bigint;
}

const NODES_PER_DECISION = 1000;

/** The search gives up when its open branches alone hold this many nodes, which bounds its memory. */
const MOST_OPEN_NODES = 900_000;

/** Nodes visited between two pauses. */
const WORK_PER_PAUSE = 50_000;

/**
 * Counts the models of `root` over the variables of its cone; undefined when the decisions run out. It yields to offer
 * a pause.
 *
 * This is the search of sharpSAT (Thurley, "Counting Models with Advanced Component Caching and Implicit BCP") on a
 * circuit instead of its clauses: decide, propagate, split into components, and cache their counts. What remains after
 * a decision is rebuilt with structural hashing, so a component's node is its exact cache key. Negation is free, so
 * disjunctions and parities split just as conjunctions do.
 */
export function* countModels(
  source: Formula,
  root: number,
  options: CounterOptions,
): Generator<undefined, Count | undefined> {
  const counter = new Counter(source, root, options);
  while (counter.decisions <= options.decisions) {
    const models = counter.advance();
    if (models !== undefined) return { models, variables: counter.variables };
    yield;
  }
  return undefined;
}

/** All counts are over all the root's variables, so those of independent parts multiply to an exact multiple of `all`. */
class Counter {
  readonly variables: number;
  decisions = 0;
  private formula = new Formula();
  private decomposer = new Decomposer(this.formula);
  private readonly simulator = new WordSimulator();
  private readonly cache = new Map<number, bigint>();
  private readonly stack: Frame[];
  private readonly shift: bigint;
  private readonly all: bigint;
  private nodeLimit: number;
  private work = 0;

  constructor(
    source: Formula,
    root: number,
    private readonly options: CounterOptions,
  ) {
    const parts = this.formula.copy(source, [root]);
    this.variables = source.variablesIn(source.cone([root])).length;
    this.shift = BigInt(this.variables);
    this.all = 1n << this.shift;
    this.nodeLimit = options.cacheNodes ?? 1_000_000;
    this.stack = [{ node: 0, join: 'sum', parts, connected: false, total: 0n }];
  }

  /** Works until the next pause, or until the count is known. */
  advance(): bigint | undefined {
    const { stack } = this;
    for (this.work = 0; this.work < WORK_PER_PAUSE && this.decisions <= this.options.decisions; this.work++) {
      if (this.formula.size > this.nodeLimit) this.dropCache();
      const frame = stack[stack.length - 1];
      if (frame.parts.length === 0 || (frame.join === 'product' && frame.total === 0n)) {
        if (stack.length === 1) return frame.total;
        this.cache.set(frame.node, frame.total);
        stack.pop();
        continue;
      }
      const part = frame.parts[frame.parts.length - 1];
      const count = this.known(part >> 1);
      if (count === undefined) stack.push(frame.connected ? this.decide(part >> 1) : this.split(part >> 1));
      else {
        frame.total = this.joined(frame, part & 1 ? this.all - count : count);
        frame.parts.pop();
      }
    }
    return undefined;
  }

  private known(node: number): bigint | undefined {
    const kind = this.formula.kind[node];
    if (kind === Kind.Constant) return 0n;
    return kind === Kind.Variable ? this.all >> 1n : this.cache.get(node);
  }

  private joined({ join, total }: Frame, count: bigint): bigint {
    if (join === 'sum') return total + count;
    const both = (total * count) >> this.shift;
    return join === 'product' ? both : total + count - 2n * both;
  }

  private split(node: number): Frame {
    const { formula, decomposer } = this;
    const kind = formula.kind[node];
    const operands = kind === Kind.And ? decomposer.conjuncts(node) : decomposer.summands(node);
    if (!operands) return settled(node, 0n);
    const groups = decomposer.components(operands);
    const parts = groups.map((group) => group.reduce((a, b) => formula.gate(kind, a, b)));
    if (parts[0] === 2 * node) return this.decide(node);
    // A lone operand is of another kind or negated, and may split in its own way.
    const connected = groups.every((group) => group.length > 1 || formula.kind[group[0] >> 1] === Kind.Variable);
    if (kind === Kind.And) return { node, join: 'product', parts, connected, total: this.all };
    return { node, join: 'parity', parts, connected, total: 0n };
  }

  private decide(node: number): Frame {
    const { formula, decomposer } = this;
    const cone = decomposer.walk([2 * node]);
    this.work += cone.length;
    const variables = formula.variablesIn(cone).length;
    if (variables <= (this.options.tableVariables ?? 10)) {
      const models = this.simulator.models(formula, 2 * node, cone, variables);
      return settled(node, BigInt(models) << BigInt(this.variables - variables));
    }
    this.decisions += Math.max(1, cone.length / NODES_PER_DECISION);
    const variable = 2 * decomposer.heaviestVariable();
    const parts = [formula.and(2 * node, variable), formula.and(2 * node, variable ^ 1)];
    return { node, join: 'sum', parts, connected: false, total: 0n };
  }

  /** Moves what the open frames need to a new formula, with the count of a part that has just been finished. */
  private dropCache(): void {
    const { stack, cache } = this;
    const fresh = new Formula();
    const roots = stack.flatMap((frame) => [2 * frame.node, ...frame.parts]);
    const copies = fresh.copy(this.formula, roots);
    const counts = roots.map((root) => cache.get(root >> 1));
    cache.clear();
    for (const [i, count] of counts.entries()) if (count !== undefined) cache.set(copies[i] >> 1, count);
    let next = 0;
    for (const frame of stack) {
      frame.node = copies[next++] >> 1;
      frame.parts = frame.parts.map(() => copies[next++]);
    }
    this.formula = fresh;
    this.decomposer = new Decomposer(fresh);
    this.nodeLimit = Math.max(this.nodeLimit, 2 * fresh.size);
    if (fresh.size > MOST_OPEN_NODES) this.decisions = Infinity;
  }
}

const settled = (node: number, total: bigint): Frame => ({ node, join: 'sum', parts: [], connected: false, total });
