// One frame of a netlist: first in three values, and then, for the nodes that are X, as literals of the graph.
import { and, mux, xor } from './graph';
import { nextGoal, UNDECIDED, verdict } from './verdicts';

/** As `Op` in src/circuit/op.ts. */
const UNKNOWN: u32 = 2;
const ONE: u32 = 4;
const NOT: u32 = 6;
const NAND: u32 = 8;
const OR: u32 = 9;
const XOR: u32 = 11;
const XNOR: u32 = 12;
const MUX: u32 = 13;
const INVERTING: u32 = (1 << NOT) | (1 << NAND) | (1 << OR);

/** As `NetClass` in src/logic/values/classes.ts, whose first three are also the three values. */
const X: u32 = 2;
/** A byte for each verdict: the false X's, the real one, and the undecided one. */
const CLASS_OF_VERDICT: u32 = 0x02030504;

let nodes: u32 = 0;
let ops: usize = 0;
let faninStart: usize = 0;
let fanin: usize = 0;
/** By node of the netlist, a byte and a word. */
let classes: usize = 0;
let literals: usize = 0;

export function configure(
  size: u32,
  opsAt: usize,
  faninStartAt: usize,
  faninAt: usize,
  classesAt: usize,
  literalsAt: usize,
): void {
  nodes = size;
  ops = opsAt;
  faninStart = faninStartAt;
  fanin = faninAt;
  classes = classesAt;
  literals = literalsAt;
}

function valueAt(edge: usize): u32 {
  return load<u8>(classes + load<u32>(edge));
}

function ternaryGate(op: u32, first: usize, end: usize): u32 {
  if (op <= ONE) return u32(op === ONE);
  if (op > XNOR) {
    const select = valueAt(first);
    if (select < X) return valueAt(first + 4 + 4 * select);
    return op === MUX && valueAt(first + 4) === valueAt(first + 8) ? valueAt(first + 4) : X;
  }
  // A bit for each of the three values that some operand has.
  let present: u32 = 0;
  let parity = op - XOR;
  for (let edge = first; edge < end; edge += 4) {
    present |= 1 << valueAt(edge);
    parity ^= valueAt(edge);
  }
  if (op >= XOR) return present >> X ? X : parity;
  const controlled = (present >> u32(op >= OR)) & 1;
  return (present >> X) & ~controlled ? X : controlled ^ 1 ^ ((INVERTING >> op) & 1);
}

/**
 * Simulates in three values, from the classes of the sources. Lists the nodes that are X at `list`, and gives their
 * number. Each other node gets its value as its literal.
 */
export function settleTernary(list: usize): u32 {
  let count: u32 = 0;
  for (let node: u32 = 0; node < nodes; node++) {
    const op: u32 = load<u8>(ops + node);
    const edges = faninStart + 4 * node;
    let value: u32 = load<u8>(classes + node);
    if (op > UNKNOWN) {
      value = inline.always(ternaryGate(op, fanin + 4 * load<u32>(edges), fanin + 4 * load<u32>(edges, 4)));
      store<u8>(classes + node, value);
      store<u32>(literals + 4 * node, value & 1);
    }
    store<u32>(list + 4 * count, node);
    count += value >> 1;
  }
  return count;
}

function literalAt(edge: usize): u32 {
  return load<u32>(literals + 4 * load<u32>(edge));
}

function gateLiteral(op: u32, first: usize, end: usize): u32 {
  if (op > XNOR) return mux(literalAt(first), literalAt(first + 4), literalAt(first + 8));
  if (op >= XOR) {
    let parity = op - XOR;
    for (let edge = first; edge < end; edge += 4) parity = xor(parity, literalAt(edge));
    return parity;
  }
  const invert = u32(op >= OR);
  let all = literalAt(first) ^ invert;
  // A controlling operand further on would make the ANDs before it a waste.
  for (let edge = first + 8; edge < end; edge += 4) if (literalAt(edge) === invert) all = 0;
  for (let edge = first + 4; edge < end; edge += 4) all = inline.always(and(all, literalAt(edge) ^ invert));
  return all ^ ((INVERTING >> op) & 1);
}

/** Builds the literals of the nodes in a list, which are X and ascending. A source keeps the literal that it has. */
export function build(list: usize, end: usize): void {
  for (let at = list; at < end; at += 4) {
    const node = load<u32>(at);
    const op: u32 = load<u8>(ops + node);
    const edges = faninStart + 4 * node;
    if (op > ONE)
      store<u32>(
        literals + 4 * node,
        inline.always(gateLiteral(op, fanin + 4 * load<u32>(edges), fanin + 4 * load<u32>(edges, 4))),
      );
  }
}

/** Gives the nodes in a list their classes, by what is known. Writes at `open` the literals that need a search, and gives their number. */
export function classify(list: usize, end: usize, open: usize): u32 {
  let count: u32 = 0;
  for (let at = list; at < end; at += 4) {
    const node = load<u32>(at);
    const literal = load<u32>(literals + 4 * node);
    if (inline.always(verdict(literal)) === UNDECIDED && nextGoal(literal))
      store<u32>(open + 4 * count++, literal & ~1);
    store<u8>(classes + node, CLASS_OF_VERDICT >> (8 * inline.always(verdict(literal))));
  }
  return count;
}
