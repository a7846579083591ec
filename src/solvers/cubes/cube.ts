/**
 * A cube is a set of literals, bit-packed. Literal `2v` says that variable v is 0, and `2v + 1` that it is 1; a variable
 * with neither is free. A word holds 30 literals, which keeps it a small integer in every JavaScript engine. Cubes that
 * meet in one operation have the same number of words.
 */
export type Cube = readonly number[];

/** A sum of cubes. */
export type Cover = readonly Cube[];

const BITS = 30;
const EVEN_BITS = 0x15555555;

/** The cube without literals, which covers everything. */
export const universe = (variables: number): Cube => Array.from({ length: Math.ceil((2 * variables) / BITS) }, () => 0);

export const isUniverse = (cube: Cube): boolean => cube.every((word) => word === 0);

export const hasLiteral = (cube: Cube, literal: number): boolean =>
  (cube[(literal / BITS) | 0] & (1 << (literal % BITS))) !== 0;

/** `cube` with `literal` added if it was absent, and taken out if it was present. */
export function toggled(cube: Cube, literal: number): Cube {
  const words = cube.slice();
  words[(literal / BITS) | 0] ^= 1 << (literal % BITS);
  return words;
}

/** Ascending. */
export function literalsOf(cube: Cube): number[] {
  const literals: number[] = [];
  for (let i = 0; i < cube.length; i++)
    for (let word = cube[i]; word !== 0; word &= word - 1) literals.push(i * BITS + 31 - Math.clz32(word & -word));
  return literals;
}

/** Whether `outer` holds wherever `inner` does (Chandra and Patel, Definition 3). */
export function covers(outer: Cube, inner: Cube): boolean {
  for (let i = 0; i < outer.length; i++) if (outer[i] & ~inner[i]) return false;
  return true;
}

/** Whether the cubes share a point (Definition 2): no variable is 0 in one and 1 in the other. */
export function intersects(a: Cube, b: Cube): boolean {
  for (let i = 0; i < a.length; i++) {
    const both = a[i] | b[i];
    if (both & (both >> 1) & EVEN_BITS) return false;
  }
  return true;
}

/** Of two cubes that intersect. */
export function intersection(a: Cube, b: Cube): Cube {
  const words = a.slice();
  for (let i = 0; i < words.length; i++) words[i] |= b[i];
  return words;
}

/** `cube` as seen from inside `region`, which it intersects: without the region's literals. */
export function within(cube: Cube, region: Cube): Cube {
  const words = cube.slice();
  for (let i = 0; i < words.length; i++) words[i] &= ~region[i];
  return words;
}

/** Each literal turned into its opposite. */
export const opposites = (cube: Cube): Cube =>
  cube.map((word) => ((word & EVEN_BITS) << 1) | ((word >> 1) & EVEN_BITS));

/** From a value for each variable: 0, 1, or anything else for free. */
export function cubeOf(values: ArrayLike<number>): Cube {
  const words = universe(values.length).slice();
  for (let variable = 0; variable < values.length; variable++) {
    const literal = 2 * variable + values[variable];
    if (values[variable] >>> 1 === 0) words[(literal / BITS) | 0] |= 1 << (literal % BITS);
  }
  return words;
}

/** From a row such as `1-0` or `1X0`. */
export const parseCube = (row: string): Cube => cubeOf(Array.from(row, (symbol) => '01'.indexOf(symbol)));

/** As a row such as `1-0`. */
export function cubeText(cube: Cube, variables: number): string {
  const symbols = new Array<string>(variables).fill('-');
  for (const literal of literalsOf(cube)) symbols[literal >> 1] = String(literal & 1);
  return symbols.join('');
}
