import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { NetClass } from '../../logic/values/classes.ts';

/** A row is `unknown` where no value is wrong, but one that is expected meets an X that is not proved false. */
export type Outcome = 'passed' | 'failed' | 'unknown';

export interface CheckSummary {
  readonly rows: number;
  readonly passed: number;
  readonly failed: number;
  readonly unknown: number;
}

/** An expected value that is not surely met. */
export interface Miss {
  readonly net: number;
  readonly expected: string;
  /** 0, 1, Z, X for a real X, ? for an X that the engine left undecided, or `driven` for an X where Z is expected. */
  readonly found: string;
}

/** By `NetClass`. A false X counts as its true value. */
const VALUES = '01?X01';

/** By net, the nodes that turn its drivers on. It has none if it always floats, and is absent if it never does. */
const enablesOf = perNetlist((netlist) => {
  const enables = new Map<number, number[]>();
  for (const { node, kind } of netlist.xSources) if (kind === 'floating' || kind === 'undriven') enables.set(node, []);
  for (const { model, inputs, outputs } of netlist.cells) {
    if (!model || !('drivers' in model) || model.pull !== undefined) continue;
    const pins = model.drivers.map(({ enable }) => inputs.find(({ name }) => name === enable)?.net);
    if (!pins.includes(undefined)) enables.set(outputs[0].net, pins as number[]);
  }
  return enables;
});

/** The same through buffers, which is what second names for one wire have become. */
export function driverEnables(netlist: Netlist, net: number): readonly number[] | undefined {
  const { op, fanin, faninStart } = netlist;
  let source = net;
  while (!enablesOf(netlist).has(source) && op[source] === Op.Buf) source = fanin[faninStart[source]];
  return enablesOf(netlist).get(source);
}

const hasBlackBox = perNetlist(({ xSources }) => xSources.some(({ kind }) => kind === 'black-box'));

function valueOn(netlist: Netlist, classes: Uint8Array, net: number, expected: string): string {
  const value = VALUES[classes[net]];
  if (expected !== 'Z' && classes[net] !== NetClass.Rex) return value;
  const enables = driverEnables(netlist, net)?.map((enable) => VALUES[classes[enable]]);
  if (enables?.every((enable) => enable === '0')) return 'Z';
  // A black box may let go of its outputs, for all that is known.
  if (hasBlackBox(netlist)) return value;
  return expected === 'Z' && (!enables || enables.includes('1')) && !'01'.includes(value) ? 'driven' : value;
}

/** Compares one frame with `values`, which has 0, 1, Z or X (for any) for each of `nets`. */
export function compare(
  netlist: Netlist,
  classes: Uint8Array,
  nets: readonly number[],
  values: string,
): { outcome: Outcome; misses: Miss[] } {
  const misses: Miss[] = [];
  for (const [at, net] of nets.entries()) {
    const expected = values[at];
    const found = expected === 'X' ? expected : valueOn(netlist, classes, net, expected);
    if (found !== expected) misses.push({ net, expected, found });
  }
  const wrong = misses.filter(({ found }) => !'X?Z'.includes(found));
  if (wrong.length > 0) return { outcome: 'failed', misses: wrong };
  return { outcome: misses.length > 0 ? 'unknown' : 'passed', misses };
}
