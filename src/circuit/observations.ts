import { InputError } from '../base/errors.ts';
import type { Netlist } from './netlist.ts';

/**
 * What a test observes: the primary outputs in every frame, and the D pins of the scan flip-flops in its last frame.
 * Both are buffer nodes that nothing reads, so a fault on the branch into one shows there and nowhere else.
 */
export interface Observations {
  /** The nodes observed in each frame but the last. */
  readonly always: Int32Array;
  /** The nodes observed in the last frame: `always`, then the D pins. */
  readonly last: Int32Array;
}

/** Scan needs flip-flops, and frames with a tick of their own to capture the D pins. */
export const canScan = ({ flipFlops, clocking }: Netlist): boolean =>
  flipFlops.names.length > 0 && clocking?.mode !== 'edges';

export function checkScan(netlist: Netlist, scan: readonly number[]): void {
  if (scan.length > 0 && !canScan(netlist))
    throw new InputError('Scan needs frames that are whole clock cycles, so it does not go with clocks as edges.');
}

/** `scan` holds indices of flip-flops. */
export function observationsOf(netlist: Netlist, scan: readonly number[]): Observations {
  const pins = scan.map((flipFlop) => netlist.flipFlops.next[flipFlop]);
  return { always: netlist.outputPins, last: Int32Array.from([...netlist.outputPins, ...pins]) };
}

/** The nodes observed in `frame` (from 0) of a test with `frames` frames. */
export function observedIn({ always, last }: Observations, frame: number, frames: number): Int32Array {
  return frame === frames - 1 ? last : always;
}

/** The name of an output, or `q.D` for the D pin of flip-flop q, by its position in `Observations.last`. */
export function observationName(netlist: Netlist, scan: readonly number[], position: number): string {
  const { outputs, names, flipFlops } = netlist;
  return position < outputs.length ? names[outputs[position]] : `${flipFlops.names[scan[position - outputs.length]]}.D`;
}

/** What a device showed under a test: by frame, 0, 1 or X (not recorded) for each node that is observed then. */
export type Response = readonly Uint8Array[];
