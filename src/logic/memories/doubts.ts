import type { Memories } from '../../circuit/memories.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import { NetClass } from '../values/classes.ts';
import { TrueRuns, type TrueState } from './true-runs.ts';

export interface SavedDoubts {
  readonly state: Uint8Array;
  readonly runs?: TrueState;
}

const isOpen = (netClass: number): boolean => netClass === NetClass.Pex || netClass === NetClass.Rex;

/**
 * A read of a word that a netlist does not keep gives a free unknown, which can do more than the word could. A constant
 * that an engine proves still holds, but an X that follows from such a read is real only if two true runs differ on it.
 */
export class Doubts {
  /** By node, whether it follows from such a read in the frame at hand. */
  private readonly doubtful: Uint8Array;
  /** The same by flip-flop, for the start of the frame. */
  private readonly state: Uint8Array;
  private readonly runs?: TrueRuns;

  /** Without `seeksWitnesses`, every such X is undecided. */
  constructor(
    private readonly netlist: Netlist,
    start: ConstructorParameters<typeof TrueRuns>[1],
    seeksWitnesses: boolean,
    from?: SavedDoubts,
  ) {
    const { fit, given, follows } = netlist.memories as Memories;
    this.doubtful = new Uint8Array(netlist.size);
    this.state = from?.state.slice() ?? new Uint8Array(netlist.flipFlops.state.length);
    for (const { node, kind } of netlist.xSources) if (kind === 'unkept') this.doubtful[node] = 1;
    // True runs know nothing of a value that was pinned on a tagged word.
    const isPinned = follows.some(
      (fill, at) =>
        start.init[given + at] < X && start.init[fill] >= X && netlist.flipFlops.names[given + at].includes('[?'),
    );
    if (seeksWitnesses && fit !== 'exact' && !isPinned) this.runs = new TrueRuns(netlist, start, from?.runs);
  }

  save(): SavedDoubts {
    return { state: this.state.slice(), runs: this.runs?.save() };
  }

  /** After `judge`: whether a node follows from such a read. */
  has(node: number): boolean {
    return this.doubtful[node] === 1;
  }

  countAmong(nodes: Int32Array): number {
    let count = 0;
    for (let i = 0; i < nodes.length; i++) count += this.doubtful[nodes[i]];
    return count;
  }

  /** Takes the bound entries of the next frame. */
  begin(entries: Int32Array): void {
    const { state } = this.netlist.flipFlops;
    for (let i = 0; i < state.length; i++) this.doubtful[state[i]] = this.state[i];
    this.runs?.step(entries);
  }

  /** Calls each undecided X real on which two true runs differ. */
  witness(classes: Uint8Array): void {
    const values = this.runs?.values ?? [];
    for (let node = 0; node < values.length; node++)
      if (values[node] !== 0 && values[node] !== -1) classes[node] = NetClass.Rex;
  }

  /** Leaves undecided each real X that is in doubt. With `proves`, an undecided one that has witnesses becomes real. */
  judge(classes: Uint8Array, proves: boolean): void {
    const { doubtful, runs } = this;
    const { op, fanin, faninStart, flipFlops } = this.netlist;
    for (let node = 0; node < op.length; node++) {
      if (!isOpen(classes[node])) {
        if (op[node] !== Op.Unknown) doubtful[node] = 0;
        continue;
      }
      if (op[node] > Op.Unknown) {
        const first = faninStart[node];
        const select = op[node] >= Op.Mux ? classes[fanin[first]] : NetClass.Pex;
        let doubt = isOpen(select) ? 0 : doubtful[fanin[first + 1 + (select & 1)]];
        if (isOpen(select)) for (let edge = first; edge < faninStart[node + 1]; edge++) doubt |= doubtful[fanin[edge]];
        doubtful[node] = doubt;
      }
      if (runs?.differAt(node)) classes[node] = proves ? NetClass.Rex : classes[node];
      else if (doubtful[node]) classes[node] = NetClass.Pex;
    }
    for (let i = 0; i < flipFlops.next.length; i++) this.state[i] = doubtful[flipFlops.next[i]];
  }
}
