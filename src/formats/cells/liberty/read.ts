/**
 * Liberty libraries. The parser gives a tree of groups and attributes, and this file makes a cell type of what bears on
 * logic: pins, functions and storage. Timing and power are passed over.
 */
import { InputError, problemOf, quoted } from '../../../base/errors.ts';
import { LIMITS, pastLimit } from '../../../circuit/limits.ts';
import type { CellType } from '../../../elaborate/cell-type.ts';
import type { NetKind } from '../../../elaborate/design.ts';
import { refuseForeignText } from '../../foreign.ts';
import type { SourceFile } from '../../source.ts';
import { type CellText, cellType, type OutputText, type StateText } from '../describe.ts';
import { asClockGate } from './clock-gates.ts';
import { type Group, parseLiberty } from './parser.ts';
import { latchOf } from './state-table.ts';

export interface LibertyCell {
  readonly type: CellType;
  /** The bits of each bus pin, highest first. */
  readonly buses: ReadonlyMap<string, readonly string[]>;
  readonly powerPins: readonly string[];
  /** The pins that pull their nets up or down. */
  readonly pulls: ReadonlyMap<string, NetKind>;
}

interface Pin {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Its place in its bus or bundle. */
  readonly index: number;
}

/** How many internal pins may read one another in a row. A cell with more is a black box. */
const INTERNAL_DEPTH = 3;

/** The cells of a Liberty file by name. Each is worked out on demand, so an odd one harms only those who use it. */
export function readLiberty(file: SourceFile): Map<string, () => LibertyCell> {
  refuseForeignText(file);
  const top = parseLiberty(file);
  const groups = top.flatMap((group) => (group.kind === 'library' ? group.groups : [group]));
  const cells = new Map<string, () => LibertyCell>();
  const busTypes = groups.filter(({ kind }) => kind === 'type');
  for (const cell of groups.filter(({ kind }) => kind === 'cell'))
    cells.set(cell.names[0], () => {
      try {
        return readCell(cell, busTypes);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(`In cell ${quoted(cell.names[0])}: ${problemOf(error).reason}`, file.name, cell.line);
      }
    });
  if (cells.size === 0) throw new InputError('This is no Liberty file, or it holds no cell.', file.name, 1);
  return cells;
}

function range(name: string, from: number, to: number): string[] {
  if (!(Math.abs(from - to) < LIMITS.busWidth))
    throw new InputError(pastLimit('A bus has no type, or is wider', LIMITS.busWidth, 'bits'));
  return Array.from({ length: Math.abs(from - to) + 1 }, (_, i) => `${name}[${from < to ? from + i : from - i}]`);
}

function pinsOf(cell: Group, busTypes: readonly Group[], buses: Map<string, string[]>): Pin[] {
  return cell.groups.flatMap(({ kind, names, attributes, groups }): Pin[] => {
    if (kind === 'pin') return names.map((name) => ({ name, attributes, index: 0 }));
    if (kind !== 'bus' && kind !== 'bundle') return [];
    const type = [...cell.groups, ...busTypes].find(
      (one) => one.kind === 'type' && one.names[0] === attributes.get('bus_type'),
    );
    const to = Number(type?.attributes.get('bit_to') ?? 0);
    const from = Number(
      type?.attributes.get('bit_from') ?? (to > 0 ? 0 : Number(type?.attributes.get('bit_width')) - 1),
    );
    const members = attributes.get('members')?.split(' ') ?? range(names[0], from, to);
    buses.set(names[0], members);
    const own = new Map<string, Group>();
    for (const pin of groups)
      for (const name of pin.names) {
        const slice = /^(.*)\[(\d+):(\d+)\]$/.exec(name);
        for (const bit of slice ? range(slice[1], Number(slice[2]), Number(slice[3])) : [name]) own.set(bit, pin);
      }
    return members.map((name, index) => ({
      name,
      index,
      attributes: new Map([...attributes, ...(own.get(name)?.attributes ?? [])]),
    }));
  });
}

