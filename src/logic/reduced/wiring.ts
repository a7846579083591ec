import type { Netlist } from '../../circuit/netlist.ts';
import { isInverting, Op } from '../../circuit/op.ts';

const Kind = { And: 0, Xor: 1, Mux: 2, StrictMux: 3 } as const;

/**
 * A netlist as the kernel evaluates it. Slot 0 is the constant 0; the flip-flops, the inputs and the X sources follow,
 * then the gates, and then a capture for each flip-flop. An operand is twice a slot, plus 1 for its negation. So buffers,
 * inverters and constants, which are most of a netlist's nodes, have no slot and get no events.
 */
export interface SlotWiring {
  /** By node of the netlist. */
  readonly operandOf: Int32Array;
  /** The slot of the first input. */
  readonly firstEntry: number;
  readonly firstGate: number;
  readonly gatesEnd: number;
  readonly firstCapture: number;
  readonly slots: number;
  readonly kinds: Uint8Array;
  readonly operandStart: Int32Array;
  readonly operands: Int32Array;
}

/** The kernel keeps sets of slots in words of 64 bits. */
const aligned = (slot: number): number => (slot + 63) & ~63;

const kindOf = (op: number): number =>
  op < Op.Xor ? Kind.And : op < Op.Mux ? Kind.Xor : op === Op.Mux ? Kind.Mux : Kind.StrictMux;

export function slotWiringOf(netlist: Netlist): SlotWiring {
  const { size, op, faninStart, fanin, flipFlops, inputs, xSources } = netlist;
  const operandOf = new Int32Array(size);
  let slot = 1;
  // A flip-flop or an input that was marked as an X source comes twice, and nothing reads its first slot.
  for (const sources of [flipFlops.state, inputs, xSources.map(({ node }) => node)])
    for (let i = 0; i < sources.length; i++) operandOf[sources[i]] = 2 * slot++;
  const firstGate = aligned(slot);
  const room = aligned(firstGate + size) + flipFlops.next.length;
  const kinds = new Uint8Array(room);
  const operandStart = new Int32Array(room + 1);
  const operands = new Int32Array(fanin.length + flipFlops.next.length);
  let edges = 0;
  slot = firstGate;
  for (let node = 0; node < size; node++) {
    const gate = op[node];
    const first = faninStart[node];
    const end = faninStart[node + 1];
    if (gate <= Op.Unknown) continue;
    const negated = isInverting(gate) ? 1 : 0;
    if (gate <= Op.One) operandOf[node] = gate - Op.Zero;
    else if (end === first + 1) operandOf[node] = operandOf[fanin[first]] ^ negated;
    else {
      // By De Morgan an OR is an AND between inverters.
      const dual = gate === Op.Or || gate === Op.Nor ? 1 : 0;
      for (let edge = first; edge < end; edge++) operands[edges++] = operandOf[fanin[edge]] ^ dual;
      kinds[slot] = kindOf(gate);
      operandOf[node] = 2 * slot + (negated ^ dual);
      operandStart[++slot] = edges;
    }
  }
  const gatesEnd = slot;
  const firstCapture = aligned(slot);
  operandStart.fill(edges, slot, firstCapture + 1);
  slot = firstCapture;
  for (let i = 0; i < flipFlops.next.length; i++) {
    operands[edges++] = operandOf[flipFlops.next[i]];
    operandStart[++slot] = edges;
  }
  return {
    operandOf,
    firstEntry: 1 + flipFlops.state.length,
    firstGate,
    gatesEnd,
    firstCapture,
    slots: slot,
    kinds: kinds.subarray(0, slot),
    operandStart: operandStart.subarray(0, slot + 1),
    operands: operands.subarray(0, edges),
  };
}
