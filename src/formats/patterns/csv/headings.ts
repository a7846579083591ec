import { bitOf } from '../../../circuit/buses.ts';
import type { Netlist } from '../../../circuit/netlist.ts';

/** The nets that a heading stands for, leftmost bit first, or `undefined` if it stands for none of them. */
export type HeadingReader = (heading: string) => string[] | undefined;

/**
 * Reads headings that name one of `names`, or a bus of them as `data` or `data[7:0]`. A bus runs as the heading says,
 * or else as the circuit declares it, or else from its highest bit. It keeps those of its bits that are not among
 * `names`, such as a clock, because leaving them out would shift the others.
 */
export function headingReader({ buses, clocks }: Netlist, names: readonly string[]): HeadingReader {
  const indices = new Map<string, number[]>();
  for (const bit of [...names, ...clocks].map(bitOf))
    if (bit && !indices.get(bit.bus)?.push(bit.index)) indices.set(bit.bus, [bit.index]);
  const declared = new Map(buses.map((bus) => [bus.name, bus]));
  const exact = new Set(names);
  const folded = new Map<string, string | undefined>();
  for (const name of [...names, ...indices.keys()])
    folded.set(name.toLowerCase(), folded.has(name.toLowerCase()) ? undefined : name);

  const bitsOf = (name: string): number[] => {
    const bus = declared.get(name);
    if (!bus) return [...new Set(indices.get(name))].sort((a, b) => b - a);
    return bus.nets.map((_, i) => (bus.left > bus.right ? bus.left - i : bus.left + i));
  };
  return (heading) => {
    if (exact.has(heading)) return [heading];
    const [, written, left, right] = /^(.*?)\s*(?:\[(-?\d+):(-?\d+)\])?$/s.exec(heading) ?? [];
    const name = exact.has(written) || indices.has(written) ? written : (folded.get(written.toLowerCase()) ?? '');
    if (exact.has(name) && !left) return [name];
    if (!indices.has(name)) return undefined;
    const [from, to] = [Number(left), Number(right)];
    const inRange = (index: number): boolean => index >= Math.min(from, to) && index <= Math.max(from, to);
    const bits = left
      ? bitsOf(name)
          .filter(inRange)
          .sort((a, b) => (from > to ? b - a : a - b))
      : bitsOf(name);
    const nets = bits.map((index) => `${name}[${index}]`);
    return nets.some((net) => exact.has(net)) ? nets : undefined;
  };
}
