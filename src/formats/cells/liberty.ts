import { InputError, problemOf, quoted } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { CellType } from '../../elaborate/cell-type.ts';
import { refuseForeignText } from '../foreign.ts';
import type { SourceFile } from '../source.ts';
import { type CellText, cellType, type StateText } from './describe.ts';
import { type Group, parseLiberty } from './liberty-parser.ts';

export interface LibertyCell {
  readonly type: CellType;
  /** The bits of each bus pin, highest first. */
  readonly buses: ReadonlyMap<string, readonly string[]>;
  readonly powerPins: readonly string[];
}

interface Pin {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Its place in its bus or bundle. */
  readonly index: number;
}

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
    const bound = (key: string): number =>
      Number(type?.attributes.get(key) ?? (key === 'bit_to' ? 0 : Number(type?.attributes.get('bit_width')) - 1));
    const members = attributes.get('members')?.split(' ') ?? range(names[0], bound('bit_from'), bound('bit_to'));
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
  const internal = new Map(directed('internal').map(({ name, attributes }) => [name, attributes.get('function')]));
  /** A function for one bit: a bus stands for its member at `index`, and an internal pin for its own function. */
  const forBit = (text: string | undefined, index: number): string | undefined =>
    text?.replace(
      /[\w.[\]]+/g,
      (name) => buses.get(name)?.[index] ?? (internal.get(name) ? `(${internal.get(name)})` : name),
    );

  const states = stateGroups.flatMap((group) =>
    Array.from({ length: bankSize(group) }, (_, index): StateText => {
      const get = (key: string): string | undefined => forBit(group.attributes.get(key), index);
      const [isLatch, names] = [group.kind.startsWith('latch'), [0, 1].map((i) => forBit(group.names[i], index) ?? '')];
      const both = [get('clear_preset_var1'), get('clear_preset_var2')];
      return {
        isLatch,
        names,
        data: get(isLatch ? 'data_in' : 'next_state'),
        clock: get(isLatch ? 'enable' : 'clocked_on'),
        clear: get('clear'),
        preset: get('preset'),
        both,
      };
    }),
  );
  const hasScanPin = pins.some(({ attributes }) =>
    /scan_in/.test(`${attributes.get('nextstate_type')} ${attributes.get('signal_type')}`),
  );
  const text: CellText = clockGate(cell, pins) ?? {
    inputs,
    outputs: outputs.map(({ name, attributes, index }) => ({
      name,
      value: forBit(attributes.get('function') ?? attributes.get('state_function'), index),
      off: forBit(attributes.get('three_state'), index),
    })),
    states,
    scannable: hasScanPin || cell.groups.some(({ kind }) => kind === 'test_cell'),
  };
  let type = cellType(cell.names[0], text);
  // What a function reads beyond the pins comes from a state table, which does not say what the clock is.
  if (type.inputs.some((pin) => !inputs.includes(pin)))
    type = cellType(cell.names[0], { inputs, outputs: outputs.map(({ name }) => ({ name })) });
  return { type, buses, powerPins: cell.groups.filter(({ kind }) => kind === 'pg_pin').flatMap(({ names }) => names) };
}

/** An integrated clock gate, by the roles of its pins. Its latch is open during the whole frame, so it holds no state. */
function clockGate(cell: Group, pins: readonly Pin[]): CellText | undefined {
  const style = cell.attributes.get('clock_gating_integrated_cell');
  const [clock, enable, test, output] = ['clock', 'enable', 'test', 'out'].map(
    (role) => pins.find(({ attributes }) => attributes.get(`clock_gate_${role}_pin`) === 'true')?.name,
  );
  if (style === undefined || !clock || !enable || !output) return undefined;
  const latch = cell.groups.find(({ kind }) => kind === 'latch')?.attributes.get('data_in');
  // Only the latch's data, or else a pin's name, tells that an enable is active low.
  const level = (pin: string): string => (/^(EN?|TE|SE)_?[NB]$/.test(pin) && pin !== 'EN' ? `!${pin}` : pin);
  const own = [enable, test].flatMap((pin) => (pin ? level(pin) : []));
  const on = latch !== undefined && !test && !style.includes('negedge') ? latch : own.join('|');
  const value = style.includes('negedge') ? `${clock}|!(${on})` : `${clock}&(${on})`;
  const others = pins.filter(({ name, attributes }) => attributes.get('direction') === 'output' && name !== output);
  const inputs = pins.filter(({ attributes }) => attributes.get('direction') === 'input').map(({ name }) => name);
  return { inputs, outputs: [{ name: output, value }, ...others.map(({ name }) => ({ name }))], gatedClock: clock };
}
