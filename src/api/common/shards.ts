/** Part `index` (from 1) of `count`. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** A shard's items: every n-th, so that hard neighbours spread over the parts. */
export function itemsOfShard<T>(items: readonly T[], shard?: Shard): readonly T[] {
  return shard ? items.filter((_, position) => position % shard.count === shard.index - 1) : items;
}

/** Joins the parts' records, such as `faults`, undoing `itemsOfShard`: the first of each part, then the second, … */
export function joinRecords<T>(records: readonly Readonly<Record<string, T>>[]): Record<string, T> {
  const entries = records.flatMap((record) => Object.entries(record).map((entry, position) => ({ entry, position })));
  return Object.fromEntries(entries.sort((a, b) => a.position - b.position).map(({ entry }) => entry));
}

/** Adds up the parts' summaries field by field. A field that is no number is taken from the first. */
export function addSummaries<T extends object>(summaries: readonly T[]): T {
  const total = (key: keyof T): number => summaries.reduce((sum, summary) => sum + Number(summary[key] ?? 0), 0);
  const fields = Object.entries(summaries[0]);
  return Object.fromEntries(
    fields.map(([key, first]) => [key, typeof first === 'number' ? total(key as keyof T) : first]),
  ) as T;
}
