import type { CellModel } from '../../circuit/cells/models.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { OP_NAMES, Op } from '../../circuit/op.ts';
import { asWritten } from '../../circuit/written.ts';
import { type Definition, definitionsOf, type MemoryDefinition, type StorageDefinition } from '../definitions.ts';

/** A net's name as `.bench` spells it: in quotes where it holds a space or a sign. */
export function benchName(name: string): string {
  return /^[^\s\p{C}(),=#";]+$/u.test(name) ? name : `"${name.replace(/\p{Cc}/gu, '_').replace(/["\\]/g, '\\$&')}"`;
}

const hasControls = (model: CellModel): boolean =>
  'storage' in model &&
  model.storage.some(({ isLatch, enable, reset, set }) => !isLatch && (enable ?? reset ?? set) !== undefined);

/**
 * Text that `readBench` turns into the same function, names and X sources. Library cells become gates. `portable` text
 * avoids what ABC would silently take another way: its MUX has the data inputs swapped, and it ignores options.
 */
export function writeBench(netlist: Netlist, portable = false): string {
  const parts = portable
    ? definitionsOf(netlist, {
        keeps: (model) => netlist.lowering !== undefined || !hasControls(model),
        splitsParity: true,
      })
    : definitionsOf(netlist);
  const ports = (keyword: string, names: readonly string[]): string[] =>
    names.map((name) => `${keyword}(${benchName(name)})`);
  const { op, nets, inputs, names, clocking } = asWritten(netlist);
  const clocks = netlist.lowering ? (clocking?.inputs ?? []) : [];
  const hasColumn = new Set(inputs);
  const declarations = [...nets.filter((net) => op[net] === Op.Input)].flatMap((net) => {
    const isClock = clocks.includes(names[net]);
    const isInput = hasColumn.has(net) && !(isClock && clocking?.mode === 'edges');
    return [...ports('INPUT', isInput ? [names[net]] : []), ...ports('CLOCK', isClock ? [names[net]] : [])];
  });
  const sections = [
    [...declarations, ...ports('OUTPUT', namesOf(netlist, netlist.outputs))],
    parts.map((part) => statement(part, portable)),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

const call = (type: string, inputs: readonly string[], options: readonly string[] = []): string =>
  `${type}(${[...inputs.map(benchName), ...options].join(', ')})`;

/** `key=value` for each value that is given. */
const optionsOf = (values: Record<string, string | number | undefined>): string[] =>
  Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${benchName(String(value))}`));

function statement(part: Definition, portable: boolean): string {
  if (part.kind === 'unknown' && part.source === 'undriven') return `# Nothing drives ${benchName(part.output)}.`;
  return `${('outputs' in part ? part.outputs : [part.output]).map(benchName).join(', ')} = ${definition(part, portable)}`;
}

function definition(part: Definition, portable: boolean): string {
  switch (part.kind) {
    case 'gate':
      if (part.op <= Op.One) return part.op === Op.One ? 'vdd' : 'gnd';
      if (part.op >= Op.Mux) return call(portable ? 'LUT 0xe4 ' : 'MUX2', part.inputs);
      return call(part.op === Op.Buf ? 'BUFF' : OP_NAMES[part.op], part.inputs);
    case 'unknown':
      return part.source === 'black-box' ? 'BLACKBOX()' : 'X';
    case 'storage':
      return storage(part, portable);
    case 'driver':
      return call('TRI', [part.data, part.enable], optionsOf({ pull: part.pull }));
    case 'wire':
      return call('WIRE', part.inputs);
    case 'black-box': {
      const { symbol, type, name } = part.cell;
      if (symbol !== 'black-box') return call('TIEX', part.inputs);
      return call('BLACKBOX', part.inputs, optionsOf({ type: type === 'BLACKBOX' ? undefined : type, name }));
    }
    case 'memory':
      return memory(part);
  }
}

function storage(part: StorageDefinition, portable: boolean): string {
  const { isLatch, data, clock, enable, reset, set, initial = 2, scannable, name, output } = part;
  const type = isLatch ? 'LATCH' : portable && initial < 2 ? `DFF${initial}` : 'DFF';
  const options = optionsOf({
    clock: clock?.net,
    edge: clock?.falls ? 'falling' : undefined,
    enable: isLatch ? undefined : enable,
    reset,
    set,
    init: initial < 2 && !/\d/.test(type) ? initial : undefined,
    scan: scannable ? 1 : undefined,
    name: name === output ? undefined : name,
  });
  return call(type, isLatch ? [data, enable as string] : [data], options);
}

function memory({ reads, writes, words, width, first, initial, name }: MemoryDefinition): string {
  const list = (key: string, nets: readonly string[]): string => `${key}=${nets.map(benchName).reverse().join(' ')}`;
  const options = writes.flatMap(({ address, data, enable, clock }) => [
    list('addr', address),
    list('data', data),
    list('write', new Set(enable).size === 1 ? [enable[0]] : enable),
    ...optionsOf({ clock: clock?.net, edge: clock && (clock.falls ? 'falling' : 'rising') }),
  ]);
  const addresses = writes.map((port) => port.address);
  if (JSON.stringify(reads) !== JSON.stringify(addresses))
    options.push(...reads.map((address) => list(writes.length > 0 ? 'read' : 'addr', address)));
  if (writes.length === 0 || initial.some((bit) => bit < 2)) {
    const word = (index: number): string =>
      Array.from(initial.subarray(index * width, (index + 1) * width), (bit) => '01X'[bit])
        .reverse()
        .join('');
    const uniform = initial.every((bit) => bit === initial[0]);
    options.push(`init=${uniform ? '01X'[initial[0]] : Array.from({ length: words }, (_, i) => word(i)).join(' ')}`);
  }
  const lines = Math.max(...[...reads, ...addresses].map((address) => address.length));
  options.push(...optionsOf({ words: words === 2 ** lines ? undefined : words, first: first || undefined, name }));
  return call(writes.length > 0 ? 'RAM' : 'ROM', [], options);
}
