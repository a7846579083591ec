import type { CellCover } from '../../circuit/cells/cover.ts';
import type { Instance, Names } from './parse.ts';

const sum = (value: 0 | 1, ...cubes: string[]): CellCover => ({ cubes, value });

const FIXED: ReadonlyMap<string, CellCover> = new Map([
  ['zero', sum(0, '')],
  ['one', sum(1, '')],
  ['_const0_', sum(0, '')],
  ['_const1_', sum(1, '')],
  ['buf', sum(1, '1')],
  ['buffer', sum(1, '1')],
  ['inv', sum(1, '0')],
  ['xor', sum(1, '01', '10')],
  ['xnor', sum(1, '00', '11')],
  ['aoi21', sum(0, '11-', '--1')],
  ['aoi22', sum(0, '11--', '--11')],
  ['oai21', sum(1, '00-', '--0')],
  ['oai22', sum(1, '00--', '--00')],
]);

function coverOf(type: string): CellCover | undefined {
  const [, name, width] = /^(n?and|n?or)([2-8])$/.exec(type) ?? [];
  if (!name) return FIXED.get(type.replace(/^(inv|buf)\dx?$|^(xn?or)2a?$/, '$1$2'));
  return sum(name === 'and' || name === 'nor' ? 1 : 0, (name.endsWith('and') ? '1' : '0').repeat(Number(width)));
}

/**
 * A `.gate` of the MCNC library, which SIS and ABC map to by default, as a cover. Its inputs are a, b, c, … and its
 * output is O, Y or z; an instance with other pins is of some other library.
 */
export function standardGate({ type, pins, line }: Instance): Names | undefined {
  const cover = coverOf(type);
  const output = pins.get('O') ?? pins.get('Y') ?? pins.get('z');
  if (!cover || output === undefined || pins.size !== cover.cubes[0].length + 1) return undefined;
  const inputs = [...'abcdefgh'.slice(0, pins.size - 1)].flatMap((pin) => pins.get(pin) ?? []);
  return inputs.length === pins.size - 1 ? { kind: 'names', line, inputs, output, cover } : undefined;
}

/** Yosys's `$lut` as a cover. Its `LUT` parameter has the row of all ones first, and `A[0]` is the lowest input. */
export function lookUpTable({ type, pins, parameters, line }: Instance): Names | undefined {
  const rows = /^\d+'b([01]+)$/.exec(parameters?.get('LUT') ?? '')?.[1];
  const [output, width] = [pins.get('Y'), pins.size - 1];
  if (type !== '$lut' || output === undefined || rows?.length !== 2 ** width) return undefined;
  const inputs = Array.from(
    { length: width },
    (_, i) => pins.get(`A[${i}]`) ?? (width === 1 ? pins.get('A') : undefined),
  );
  if (!inputs.every((net) => net !== undefined)) return undefined;
  const cubes = [...rows]
    .reverse()
    .flatMap((bit, row) => (bit === '1' ? inputs.map((_, i) => (row >> i) & 1).join('') : []));
  return { kind: 'names', line, inputs, output, cover: { cubes, value: 1 } };
}
