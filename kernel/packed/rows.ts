// Turns rows of a test's entries, a word each, into lanes.

/**
 * Gives each of the `width` nodes at `list` its entries in `count` rows, up to 32, as one word of each rail. Anything
 * but 0 and 1 is X, and so are the lanes without a row. It may read up to three words beyond the rows.
 */
export function loadRows(list: usize, width: u32, rows: usize, count: u32, word: u32): void {
  for (let column: u32 = 0; column < width; column += 4) {
    let one = i32x4.splat(0);
    let zero = one;
    for (let row = count; row-- > 0; ) {
      const entries = v128.load(rows + 4 * (row * width + column));
      one = i32x4.sub(i32x4.add(one, one), i32x4.eq(entries, i32x4.splat(1)));
      zero = i32x4.sub(i32x4.add(zero, zero), i32x4.eq(entries, i32x4.splat(0)));
    }
    for (let i: u32 = 0; i < min(4, width - column); i++) {
      const at = load<u32>(list + 4 * (column + i)) + 4 * word;
      store<u32>(at, i32x4.extract_lane(one, 0));
      store<u32>(at, i32x4.extract_lane(zero, 0), 16);
      one = v128.shuffle<u32>(one, one, 1, 2, 3, 0);
      zero = v128.shuffle<u32>(zero, zero, 1, 2, 3, 0);
    }
  }
}
