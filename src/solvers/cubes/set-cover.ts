import { Random } from '../../base/random.ts';

export interface SetCover {
  /** Ascending. */
  readonly columns: number[];
  /** Whether a lower bound proves that no fewer will do. */
  readonly minimum: boolean;
}

/** The search stops after this many exchanges without a gain, or this many looks at the table in all. */
const PATIENCE = 4_000;
const MAX_STEPS = 20_000_000;

/** Few columns such that each row, a list of columns, has one of them. */
export function setCover(allRows: readonly (readonly number[])[], columnCount: number): SetCover {
  const essential = new Set(allRows.filter((row) => row.length === 1).map((row) => row[0]));
  const rows = allRows.filter((row) => !row.some((column) => essential.has(column)));
  rows.sort((a, b) => a.length - b.length);
  const bound = disjointRows(rows);
  const chosen = new Search(rows, columnCount).run(bound);
  return { columns: [...essential, ...chosen].sort((a, b) => a - b), minimum: chosen.length === bound };
}

/** Rows that share no column need one each. */
function disjointRows(rows: readonly (readonly number[])[]): number {
  const taken = new Set<number>();
  let count = 0;
  for (const row of rows) {
    if (row.some((column) => taken.has(column))) continue;
    for (const column of row) taken.add(column);
    count++;
  }
  return count;
}

/** A set of small numbers that is also a list. */
class Members {
  readonly list: number[] = [];
  private readonly position: Int32Array;

  constructor(bound: number) {
    this.position = new Int32Array(bound).fill(-1);
  }

  /** Adds or removes `item`, and says whether it is now a member. */
  toggle(item: number): boolean {
    const { list, position } = this;
    const at = position[item];
    if (at < 0) position[item] = list.push(item) - 1;
    else {
      list[at] = list[list.length - 1];
      position[list.pop() as number] = at;
      position[item] = -1;
    }
    return at < 0;
  }
}

/** Local search in which a row weighs more the longer it stays uncovered. */
class Search {
  private readonly rowsOf: number[][];
  /** By row: how many chosen columns it has, and their sum, which names the column when there is one. */
  private readonly hits: Int32Array;
  private readonly hitSum: Int32Array;
  private readonly weight: Int32Array;
  /** By column, the weight that it alone covers if it is chosen, and else the uncovered weight that it would cover. */
  private readonly score: Float64Array;
  private readonly changedAt: Int32Array;
  private readonly chosen: Members;
  private readonly uncovered: Members;
  private clock = 0;
  private steps = 0;

  constructor(
    private readonly rows: readonly (readonly number[])[],
    columnCount: number,
  ) {
    this.chosen = new Members(columnCount);
    this.uncovered = new Members(rows.length);
    this.rowsOf = Array.from({ length: columnCount }, () => []);
    for (const [row, columns] of rows.entries()) {
      this.uncovered.toggle(row);
      for (const column of columns) this.rowsOf[column].push(row);
    }
    this.hits = new Int32Array(rows.length);
    this.hitSum = new Int32Array(rows.length);
    this.weight = new Int32Array(rows.length).fill(1);
    this.score = Float64Array.from(this.rowsOf, (list) => list.length);
    this.changedAt = new Int32Array(columnCount);
  }

  run(bound: number): number[] {
    const { rows, score } = this;
    const [chosen, uncovered] = [this.chosen.list, this.uncovered.list];
    const random = new Random(1);
    for (const [row, columns] of rows.entries()) if (this.hits[row] === 0) this.flip(this.best(columns, 1));
    for (const column of [...chosen]) if (score[column] === 0) this.flip(column);
    let best = [...chosen];
    for (let idle = 0, added = -1; best.length > bound && idle < PATIENCE && this.steps < MAX_STEPS; idle++) {
      if (uncovered.length === 0) {
        [best, idle] = [[...chosen], 0];
        this.flip(this.best(chosen, -1));
        continue;
      }
      const removed = this.best(chosen, -1, added);
      this.flip(removed);
      added = this.best(rows[random.pick(uncovered)], 1, removed);
      this.flip(added);
      for (const row of uncovered) {
        this.weight[row]++;
        this.credit(row, 1);
      }
    }
    return best;
  }

  /** The column with the highest score times `sign`, the longest unchanged among equals; `avoided` as a last resort. */
  private best(columns: readonly number[], sign: number, avoided = -1): number {
    const { score, changedAt } = this;
    let best = avoided;
    this.steps += columns.length;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      if (column === avoided) continue;
      if (best === avoided || (sign * (score[column] - score[best]) || changedAt[best] - changedAt[column]) > 0)
        best = column;
    }
    return best;
  }

  private flip(column: number): void {
    const { hits, hitSum, weight, score } = this;
    const change = this.chosen.toggle(column) ? 1 : -1;
    const own = score[column];
    for (const row of this.rowsOf[column]) {
      const others = change > 0 ? hits[row] : hits[row] - 1;
      if (others === 1) score[change > 0 ? hitSum[row] : hitSum[row] - column] -= change * weight[row];
      if (others === 0) {
        this.credit(row, -change * weight[row]);
        this.uncovered.toggle(row);
      }
      hits[row] += change;
      hitSum[row] += change * column;
    }
    score[column] = own;
    this.changedAt[column] = ++this.clock;
    this.steps += this.rowsOf[column].length;
  }

  private credit(row: number, amount: number): void {
    for (const column of this.rows[row]) this.score[column] += amount;
    this.steps += this.rows[row].length;
  }
}
