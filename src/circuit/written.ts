// A netlist whose loops and clock edges were lowered, as its user knows it.
import { type AnyNetlist, type Loop, type Netlist, perNetlist, type WrittenNetlist } from './netlist.ts';

const MOST_PINS = 2 ** 24;

/** One number for a stem, whose pin is -1, or for a branch. */
export const siteKey = (node: number, pin: number): number => node * MOST_PINS + pin + 1;

export const siteAt = (key: number): { node: number; pin: number } => ({
  node: Math.floor(key / MOST_PINS),
  pin: (key % MOST_PINS) - 1,
});

/** The circuit for drawing, describing and writing. It is not for evaluating: a node may read a later one. */
export const asWritten: (netlist: AnyNetlist) => WrittenNetlist = perNetlist((netlist) => {
  const { lowering } = netlist;
  return (lowering ? { ...netlist, ...lowering.written, lowering: undefined } : netlist) as WrittenNetlist;
});

const loopsByNet = perNetlist(
  ({ lowering }) => new Map(lowering?.loops.flatMap((loop) => loop.nets.map((net) => [net, loop] as const))),
);

/** The loop that a net lies on, if any. */
export const loopOf = (netlist: Netlist, net: number): Loop | undefined => loopsByNet(netlist).get(net);

/** The name of a flip-flop or, for a hidden bit of state, of the net whose last value it keeps. */
export function stateName({ flipFlops, names }: AnyNetlist, index: number): string {
  return flipFlops.names[index] ?? names[flipFlops.state[index]];
}

/** What a test starts from: an entry for each bit of state. A test need only give those of the user's flip-flops. */
export function startingState(
  { flipFlops: { initial }, memories }: Netlist,
  init?: Int32Array,
): Int32Array | Uint8Array {
  if (!init || init.length === initial.length) return init ?? initial;
  const whole = Int32Array.from(initial);
  whole.set(init);
  memories?.follows.forEach((fill, at) => {
    if (memories.given + at >= init.length) whole[memories.given + at] = whole[fill];
  });
  return whole;
}

/** The flip-flops that a test gives a value. */
export const givenNames = ({ flipFlops: { names }, memories }: AnyNetlist): readonly string[] =>
  memories ? names.slice(0, memories.given) : names;

/** The same for the user's flip-flops alone, as files and the page show it. */
export function visibleState(
  { flipFlops: { names, initial }, memories }: Netlist,
  init?: ArrayLike<number>,
): Int32Array {
  return Int32Array.from(init ?? initial).subarray(0, memories?.given ?? names.length);
}
