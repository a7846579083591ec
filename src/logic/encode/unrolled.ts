import { signOf, variableOf } from '../../base/literal.ts';
import type { Random } from '../../base/random.ts';
import type { Fault } from '../../circuit/faults.ts';
import { invertEdges } from '../../circuit/graph.ts';
import { flipFlopOfNode } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { observationsOf } from '../../circuit/observations.ts';
import { Op } from '../../circuit/op.ts';
import { type Test, X } from '../../circuit/test.ts';
import type { Access } from './access.ts';

/** The gates alone: what evaluation and cones need of a netlist. */
type Gates = Pick<Netlist, 'size' | 'op' | 'faninStart' | 'fanin' | 'fanoutStart' | 'fanout'>;

/** The values that a test needs, each as `2 * node + value` of an input of the unrolled circuit. The rest is free. */
export type TestCube = Int32Array;

/**
 * Some frames of a circuit side by side, as one circuit without state (an iterative logic array). Node `n` of frame
 * `t` is node `t * netlist.size + n`. Its `Op.Input` nodes are what a test chooses, its `Op.Unknown` nodes what it
 * cannot, and its output pins what the tester sees in the last frame.
 */
export class Unrolled {
  readonly circuit: Netlist;

  constructor(
    readonly netlist: Netlist,
    readonly access: Access,
    readonly frames: number,
  ) {
    const gates = unrollGates(netlist, access, frames);
    const outputPins = observationsOf(netlist, access.scan).last.map((node) => (frames - 1) * netlist.size + node);
    const none = new Int32Array(0);
    const noFlipFlops = {
      names: [],
      state: none,
      next: none,
      initial: new Uint8Array(0),
      scannable: new Uint8Array(0),
    };
    // Names, roles and cells still describe one frame: look them up with `node % netlist.size`.
    this.circuit = { ...netlist, ...gates, outputPins, flipFlops: noFlipFlops };
  }

  /** A fault is present in every frame, so here it is one fault for each. */
  sites(fault: Fault): Fault[] {
    return Array.from({ length: this.frames }, (_, frame) => ({
      node: frame * this.netlist.size + fault.node,
      pin: fault.pin,
      value: fault.value,
    }));
  }

  /** The circuit with the output pins of all frames, so that a shorter test would show too. */
  seenInEveryFrame(): Netlist {
    const { circuit, netlist, frames } = this;
    const copies = (pin: number): number[] => Array.from({ length: frames }, (_, back) => pin - back * netlist.size);
    return { ...circuit, outputPins: Int32Array.from([...circuit.outputPins].flatMap(copies)) };
  }

  /** The test that has the cube's values, X on the X sources, and random values elsewhere. */
  testOf(cube: TestCube, random: Random): Test {
    const needed = new Uint8Array(this.circuit.size);
    for (const literal of cube) needed[variableOf(literal)] = 2 | signOf(literal);
    return this.testWith((node) => (needed[node] || random.word()) & 1);
  }

  /** The test that has X on the X sources, and what `entryOf` gives on each input of the unrolled circuit. */
  testWith(entryOf: (node: number) => number): Test {
    const { size, inputs, flipFlops } = this.netlist;
    const entry = (node: number): number => (this.circuit.op[node] === Op.Input ? entryOf(node) : X);
    return {
      init: flipFlops.state.subarray(0, flipFlops.names.length).map(entry),
      frames: Array.from({ length: this.frames }, (_, frame) => inputs.map((node) => entry(frame * size + node))),
      names: [],
    };
  }
}

function unrollGates(netlist: Netlist, { xInputs, scan }: Access, frames: number): Gates {
  const { inputs, flipFlops } = netlist;
  const flipFlopOf = flipFlopOfNode(netlist);
  const size = frames * netlist.size;
  const op = new Uint8Array(size);
  const faninStart = new Int32Array(size + 1);
  const edges = new Int32Array(frames * (netlist.fanin.length + flipFlops.state.length));
  const scanned = new Set(scan);
  // The hidden bits that tell a clock's edges are no state of the chip, so they keep their start.
  const startOf = (bit: number): Op =>
    bit < flipFlops.names.length ? Op.Unknown : ([Op.Zero, Op.One][flipFlops.initial[bit]] ?? Op.Unknown);
  let count = 0;
  for (let base = 0; base < size; base += netlist.size) {
    op.set(netlist.op, base);
    for (const position of xInputs) op[base + inputs[position]] = Op.Unknown;
    for (let node = 0; node < netlist.size; node++) {
      if (netlist.op[node] === Op.State) {
        op[base + node] = base > 0 ? Op.Buf : scanned.has(flipFlopOf[node]) ? Op.Input : startOf(flipFlopOf[node]);
        if (base > 0) edges[count++] = base - netlist.size + flipFlops.next[flipFlopOf[node]];
      }
      for (let edge = netlist.faninStart[node]; edge < netlist.faninStart[node + 1]; edge++)
        edges[count++] = base + netlist.fanin[edge];
      faninStart[base + node + 1] = count;
    }
  }
  const fanin = edges.slice(0, count);
  return { size, op, faninStart, fanin, ...invertEdges(faninStart, fanin) };
}

const recent = perNetlist(() => new Map<string, Unrolled>());

/** The unrolled circuit. The last few are kept, because a worker gets many tasks on the same one. */
export function unrolled(netlist: Netlist, access: Access, frames: number): Unrolled {
  const kept = recent(netlist);
  const key = `${frames}/${access.xInputs}/${access.scan}`;
  const model = kept.get(key) ?? new Unrolled(netlist, access, frames);
  kept.delete(key);
  kept.set(key, model);
  for (const old of [...kept.keys()].slice(0, -2)) kept.delete(old);
  return model;
}
