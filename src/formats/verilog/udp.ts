import { InputError, quoted } from '../../base/errors.ts';
import { constantOf, type Expression, leavesOf, mux, not, unknown } from '../../circuit/cells/expression.ts';
import { fromTruthTable } from '../../circuit/cells/truth-table.ts';
import type { CellType, ClockedStorage } from '../../elaborate/cell-type.ts';
import type { Module } from './syntax.ts';

const MOST_INPUTS = 10;
const EDGES: Readonly<Record<string, string>> = { r: '01', f: '10', p: '01', n: '10', '*': '??' };

interface Row {
  /** A level, or the two levels of an edge, for each input and then for the state. */
  readonly when: readonly string[];
  readonly gives: string;
  /** The input that has an edge, or -1. */
  readonly edge: number;
}

const fits = (symbol: string, bit: number): boolean => symbol === '?' || symbol === 'b' || symbol === `${bit}`;

/** A user-defined primitive, as the parser finds it. */
export interface Primitive {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  /** The output first. */
  readonly ports: readonly string[];
  readonly isSequential: boolean;
  /** 0, 1, or 2 for x. */
  readonly initial?: number;
  /** The text between `table` and `endtable`. */
  readonly table: string;
}

export function tableType({ name, ports, file, line, signals, items, table = '' }: Module): CellType {
  const output = signals.get(ports[0]?.name);
  const start = items[0]?.kind === 'initial' ? items[0].value : output?.initial;
  const initial =
    typeof start === 'object' && start.kind === 'number' ? Math.abs('01x'.indexOf(start.bits[0])) : undefined;
  const isSequential = output?.netType === 'reg';
  return primitiveCell({ name, file, line, ports: ports.map((port) => port.name), isSequential, initial, table });
}

/** The cell that a user-defined primitive's table describes. Only its rows for 0 and 1 count: the rest is X handling. */
export function primitiveCell({ name, file, line, ports, isSequential, initial, table }: Primitive): CellType {
  const [output, ...inputs] = ports;
  const fail = (reason: string): never => {
    throw new InputError(`Primitive ${quoted(name)} ${reason}`, file, line);
  };
  if (inputs.length > MOST_INPUTS || inputs.length === 0) fail(`must have from 1 to ${MOST_INPUTS} inputs.`);
  const names = isSequential ? [...inputs, output] : inputs;
  const lines = table
    .replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '')
    .toLowerCase()
    .replace(/\s/g, '')
    .split(';');
  const rows = lines.filter(Boolean).map((text): Row => {
    const symbols = (text.match(/\(..\)|[^:]/g) ?? []).map((symbol) => EDGES[symbol] ?? symbol.replace(/[()]/g, ''));
    if (symbols.length !== names.length + 1) fail(`has a row of the wrong length: ${quoted(text)}.`);
    return {
      when: symbols.slice(0, -1),
      gives: symbols[names.length],
      edge: symbols.findIndex((symbol) => symbol.length > 1),
    };
  });
  /** What the table gives for the bits of `point`, just after input `edge` has changed, or without an edge. */
  const lookUp = (point: number, edge = -1): string => {
    const matches = ({ when }: Row): boolean =>
      when.every(
        (symbol, i) =>
          fits(symbol.at(-1) as string, (point >> i) & 1) &&
          (symbol.length < 2 || fits(symbol[0], 1 - ((point >> i) & 1))),
      );
    const row =
      rows.find((one) => one.edge < 0 && matches(one)) ?? rows.find((one) => one.edge === edge && matches(one));
    return row?.gives === '-' ? `${point >> inputs.length}` : (row?.gives ?? 'x');
  };
  const where = (holds: (point: number) => boolean): Expression =>
    fromTruthTable(Array.from({ length: 1 << names.length }, (_, point) => (holds(point) ? 1 : 0)).join(''), names);
  const functionOf = (at: (point: number) => string): Expression =>
    mux(
      where((point) => at(point) === 'x'),
      where((point) => at(point) === '1'),
      unknown('constant'),
    );
  const cell = (value: Expression, storage: ClockedStorage[]): CellType => {
    const used = leavesOf([value, ...storage.flatMap((bit) => [bit.data, bit.enable, bit.clock, bit.reset, bit.set])]);
    return {
      type: name,
      inputs: inputs.filter((pin) => used.includes(pin)),
      outputs: [{ name: output, value }],
      storage,
    };
  };
  if (!isSequential) return cell(functionOf(lookUp), []);

  const state = 1 << inputs.length;
  const forces = (point: number, bit: string): boolean =>
    lookUp(point & ~state) === bit && lookUp(point | state) === bit;
  // A flip-flop's clock is the input whose edge changes the state to 0 in one row and to 1 in another.
  const loads = (edge: number, levels: string, bit: string): boolean =>
    rows.some(
      (row) =>
        row.edge === edge &&
        row.when[edge] === levels &&
        row.gives === bit &&
        !row.when.includes('x') &&
        row.when.at(-1) !== bit,
    );
  const triggers = inputs.flatMap((_, edge) =>
    ['01', '10']
      .filter((levels) => loads(edge, levels, '0') && loads(edge, levels, '1'))
      .map((levels) => ({ edge, levels })),
  );
  if (triggers.length > 1) fail('has several clock edges, which is not supported.');
  if (triggers.length === 0) {
    const opens = (point: number): boolean => forces(point, '0') || forces(point, '1');
    const enable = where(opens);
    const direct = inputs.find(
      (_, i) => constantOf(where((point) => opens(point) && !forces(point, `${(point >> i) & 1}`))) === 0,
    );
    return cell(output, [
      { name: output, isLatch: true, enable, data: direct ?? where((point) => forces(point, '1')), initial },
    ]);
  }
  const [{ edge, levels }] = triggers;
  const [reset, set] = ['0', '1'].map((bit) =>
    where((point) => forces(point & ~(1 << edge), bit) && forces(point | (1 << edge), bit)),
  );
  const data = where((point) => lookUp(levels === '01' ? point | (1 << edge) : point & ~(1 << edge), edge) === '1');
  const clock = levels === '01' ? inputs[edge] : not(inputs[edge]);
  const optional = (control: Expression): Expression | undefined => (constantOf(control) === 0 ? undefined : control);
  return cell(output, [
    { name: output, isLatch: false, data, clock, reset: optional(reset), set: optional(set), initial },
  ]);
}
