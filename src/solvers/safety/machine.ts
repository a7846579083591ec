import { IntList } from '../../base/int-list.ts';
import { signOf, variableOf } from '../../base/literal.ts';
import { Aig, type AigLiteral } from '../aig/aig.ts';

/**
 * A state machine with safety properties. Its leaves, which are its inputs and latches, are the first nodes of the
 * AIG, so a simplified copy keeps their literals. Every latch starts at 0.
 */
export interface Machine {
  readonly aig: Aig;
  /** By node, up to the last leaf: a latch's next state, or `INPUT`. */
  readonly next: Int32Array;
  /** A literal for each property, which holds if the literal is 0 in every frame of every run. */
  readonly bad: readonly AigLiteral[];
}

export const INPUT = -1;

/** A run from the initial state: for each frame, the value of each input, by node. */
export type InputSequence = readonly Uint8Array[];

/** A set of states: a conjunction of latch literals, ascending. */
export type StateCube = readonly AigLiteral[];

export const excludesInitialState = (cube: StateCube): boolean => cube.some((literal) => (literal & 1) === 0);

/** What a latch literal will be in the next frame. */
export const primed = ({ next }: Machine, literal: AigLiteral): AigLiteral =>
  next[variableOf(literal)] ^ signOf(literal);

/** A graph with nothing but the nodes 1 to `count` as inputs. */
export function aigWithLeaves(count: number): Aig {
  const aig = new Aig();
  for (let i = 0; i < count; i++) aig.input();
  return aig;
}

/** All that some literals depend on, over any number of frames. Each list has nodes, ascending. */
export interface Support {
  readonly inputs: Int32Array;
  readonly latches: Int32Array;
  readonly gates: Int32Array;
}

export function supportOf({ aig, next }: Machine, roots: Iterable<AigLiteral>): Support {
  const seen = new Uint8Array(aig.size);
  const stack = new IntList();
  const reach = (literal: AigLiteral): void => {
    if (!seen[variableOf(literal)]) stack.push(variableOf(literal));
    seen[variableOf(literal)] = 1;
  };
  seen[0] = 1;
  for (const root of roots) reach(root);
  while (stack.length > 0) {
    const node = stack.pop();
    if (node >= next.length) {
      reach(aig.left[node]);
      reach(aig.right[node]);
    } else if (next[node] !== INPUT) reach(next[node]);
  }
  const [inputs, latches, gates] = [new IntList(), new IntList(), new IntList(aig.size)];
  for (let node = 1; node < aig.size; node++)
    if (seen[node]) (node >= next.length ? gates : next[node] === INPUT ? inputs : latches).push(node);
  return { inputs: inputs.toArray(), latches: latches.toArray(), gates: gates.toArray() };
}

/** The literal that stands for `literal`, where `image` has one for each node. */
export const imageOf = (image: Int32Array, literal: AigLiteral): AigLiteral =>
  image[variableOf(literal)] ^ signOf(literal);

/** Builds `gates` of one graph again in another. `image` has the leaves' literals there, and gets the gates'. */
export function copyGates({ left, right }: Aig, gates: Int32Array, to: Aig, image: Int32Array): void {
  for (let i = 0; i < gates.length; i++) {
    const node = gates[i];
    image[node] = to.and(imageOf(image, left[node]), imageOf(image, right[node]));
  }
}

/**
 * The part of a machine in `support`, reading 0 in place of the latches `zeros`, whose next states it still computes.
 * Building several such copies in one `aig` makes what they have in common the same literals.
 */
export function withZeroLatches(
  machine: Machine,
  support: Support,
  zeros: Iterable<number>,
  aig = aigWithLeaves(machine.next.length - 1),
): Machine {
  const image = new Int32Array(machine.aig.size);
  for (let node = 1; node < machine.next.length; node++) image[node] = 2 * node;
  for (const node of zeros) image[node] = 0;
  copyGates(machine.aig, support.gates, aig, image);
  const next = machine.next.map((literal) => (literal === INPUT ? INPUT : imageOf(image, literal)));
  return { aig, next, bad: machine.bad.map((literal) => imageOf(image, literal)) };
}
