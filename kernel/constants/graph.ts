// A hashed AIG over at most 32 inputs in which no node is constant: each AND is tested as it is made, and one that can
// never be 1 gives the literal 0. So a net is a false X exactly when its literal is 0 or 1.

export const MOST_NODES: u32 = 32768;
const BUCKETS: u32 = 4096;

/** A node is 16 bytes: its operands, the inputs that reach it (none if it proved constant), and its hash chain. */
const RIGHT: usize = 4;
const SUPPORT: usize = 8;
const CHAIN: usize = 12;

/** A row is a node's values under 512 assignments, which is a whole truth table of this many inputs. */
const ROW_INPUTS: u32 = 9;

/** Row operations for one test; a test that needs more is left to the general engine. */
const BUDGET: i64 = 1 << 23;

const NODES: usize = 0;
const HEADS: usize = NODES + 16 * MOST_NODES;
/** By node, a row of random assignments. */
const SAMPLES: usize = HEADS + 2 * BUCKETS;
/** By node, the row of the truth table that is being searched. */
const TABLE: usize = SAMPLES + 64 * MOST_NODES;
/** The rows of the first inputs of a truth table, then a random row for each input. */
const COLUMNS: usize = TABLE + 64 * MOST_NODES;
const RANDOM_ROWS: usize = COLUMNS + 64 * ROW_INPUTS;
const IN_CONE: usize = RANDOM_ROWS + 64 * 32;
/** The ANDs of the cone that is being searched, descending, and its inputs by number. */
const CONE: usize = IN_CONE + MOST_NODES;
const INPUTS: usize = CONE + 4 * MOST_NODES;
export const GRAPH_END: usize = INPUTS + 4 * 32;

let size: u32 = 0;
let inputs: u32 = 0;
let work: i64 = 0;
/** Set when the graph ran out of inputs, nodes or budget. Its literals then mean nothing. */
export let failed = false;

export function prepare(): void {
  for (let input: u32 = 0; input < ROW_INPUTS; input++)
    for (let row: u32 = 0; row < 512; row++) {
      const at = COLUMNS + 64 * input + (row >> 3);
      store<u8>(at, load<u8>(at) | (((row >> input) & 1) << (row & 7)));
    }
  let state: u32 = 1;
  for (let at = RANDOM_ROWS; at < IN_CONE; at += 4) {
    state = (state ^ (state >> 15)) * 0x735a2d97 + 0x9e3779b9;
    store<u32>(at, state ^ (state >> 16));
  }
}

export function reset(): void {
  memory.fill(HEADS, 0, 2 * BUCKETS);
  size = 1;
  inputs = 0;
  work = 0;
  failed = false;
}

function fail(): u32 {
  failed = true;
  return 0;
}

function copyRow(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
}

export function input(): u32 {
  if (inputs === 32 || size === MOST_NODES) return fail();
  store<u64>(16 * size, 0, NODES);
  store<u32>(16 * size, 1 << inputs, NODES + SUPPORT);
  store<u32>(4 * inputs, size, INPUTS);
  copyRow(SAMPLES + 64 * size, RANDOM_ROWS + 64 * inputs++);
  return 2 * size++;
}

/** Computes a node's row among `rows`, and gives all of it ORed together. */
function simulate(rows: usize, node: u32, a: u32, b: u32): v128 {
  const left = rows + 64 * (a >> 1);
  const right = rows + 64 * (b >> 1);
  const flipLeft = i32x4.splat(-(a & 1));
  const flipRight = i32x4.splat(-(b & 1));
  const first = v128.and(v128.xor(v128.load(left), flipLeft), v128.xor(v128.load(right), flipRight));
  const second = v128.and(v128.xor(v128.load(left, 16), flipLeft), v128.xor(v128.load(right, 16), flipRight));
  const third = v128.and(v128.xor(v128.load(left, 32), flipLeft), v128.xor(v128.load(right, 32), flipRight));
  const fourth = v128.and(v128.xor(v128.load(left, 48), flipLeft), v128.xor(v128.load(right, 48), flipRight));
  const out = rows + 64 * node;
  v128.store(out, first);
  v128.store(out, second, 16);
  v128.store(out, third, 32);
  v128.store(out, fourth, 48);
  return v128.or(v128.or(first, second), v128.or(third, fourth));
}