function readCell(cell: Group, busTypes: readonly Group[]): LibertyCell {
  const buses = new Map<string, string[]>();
  const pins = pinsOf(cell, busTypes, buses);
  const directed = (...directions: string[]): Pin[] =>
    pins.filter(({ attributes }) => directions.includes(attributes.get('direction') ?? ''));
  const hasFunction = ({ attributes }: Pin): boolean => attributes.has('function');
  const inputs = [...directed('input'), ...directed('inout').filter((pin) => !hasFunction(pin))].map(
    ({ name }) => name,
  );
  const outputs = [...directed('output'), ...directed('inout').filter(hasFunction)];
  const stateGroups = cell.groups.filter(({ kind }) => /^(ff|latch)/.test(kind));
  const bankSize = ({ kind, names }: Group): number =>
    kind.endsWith('_bank') ? Math.min(Number(names[2]) || 1, 1024) : 1;
  for (const group of stateGroups.filter(({ kind }) => kind.endsWith('_bank')))
    for (const name of group.names.slice(0, 2)) buses.set(name, range(name, 0, bankSize(group) - 1));
  const internal = new Map(
    directed('internal').map(({ name, attributes }) => [
      name,
      attributes.get('function') ?? attributes.get('internal_node'),
    ]),
  );
  const supplies = cell.groups.filter(({ kind }) => kind === 'pg_pin');
  for (const { names, attributes } of supplies) {
    const [, side] = /^(?:primary|backup)_(power|ground)$/.exec(attributes.get('pg_type') ?? '') ?? [];
    if (side && !inputs.includes(names[0])) internal.set(names[0], side === 'power' ? '1' : '0');
  }
  /**
   * A function for one bit: a bus stands for its member at `index`, an internal pin for its own function, and a supply
   * for its level.
   */
  const forBit = (text: string | undefined, index: number, depth = 0): string | undefined =>
    text?.replace(/[\w.[\]]+/g, (name) => {
      const inner = depth < INTERNAL_DEPTH && internal.get(name) !== name ? internal.get(name) : undefined;
      return buses.get(name)?.[index] ?? (inner ? `(${forBit(inner, index, depth + 1)})` : name);
    });

  const states = stateGroups.flatMap((group) =>
    Array.from({ length: bankSize(group) }, (_, index) => statesOf(group, (text) => forBit(text, index))).flat(),
  );
  // Pins that connect a table in different ways stand for several copies of it.
  const maps = new Set(
    pins.flatMap(({ attributes }) => (attributes.has('internal_node') ? (attributes.get('input_map') ?? '') : [])),
  );
  const [map] = maps;
  const tables = cell.groups
    .filter(({ kind }) => kind === 'statetable' && maps.size <= 1)
    .flatMap((table) => latchOf(table, map?.match(/\S+/g) ?? []) ?? []);
  const hasScanPin = pins.some(({ attributes }) =>
    /scan_in/.test(`${attributes.get('nextstate_type')} ${attributes.get('signal_type')}`),
  );
  const written: CellText = {
    inputs,
    outputs: outputs.map((pin) => outputOf(pin, (text) => forBit(text, pin.index))),
    states: states.length > 0 ? states : tables,
    scannable: hasScanPin || cell.groups.some(({ kind }) => kind === 'test_cell'),
  };
  const pinWith = (role: string): string | undefined =>
    pins.find(({ attributes }) => attributes.get(`clock_gate_${role}_pin`) === 'true')?.name;
  let type = cellType(cell.names[0], asClockGate(cell, written, pinWith));
  const isKnown = (name: string): boolean => inputs.includes(name) || outputs.some((pin) => pin.name === name);
  // What a function reads beyond the pins is the node of a state table that is no latch.
  if (!type.inputs.every(isKnown) || stateGroups.some(({ attributes }) => attributes.has('enable_also')))
    type = cellType(cell.names[0], { inputs, outputs: outputs.map(({ name }) => ({ name })) });
  const pulls = pins.flatMap(({ name, attributes }): [string, NetKind][] => {
    const [kind, level] = /pull_(up|down)/.exec(attributes.get('driver_type') ?? '') ?? [];
    return kind && !attributes.has(`${kind}_function`) ? [[name, level === 'up' ? 'pull1' : 'pull0']] : [];
  });
  const powerPins = supplies.flatMap(({ names }) => names);
  return { type, buses, powerPins, pulls: new Map(pulls) };
}

type ForBit = (text: string | undefined) => string | undefined;

function outputOf({ name, attributes }: Pin, forBit: ForBit): OutputText {
  const value = forBit(
    attributes.get('function') ?? attributes.get('state_function') ?? attributes.get('internal_node'),
  );
  const driver = attributes.get('driver_type') ?? '';
  const released = driver.includes('open_drain') ? value : driver.includes('open_source') ? `!(${value})` : undefined;
  const off = [forBit(attributes.get('three_state')), value && released].filter(Boolean).map((text) => `(${text})`);
  return { name, value, off: off.join('|') || undefined, invalid: forBit(attributes.get('x_function')) };
}

/** One bit of an `ff` or `latch` group. With `clocked_on_also` it is a master, and a slave that shows it. */
function statesOf({ kind, names: written, attributes }: Group, forBit: ForBit): StateText[] {
  const get = (key: string): string | undefined => forBit(attributes.get(key));
  const isLatch = kind.startsWith('latch');
  const names = [0, 1].map((i) => forBit(written[i]) ?? '');
  const state = {
    isLatch,
    names,
    data: get(isLatch ? 'data_in' : 'next_state'),
    clock: get(isLatch ? 'enable' : 'clocked_on'),
    clear: get('clear'),
    preset: get('preset'),
    both: [1, 2].map((i) => attributes.get(`clear_preset_var${i}`)?.toUpperCase() ?? 'X'),
  };
  const slaveClock = get('clocked_on_also');
  if (slaveClock === undefined) return [state];
  const master = names.map((name) => `${name}.master`);
  return [
    { ...state, data: master[0], clock: slaveClock },
    { ...state, names: master },
  ];
}
