/**
 * User-defined primitives. A combinational table becomes a function. A sequential one is first tried on every change of
 * one input, which shows where levels force its state and which edges change it; that becomes a latch, or flip-flops.
 */
import { InputError, quoted } from '../../../base/errors.ts';
import { leavesOf } from '../../../circuit/cells/expression.ts';
import type { CellType } from '../../../elaborate/cell-type.ts';
import { withNotifiers } from '../../cells/notifiers.ts';
import { isPowerName } from '../../text.ts';
import { behaviourOf } from './behaviour.ts';
import { tableFunction } from './functions.ts';
import { type Stored, storageOf } from './storage.ts';
import { has, parseTable, type Row, X } from './table.ts';

const MOST_INPUTS = 10;
const MOST_ROWS = 2000;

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

/** Whether an input does nothing but make the state x when it changes, as one that reports timing violations does. */
const isNotifier = (rows: readonly Row[], input: number): boolean =>
  rows.every(({ inputs, edge, gives }) =>
    edge?.input === input ? gives === X : has(inputs[input], 0) === has(inputs[input], 1),
  );

/** The cell that behaves as a primitive's table says. Its inputs are those ports that matter. */
export function primitiveCell({ name, file, line, ports, isSequential, initial, table }: Primitive): CellType {
  const [output, ...inputs] = ports;
  const fail = (reason: string): never => {
    throw new InputError(`Primitive ${quoted(name)} ${reason}`, file, line);
  };
  if (inputs.length > MOST_INPUTS || inputs.length === 0) fail(`must have from 1 to ${MOST_INPUTS} inputs.`);
  const rows = parseTable(table, inputs.length, isSequential, fail);
  if (rows.length > MOST_ROWS) fail(`has more rows than the limit of ${MOST_ROWS.toLocaleString('en')}.`);
  const cellOf = ({ value, storage }: Stored): CellType => {
    const used = leavesOf([value, ...storage.flatMap((bit) => [bit.data, bit.enable, bit.clock, bit.reset, bit.set])]);
    return {
      type: name,
      inputs: inputs.filter((pin) => used.includes(pin)),
      outputs: [{ name: output, value }],
      storage,
    };
  };
  if (!isSequential) return cellOf({ value: tableFunction(rows, inputs), storage: [] });
  const whileChanging = (changing: readonly number[]): CellType =>
    cellOf(storageOf(output, behaviourOf(rows, inputs.length, changing), inputs, initial));
  // Tables give x when a supply changes, whatever else holds. The hardware is unknown only while the power is off.
  const signals = [...inputs.keys()].filter((input) => !isPowerName(inputs[input]));
  const all = signals.length > 0 ? signals : [...inputs.keys()];
  const notifiers = all.filter((input) => isNotifier(rows, input));
  if (notifiers.length === 0 || notifiers.length === all.length) return whileChanging(all);
  const quiet = whileChanging(all.filter((input) => !notifiers.includes(input)));
  return withNotifiers(
    whileChanging(all),
    quiet,
    notifiers.map((input) => inputs[input]),
  );
}