/** Lists the ANDs under `root` at `CONE`, and gives the end of the list. */
function listCone(root: u32): usize {
  let end = CONE;
  store<u8>(root, 1, IN_CONE);
  for (let node = root; node > 0; node--) {
    if (!load<u8>(node, IN_CONE)) continue;
    store<u8>(node, 0, IN_CONE);
    const left = load<u32>(16 * node, NODES);
    if (!left) continue;
    store<u8>(left >> 1, 1, IN_CONE);
    store<u8>(load<u32>(16 * node, NODES + RIGHT) >> 1, 1, IN_CONE);
    store<u32>(end, node);
    end += 4;
  }
  work += root >> 2;
  return end;
}

function tableRowOf(inputNumber: u32): usize {
  return TABLE + 64 * load<u32>(4 * inputNumber, INPUTS);
}

/** Searches the truth table of `root` for a 1. Its rows come in Gray order, so each step changes one input. */
function canBeOne(root: u32): bool {
  const end = listCone(root);
  let outer = load<u32>(16 * root, NODES + SUPPORT);
  for (let column: u32 = 0; column < ROW_INPUTS && outer; column++, outer &= outer - 1)
    copyRow(tableRowOf(ctz(outer)), COLUMNS + 64 * column);
  for (let rest = outer; rest; rest &= rest - 1) memory.fill(tableRowOf(ctz(rest)), 0, 64);
  const steps: u32 = 1 << popcnt(outer);
  let changed: u32 = ~0;
  for (let step: u32 = 1; work < BUDGET; step++) {
    let any = i64x2.splat(0);
    for (let at = end; at > CONE; ) {
      at -= 4;
      const node = load<u32>(at);
      if (load<u32>(16 * node, NODES + SUPPORT) & changed)
        any = inline.always(simulate(TABLE, node, load<u32>(16 * node, NODES), load<u32>(16 * node, NODES + RIGHT)));
    }
    if (v128.any_true(any)) return true;
    if (step === steps) return false;
    work += (end - CONE) >> 2;
    changed = outer;
    for (let skip = ctz(step); skip > 0; skip--) changed &= changed - 1;
    changed &= -changed;
    const row = tableRowOf(ctz(changed));
    const flipped = v128.not(v128.load(row));
    for (let at: usize = 0; at < 64; at += 16) v128.store(row + at, flipped);
  }
  failed = true;
  return false;
}

export function and(first: u32, second: u32): u32 {
  const a = min(first, second);
  const b = max(first, second);
  if (a < 2) return a ? b : 0;
  if ((a ^ b) < 2) return a === b ? a : 0;
  return andOfDistinct(a, b);
}

function andOfDistinct(a: u32, b: u32): u32 {
  const head = HEADS + 2 * ((((a << 16) | b) * 0x9e3779b1) >> 20);
  for (let node: u32 = load<u16>(head); node; node = load<u32>(16 * node, NODES + CHAIN))
    if (load<u32>(16 * node, NODES) === a && load<u32>(16 * node, NODES + RIGHT) === b)
      return load<u32>(16 * node, NODES + SUPPORT) ? 2 * node : 0;
  if (size === MOST_NODES) return fail();
  const node = size++;
  const supportA = load<u32>(16 * (a >> 1), NODES + SUPPORT);
  const supportB = load<u32>(16 * (b >> 1), NODES + SUPPORT);
  store<u32>(16 * node, a, NODES);
  store<u32>(16 * node, b, NODES + RIGHT);
  store<u32>(16 * node, supportA | supportB, NODES + SUPPORT);
  store<u32>(16 * node, load<u16>(head), NODES + CHAIN);
  store<u16>(head, node);
  // Neither operand is constant. So the AND can be 0, and where they share no input it can be 1.
  if (v128.any_true(inline.always(simulate(SAMPLES, node, a, b))) || !(supportA & supportB) || canBeOne(node))
    return 2 * node;
  store<u32>(16 * node, 0, NODES + SUPPORT);
  return 0;
}

export function xor(first: u32, second: u32): u32 {
  const a = first & ~1;
  const b = second & ~1;
  return and(and(a, b) ^ 1, and(a ^ 1, b ^ 1) ^ 1) ^ ((first ^ second) & 1);
}

export function mux(select: u32, low: u32, high: u32): u32 {
  return low === high ? low : and(and(select ^ 1, low) ^ 1, and(select, high) ^ 1) ^ 1;
}
