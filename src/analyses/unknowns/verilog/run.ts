/**
 * The `verilog` engine: what a simulator shows. It steps the twin of RTL (circuit/twin.ts), and gives the values under
 * the hardware's own node ids. Its 0's and 1's prove nothing, and each can say which branch made it out of an X.
 */
import { InputError } from '../../../base/errors.ts';
import { type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { placeOf } from '../../../circuit/sources/record.ts';
import { X } from '../../../circuit/test.ts';
import type { Decision, Hider, TakenArm } from '../../../circuit/twin.ts';
import { asWritten, startingState } from '../../../circuit/written.ts';
import { FourStateNodes, Z } from './four-state.ts';
import { type Pairing, pairingOf } from './pairing.ts';
import { TwinWords, type WrittenWords } from './words.ts';

/** All that a run carries from one frame to the next. It is plain data. */
export interface VerilogState {
  readonly frame: number;
  readonly values: Int32Array;
  readonly blames: Float64Array;
  readonly words: WrittenWords;
}

const flipFlopsByName = perNetlist(({ flipFlops }) => new Map(flipFlops.names.map((name, index) => [name, index])));

export class VerilogRun {
  /** The frame that `step` simulated last, counted from 0. */
  frame = -1;
  private readonly pairing: Pairing;
  private readonly nodes: FourStateNodes;
  private readonly words: TwinWords;
  /** The hardware's nodes, for the nets that a simulator lacks. They are worked out only when one is asked for. */
  private hardware: FourStateNodes | undefined;
  private isHardwareStale = true;
  private state: Int32Array = new Int32Array(0);
  private stateBlames: Float64Array = new Float64Array(0);

  /** For a netlist with `rtl`. On any other, this engine is three-valued simulation. */
  constructor(readonly netlist: Netlist) {
    this.pairing = pairingOf(netlist);
    this.nodes = new FourStateNodes(this.pairing.twin.netlist);
    this.words = new TwinWords(this.pairing.twin.netlist, this.nodes);
  }

  /** Begins a test. `init` has an entry for each flip-flop, and anything above 1 is X. */
  start(init?: Int32Array): void {
    const { twin, flipFlops, entries } = this.pairing;
    const given = startingState(this.netlist, init);
    const { initial, next, state } = twin.netlist.flipFlops;
    this.state = flipFlops.map((own, index) => Math.min(own < 0 ? initial[index] : given[own], X));
    this.stateBlames = new Float64Array(flipFlops.length);
    // A variable of two states starts at 0, where its flip-flop does not. It bears the blame for that itself.
    for (let index = 0; index < flipFlops.length; index++)
      if (this.state[index] === X && initial[index] < X && this.netlist.flipFlops.initial[flipFlops[index]] === X) {
        this.state[index] = initial[index];
        this.stateBlames[index] = state[index] + 1 + twin.netlist.size;
      }
    this.frame = -1;
    this.words.start((name) => given[flipFlopsByName(this.netlist).get(name) ?? -1]);
    if (twin.awake.length === 0) return;
    // A bench drives its inputs before it makes them X, so the blocks that hear an input have run.
    this.settle(new Int32Array(entries.length).subarray(0, this.netlist.inputs.length));
    for (const index of twin.awake) this.state[index] = this.nodes.values[next[index]];
  }

  save(): VerilogState {
    return {
      frame: this.frame,
      values: this.state.slice(),
      blames: this.stateBlames.slice(),
      words: this.words.save(),
    };
  }

  /** Call `start` first, for the words that have not been written. */
  resume({ frame, values, blames, words }: VerilogState): void {
    this.words.resume(words);
    [this.frame, this.state, this.stateBlames] = [frame, values.slice(), blames.slice()];
  }

  /** Simulates the next frame, from an entry for each input and, if the test has them, for each X source. */
  step(entries: ArrayLike<number>): void {
    this.frame++;
    this.settle(entries);
    const { size, flipFlops } = this.pairing.twin.netlist;
    const { values, blames } = this.nodes;
    // A blame that outlives its frame takes the frame's number along.
    const lasting = (blame: number): number => (blame > 0 && blame <= size ? blame + (this.frame + 1) * size : blame);
    for (let index = 0; index < flipFlops.next.length; index++) {
      this.state[index] = values[flipFlops.next[index]];
      this.stateBlames[index] = lasting(blames[flipFlops.next[index]]);
    }
    this.words.capture(lasting);
  }

  /** What a node shows in this frame: 0, 1 or `X`, which stands for Z too. */
  shown(node: number): number {
    const paired = this.pairing.nodes[node];
    return Math.min(paired >= 0 ? this.nodes.values[paired] : this.settledHardware().values[node], X);
  }

  /** By node, as the three-valued engine gives them. */
  classes(): Uint8Array {
    const { values } = this.settledHardware();
    const classes = new Uint8Array(values.length);
    for (let node = 0; node < values.length; node++) classes[node] = Math.min(values[node], X);
    return classes;
  }

  /** The test on an X that a node's value hangs on, or the operator that spread its X. */
  hider(node: number): Hider | undefined {
    const blamed = this.blamed(node);
    return blamed && { ...this.decisionAt(blamed.test), frame: blamed.frame };
  }

  /** The test's node in the twin, which `metBy` takes. */
  blamed(node: number): { test: number; frame: number } | undefined {
    const paired = this.pairing.nodes[node];
    const blame = (paired >= 0 ? this.nodes.blames[paired] : this.settledHardware().blames[node]) - 1;
    const { size } = this.pairing.twin.netlist;
    return blame < 0
      ? undefined
      : { test: blame % size, frame: blame < size ? this.frame : Math.floor(blame / size) - 1 };
  }

  /** The declared nets whose X's a test meets in this frame. */
  metBy(test: number): number[] {
    const { twin, nodes } = this.pairing;
    const { op, fanin, faninStart, owner } = twin.netlist;
    const { values } = this.nodes;
    const [reached, met] = [new Set(op[test] === Op.State ? [] : [fanin[faninStart[test]]]), new Set<number>()];
    for (const node of reached)
      if (twin.declared.has(owner[node])) met.add(owner[node]);
      else
        for (const read of fanin.subarray(faninStart[node], faninStart[node + 1]))
          if (values[read] >= X) reached.add(read);
    return [...this.netlist.nets].filter((net) => met.has(nodes[net]));
  }

  /** The arms that this frame takes. */
  taken(): TakenArm[] {
    const { twin, scopes } = this.pairing;
    const { values, blames } = this.nodes;
    const metX = ({ node, test }: { node: number; test: Decision }): boolean =>
      blames[node] > 0 && blames[node] <= values.length && this.decisionAt(blames[node] - 1) === test;
    return twin.branchings.flatMap(({ scope, reached, arms, otherwise }) => {
      if (values[reached] !== 1) return [];
      const at = arms.findIndex(({ node }) => values[node] === 1);
      const onX = (at < 0 ? arms : arms.slice(0, at + 1)).find(metX)?.test.line;
      return {
        scope: scopes[scope],
        file: arms[0].test.file,
        line: at < 0 ? otherwise : arms[at].line,
        isLast: at < 0,
        onX,
      };
    });
  }

  /** What no statement decided is a first value, or the edge of a clock. */
  private decisionAt(test: number): Decision {
    const { decisions, netlist } = this.pairing.twin;
    const made = decisions.get(netlist.owner[test]);
    if (made) return made;
    const { file = netlist.file ?? '', line = 0 } = placeOf(netlist, test);
    return { kind: netlist.op[test] === Op.State ? 'start' : 'edge', file, line };
  }

  private settle(entries: ArrayLike<number>): void {
    const { nodes, state, stateBlames, pairing } = this;
    const { inputs, xSources, flipFlops, op } = pairing.twin.netlist;
    const entryAt = (position: number): number => entries[pairing.entries[position]] ?? X;
    for (let index = 0; index < state.length; index++)
      if (op[flipFlops.state[index]] === Op.State) nodes.set(flipFlops.state[index], state[index], stateBlames[index]);
    // An input that the hardware lacks is a clock at rest.
    for (let at = 0; at < inputs.length; at++)
      if (op[inputs[at]] === Op.Input) nodes.set(inputs[at], pairing.entries[at] < 0 ? 0 : Math.min(entryAt(at), X));
    for (let at = 0; at < xSources.length; at++) {
      const { node, kind } = xSources[at];
      if (kind === 'unkept') continue;
      const entry = entryAt(inputs.length + at);
      nodes.set(node, entry < X ? entry : kind === 'floating' || kind === 'undriven' ? Z : X);
    }
    this.words.settle();
    this.isHardwareStale = true;
  }

  private settledHardware(): FourStateNodes {
    // The order of evaluation is given, so the written gates serve, though their ids are in none.
    const written = asWritten(this.netlist) as unknown as Netlist;
    this.hardware ??= new FourStateNodes(written);
    const { hardware, nodes, pairing } = this;
    if (!this.isHardwareStale) return hardware;
    for (let node = 0; node < written.size; node++) {
      const paired = pairing.nodes[node];
      if (paired < 0) continue;
      hardware.values[node] = nodes.values[paired];
      hardware.blames[node] = nodes.blames[paired];
    }
    for (const node of pairing.between) if (written.op[node] > Op.Unknown) hardware.evaluate(node);
    this.isHardwareStale = false;
    return hardware;
  }
}

/** For an analysis of the hardware, which must go on where only the simulator's view cannot be built. */
export function simulatorIfAny(netlist: Netlist): VerilogRun | undefined {
  try {
    return netlist.rtl && new VerilogRun(netlist);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
