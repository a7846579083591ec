// Verilog models as the cells of a netlist that is not itself Verilog.

import { quoted } from '../../base/errors.ts';
import { bitOf } from '../../circuit/buses.ts';
import { LIMITS } from '../../circuit/limits.ts';
import { OPEN } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';
import type { Connections } from './undefined.ts';

/** The modules in a source's Verilog libraries. */
export interface VerilogModules {
  portsOf(type: string): string[] | undefined;
  /** Whether a port is a bus whose rightmost bit is number 0. */
  endsAtZero(type: string, port: string): boolean;
  /** Adds an instance at the design's line and scope. A port's nets have the leftmost first, and parameters are Verilog text. */
  instantiate(
    type: string,
    name: string,
    pins: ReadonlyMap<string, readonly number[]>,
    parameters: ReadonlyMap<string, string>,
  ): void;
  /** Call it once all instances are in, before the design is built. */
  finish(): void;
}

/** A parameter's value as Yosys writes it, in binary or else as a string, as a Verilog constant. */
export const parameterText = (value: string): string =>
  /^[01xz]+$/i.test(value) ? `${value.length}'b${value}` : value;

/** The nets of each port of `type`, where the netlist may list a bus bit by bit, as `A[0]` and `A[1]`. */
export function netsByPort(
  design: Design,
  models: VerilogModules,
  type: string,
  connections: Connections,
): Map<string, number[]> {
  const ports = models.portsOf(type) ?? [];
  const byPort = new Map<string, number[]>();
  for (const [pin, nets] of connections) {
    const bit = ports.includes(pin) ? undefined : bitOf(pin);
    if (!bit || typeof nets !== 'number' || !ports.includes(bit.bus)) {
      byPort.set(pin, [nets].flat());
      continue;
    }
    // Yosys numbers such bits by their place or by their index, depending on what it knew of the module.
    if (!models.endsAtZero(type, bit.bus) || bit.index < 0 || bit.index >= LIMITS.busWidth)
      design.fail(`It is not clear which bit ${quoted(pin)} is. Declare that port of ${quoted(type)} as [N:0].`);
    const before = byPort.get(bit.bus) ?? [];
    const bits = [...new Array(Math.max(0, bit.index + 1 - before.length)).fill(OPEN), ...before];
    byPort.set(bit.bus, bits.with(-1 - bit.index, nets));
  }
  return byPort;
}
