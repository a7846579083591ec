// Exact classification of one-frame tests with few unknowns. It starts from the three-valued simulation of 128 tests by
// the packed kernel, and builds the X cone of one of them at a time.
import { and, failed, GRAPH_END, input, mux, prepare, reset, xor } from './constants/graph';

/** As `Op` in src/circuit/netlist.ts. */
const UNKNOWN: u32 = 2;
const NOT: u32 = 6;
const NAND: u32 = 8;
const OR: u32 = 9;
const NOR: u32 = 10;
const XOR: u32 = 11;
const XNOR: u32 = 12;

/** The number of nodes, rounded up to 16. The others are addresses. */
let size: u32 = 0;
let ops: usize = 0;
let roles: usize = 0;
let faninStart: usize = 0;
let fanin: usize = 0;
/** For each eight lanes, a byte by node of those where it is 1, then likewise of those where it is X. */
let planes: usize = 0;
/** By node, 16 bits: its value or its literal in the test that was classified last. */
let literals: usize = 0;
let unknownNodes: usize = 0;

/** The nets that are X in that test, and the false ones among them. */
let pex: u32 = 0;
let fex: u32 = 0;

export function firstFreeAddress(): usize {
  return GRAPH_END;
}

export function configure(
  paddedSize: u32,
  opsAt: usize,
  rolesAt: usize,
  faninStartAt: usize,
  faninAt: usize,
  planesAt: usize,
  literalsAt: usize,
  unknownNodesAt: usize,
): void {
  size = paddedSize;
  ops = opsAt;
  roles = rolesAt;
  faninStart = faninStartAt;
  fanin = faninAt;
  planes = planesAt;
  literals = literalsAt;
  unknownNodes = unknownNodesAt;
  prepare();
}

/** Takes the values of `count` nodes from a copy of the packed kernel's memory, in which they lie at `addresses`. */
export function transpose(packed: usize, addresses: usize, count: u32): void {
  for (let node: u32 = 0; node < count; node++)
    for (let byte: u32 = 0; byte < 16; byte++) {
      const from = packed + load<u32>(addresses + 4 * node) + byte;
      const ones = load<u8>(from);
      const at = planes + 2 * size * byte + node;
      store<u8>(at, ones);
      store<u8>(at + size, ~(ones | load<u8>(from, 16)));
    }
}

function operand(edge: usize): u32 {
  return load<u16>(literals + 2 * load<u32>(edge));
}

function evaluate(node: u32): u32 {
  const op: u32 = load<u8>(ops + node);
  if (op <= UNKNOWN) return input();
  let edge = fanin + 4 * load<u32>(faninStart + 4 * node);
  const end = fanin + 4 * load<u32>(faninStart + 4 * node, 4);
  if (op <= NOR) {
    const invertIn = u32(op >= OR);
    let all = operand(edge) ^ invertIn;
    for (edge += 4; edge < end; edge += 4) all = inline.always(and(all, operand(edge) ^ invertIn));
    return all ^ ((((1 << NOT) | (1 << NAND) | (1 << OR)) >> op) & 1);
  }
  if (op > XNOR) return mux(operand(edge), operand(edge + 4), operand(edge + 8));
  let parity = op - XOR;
  for (; edge < end; edge += 4) parity = xor(parity, operand(edge));
  return parity;
}

/** Classifies the test in one lane. False if it has too many unknowns, or its truth tables are too long. */
export function classify(lane: u32): bool {
  const plane = planes + 2 * size * (lane >> 3);
  const bit = lane & 7;
  let end = unknownNodes;
  for (let first: u32 = 0; first < size; first += 16) {
    const ones = v128.and(i16x8.shr_u(v128.load(plane + first), bit), i8x16.splat(1));
    v128.store(literals + 2 * first, i16x8.extend_low_i8x16_u(ones));
    v128.store(literals + 2 * first, i16x8.extend_high_i8x16_u(ones), 16);
    let unknown = i8x16.bitmask(i16x8.shl(v128.load(plane + size + first), 7 - bit));
    for (; unknown; unknown &= unknown - 1, end += 4) store<u32>(end, first + ctz(unknown));
  }
  reset();
  let nets: u32 = 0;
  let constants: u32 = 0;
  for (let at = unknownNodes; at < end && !failed; at += 4) {
    const node = load<u32>(at);
    const literal = inline.always(evaluate(node));
    const isNet = u32(load<u8>(roles + node) === 0);
    store<u16>(literals + 2 * node, literal);
    nets += isNet;
    constants += isNet & u32(literal < 2);
  }
  pex = nets;
  fex = constants;
  return !failed;
}

export function pexCount(): u32 {
  return pex;
}

export function fexCount(): u32 {
  return fex;
}
