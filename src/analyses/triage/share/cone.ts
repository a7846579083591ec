import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { faninOf, type Netlist } from '../../../circuit/netlist.ts';
import { isInverting, Op } from '../../../circuit/op.ts';
import { type Run, readFrame, testAt } from '../../../circuit/run.ts';
import { X } from '../../../circuit/test.ts';
import type { NetInFrame } from '../../unknowns/why/explanation.ts';
import { TernaryRun } from '../follow/ternary.ts';
import { FRAMES_PER_PAUSE } from '../follow/walker.ts';
import { wiringOf } from '../follow/wiring.ts';

/** The X's that lead to one net in one frame. */
export interface TimedCone {
  /** The frames in which something happens to them, ascending, each with its three-valued values by holder. */
  readonly frames: readonly { readonly frame: number; readonly values: Uint8Array }[];
  /** The holders that are on the way in any of these frames. */
  readonly nodes: ReadonlySet<number>;
}

/** The run is replayed backwards in stretches, whose values take at most this many bytes. */
const STRETCH_BYTES = 1 << 24;
const MOST_FRAMES = 500;

/** The operands through which an X comes to a gate that is X. */
function unknownOperands(gates: Netlist, node: number, values: Uint8Array): number[] {
  const operands = Array.from(faninOf(gates, node));
  const select = gates.op[node] >= Op.Mux ? values[operands[0]] : X;
  return select < X ? [operands[1 + select]] : operands.filter((operand) => values[operand] === X);
}

/** Whether `node` is just the X that `origin` holds, neither mixed nor inverted. */
function passesOn(gates: Netlist, node: number, origin: number, values: Uint8Array): boolean {
  let inverted = 0;
  for (let at = node; at !== origin; ) {
    const op = gates.op[at];
    const operands = unknownOperands(gates, at, values);
    if (operands.length !== 1 || (op >= Op.Mux && values[faninOf(gates, at)[0]] === X)) return false;
    inverted ^= Number(isInverting(op));
    if (op === Op.Xor || op === Op.Xnor) for (const operand of faninOf(gates, at)) inverted ^= values[operand] & 1;
    [at] = operands;
  }
  return inverted === 0;
}

/**
 * Walks back from `place` to the start of its test. A frame in which the X's only lie in their flip-flops is left out,
 * unless it is `unbrokenFrom` or later. Gives nothing where too many frames remain.
 */
export function* timedCone(
  netlist: Netlist,
  run: Run,
  place: NetInFrame,
  unbrokenFrom = Infinity,
): Generator<undefined, TimedCone | undefined> {
  const { gates, holder, next } = wiringOf(netlist);
  const start = run.starts[testAt(run, place.frame)];
  const stretch = Math.max(1, Math.min(1024, Math.floor(STRETCH_BYTES / netlist.size)));
  const ternary = new TernaryRun(netlist);
  const row = new Int32Array(run.width);
  const states: Uint8Array[] = [];
  ternary.start(start.init);
  for (let frame = start.frame; frame <= place.frame; frame++) {
    if ((frame - start.frame) % stretch === 0) states.push(ternary.state.slice());
    ternary.step(readFrame(run, frame, row));
    if (frame % FRAMES_PER_PAUSE === 0) yield;
  }
  const history = Array.from({ length: Math.min(stretch, place.frame + 1) }, () => new Uint8Array(netlist.size));
  const frames: TimedCone['frames'][number][] = [];
  const nodes = new Set<number>();
  let live: number[] = [];
  for (let index = states.length - 1; index >= 0; index--) {
    const first = start.frame + index * stretch;
    const last = Math.min(first + stretch - 1, place.frame);
    ternary.start(states[index]);
    for (let frame = first; frame <= last; frame++) {
      ternary.step(readFrame(run, frame, row));
      history[frame - first].set(ternary.values);
    }
    for (let frame = last; frame >= first; frame--) {
      const values = history[frame - first];
      const isIdle = (state: number): boolean => passesOn(gates, next[flipFlopOfNode(netlist)[state]], state, values);
      if (frame < Math.min(place.frame, unbrokenFrom) && live.every(isIdle)) continue;
      const cone = new Set(
        frame === place.frame ? [holder[place.net]] : live.map((state) => next[flipFlopOfNode(netlist)[state]]),
      );
      for (const node of cone) for (const operand of unknownOperands(gates, node, values)) cone.add(operand);
      for (const node of cone) nodes.add(node);
      live = [...cone].filter((node) => netlist.op[node] === Op.State);
      if (frames.unshift({ frame, values: values.slice() }) > MOST_FRAMES) return undefined;
      if (live.length === 0) return { frames, nodes };
    }
    yield;
  }
  return { frames, nodes };
}
