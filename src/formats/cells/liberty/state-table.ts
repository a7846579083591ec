import type { StateText } from '../describe.ts';
import type { Group } from './parser.ts';

const MOST_INPUTS = 8;

/**
 * A `statetable` as a latch, if it is one: one node, no edges, and rows that load a level or keep the old one. `pins` is an
 * `input_map`, which gives the pin for each of the table's inputs.
 */
export function latchOf({ names, attributes }: Group, pins: readonly string[]): StateText | undefined {
  const inputs = names.slice(0, -1).map((name, at) => ((pins[at] ?? '-') === '-' ? name : pins[at]));
  const node = names[names.length - 1];
  const rows = (attributes.get('table') ?? '')
    .split(',')
    .filter((row) => row.trim() !== '')
    .map((row) => row.split(':').map((field) => field.match(/[^\s\\"]+/g) ?? []))
    // `L/H` in an input and in the result stands for two rows.
    .flatMap((row) => [0, 1].map((side) => row.map((field) => field.map((one) => one.split('/').at(-side) as string))));
  const isLevel = (symbol: string): boolean => /^[LH-]$/.test(symbol);
  const isWellFormed = (row: string[][]): boolean =>
    `${row.map((field) => field.length)}` === `${inputs.length},1,1` && [...row[0], ...row[1]].every(isLevel);
  if (inputs.length > MOST_INPUTS || !rows.every(isWellFormed)) return undefined;
  const fits = (symbol: string, bit: number): boolean => symbol === '-' || symbol === 'LH'[bit];
  const results = Array.from({ length: 1 << inputs.length }, (_, point) =>
    [0, 1]
      .map((state) => {
        const row = rows.find(
          ([when, [old]]) => fits(old, state) && when.every((one, i) => fits(one, (point >> i) & 1)),
        );
        return row?.[2][0] === 'N' ? 'LH'[state] : row?.[2][0];
      })
      .join(''),
  );
  if (!results.every((result) => ['LL', 'HH', 'LH'].includes(result))) return undefined;
  const opens = results.map((result) => result !== 'LH');
  // While the latch is closed its data is free, so it is taken from across an input that opens it.
  const flips = inputs.map((_, i) => 1 << i);
  const gate = flips.find((flip) => opens.every((isOpen, point) => isOpen !== opens[point ^ flip])) ?? 0;
  const where = (holds: (point: number) => boolean): string => {
    const points = [...results.keys()].filter(holds);
    const matters = flips.map((flip) => points.some((point) => !holds(point ^ flip)));
    const term = (point: number): string =>
      inputs.flatMap((name, i) => (matters[i] ? `${(point >> i) & 1 ? '' : '!'}${name}` : [])).join('&') || '1';
    return [...new Set(points.map(term))].join('|') || '0';
  };
  return {
    isLatch: true,
    names: [node, `${node}'`],
    clock: where((point) => opens[point]),
    data: where((point) => results[opens[point] ? point : point ^ gate] === 'HH'),
  };
}
