/** A cell's function as the file wrote it: a sum of cubes over the cell's inputs. */
export interface CellCover {
  /** One of `0`, `1` and `-` for each input. */
  readonly cubes: readonly string[];
  /** The output's value where a cube holds. */
  readonly value: 0 | 1;
}
