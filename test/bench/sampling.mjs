// Which circuits and seeds a paper's experiment runs on, and how its runs are summed up.

/** Those of `names` that XLENS_ONLY lists, or else `usual`. */
export function chosen(names, usual = names) {
  const only = process.env.XLENS_ONLY?.split(',');
  return only ? names.filter((name) => only.includes(name)) : usual;
}

/** The seeds from 1 to XLENS_SEEDS, or else to `count`. */
export const seeds = (count = 5) => Array.from({ length: Number(process.env.XLENS_SEEDS ?? count) }, (_, i) => i + 1);

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const mean = (values) => sum(values) / values.length;

export function meanAndRange(values, digits = 1) {
  const [middle, least, most] = [mean(values), Math.min(...values), Math.max(...values)].map((x) => x.toFixed(digits));
  return `${middle}, from ${least} to ${most}`;
}
