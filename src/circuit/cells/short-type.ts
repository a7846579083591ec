/** Without the library's prefix and the drive strength: `nor2b` for `sky130_fd_sc_hd__nor2b_1`, `AOI21` for `AOI21_X1`. */
export function shortType(type: string): string {
  const bare = type.replace(/^.+__(?=.)|^sg13g2_|^\$_|_$|_ASAP7_.*$/g, '');
  return /^(.{2,}?)(?:_[Xx]?\d+|(?<!MU)X(?:\d+|L)(?:TS|_[A-Z]VT)?|(?<!mu)xp?\d+f?)$/.exec(bare)?.[1] ?? bare;
}
