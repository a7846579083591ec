import type { CellType } from '../../elaborate/cell-type.ts';
import { primitiveCell } from './primitive/primitive.ts';
import type { Module } from './syntax.ts';

export { primitiveCell };

export function tableType({ name, ports, file, line, signals, items, table = '' }: Module): CellType {
  const output = signals.get(ports[0]?.name);
  const start = items[0]?.kind === 'initial' ? items[0].value : output?.initial;
  const initial =
    typeof start === 'object' && start.kind === 'number' ? Math.abs('01x'.indexOf(start.bits[0])) : undefined;
  const isSequential = output?.netType === 'reg';
  return primitiveCell({ name, file, line, ports: ports.map((port) => port.name), isSequential, initial, table });
}
