import { quoted } from '../../../base/errors.ts';

/** 0, 1, or 2 for x. */
export type Level = number;
export const X: Level = 2;

/** A set of levels, with a bit for each. */
const LEVELS: Readonly<Record<string, number>> = {
  0: 0b001,
  1: 0b010,
  x: 0b100,
  b: 0b011,
  l: 0b101,
  h: 0b110,
  '?': 0b111,
};
const EDGES: Readonly<Record<string, readonly string[]>> = {
  r: ['01'],
  f: ['10'],
  p: ['01', '0x', 'x1'],
  n: ['10', '1x', 'x0'],
  '*': ['??'],
};

export interface Row {
  /** For each input, the set of levels that match; for the one with the edge, of those that it goes to. */
  readonly inputs: readonly number[];
  readonly state: number;
  readonly edge?: { readonly input: number; readonly from: number };
  /** Absent where the state stays. */
  readonly gives?: Level;
}

export const has = (levels: number, level: Level): boolean => ((levels >> level) & 1) === 1;

/** The rows of a table, by IEEE 1364, section 8.1.6. */
export function parseTable(text: string, width: number, isSequential: boolean, fail: (reason: string) => never): Row[] {
  const lines = text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '').split(';');
  return lines.flatMap((line) => {
    if (line.trim() === '') return [];
    const refuse = (what: string): never => fail(`has ${what}: ${quoted(line.trim().replace(/\s+/g, ' '))}.`);
    const fields = line.toLowerCase().replace(/\s/g, '').split(':');
    const symbols: string[] = fields[0].match(/\(..\)|./g) ?? [];
    if (symbols.length !== width || fields.length !== (isSequential ? 3 : 2)) refuse('a row of the wrong length');
    const levelsOf = (symbol: string): number =>
      Object.hasOwn(LEVELS, symbol) ? LEVELS[symbol] : refuse(`the unknown symbol ${quoted(symbol)} in a row`);
    const isEdge = (symbol: string): boolean => symbol in EDGES || symbol.length > 1;
    if (symbols.filter(isEdge).length > (isSequential ? 1 : 0)) refuse('more edges in a row than it may');
    const result = fields[fields.length - 1];
    if (!(isSequential ? /^[01x-]$/ : /^[01x]$/).test(result)) refuse('a row that gives neither 0, 1 nor x');
    const rest = {
      state: isSequential ? levelsOf(fields[1]) : LEVELS['?'],
      gives: result === '-' ? undefined : '01x'.indexOf(result),
    };
    const input = symbols.findIndex(isEdge);
    if (input < 0) return { inputs: symbols.map(levelsOf), ...rest };
    return (EDGES[symbols[input]] ?? [symbols[input].slice(1, 3)]).map(([from, to]) => ({
      inputs: symbols.with(input, to).map(levelsOf),
      edge: { input, from: levelsOf(from) },
      ...rest,
    }));
  });
}

/** Whether the inputs of a row match the bits of `point`, the first input being the lowest. */
export const matches = ({ inputs }: Row, point: number): boolean =>
  inputs.every((levels, input) => has(levels, (point >> input) & 1));

/** The state after `input` has changed from the level `from` and so made the inputs `point`. A level's row beats an edge's. */
export function stateAfter(rowsAtPoint: readonly Row[], state: Level, input: number, from: Level): Level {
  const row =
    rowsAtPoint.find((one) => !one.edge && has(one.state, state)) ??
    rowsAtPoint.find((one) => one.edge?.input === input && has(one.edge.from, from) && has(one.state, state));
  return row ? (row.gives ?? state) : X;
}
