// A row of like parts that drives a bus, such as the flip-flops of a register, is drawn as one part with wide pins.
import { netsByName } from '../../circuit/lookup.ts';
import type { Part, Pin } from '../parts.ts';
import { type Bundler, bundleOf, stretchesOf } from './bundles.ts';

/** A narrower register stays a row of flip-flops where gates feed it, as a textbook draws a counter. */
const LEAST_BITS = 5;

/** A cell with more pins than this has its numbered pins, such as a memory's address, drawn as buses. */
const MOST_PINS = 12;

const JOINABLE = /^(flip-flop|latch|state|next-state|x-.*|zero|one|buf|not|mux|n?and|n?or|xn?or)$/;

const GATE = /^(n?and|n?or|xn?or)$/;

export function withWordParts(parts: readonly Part[], bundler: Bundler): Part[] {
  const ids = netsByName(bundler.netlist);
  const netsOf = (pins: readonly Pin[]): number[] => pins.flatMap((pin) => bundler.netsOn(pin));
  const byGates = new Set(parts.flatMap((part) => (part.inputs.length > 1 ? part.outputs.map(({ net }) => net) : [])));
  const alike = new Map<string, Map<number, Part>>();
  for (const part of parts) {
    const [name, ...others] = part.carries ?? part.outputs.map(({ net }) => net);
    const net = ids.get(name);
    if (net === undefined || others.length > 0 || !JOINABLE.test(part.symbol)) continue;
    // The two halves of an unrolled flip-flop must be grouped alike, so only its bus counts.
    const kind = part.symbol.endsWith('state')
      ? part.symbol
      : `${part.symbol} ${part.inputs.map((pin) => pin.name ?? pin.inverted)}`;
    alike.set(kind, (alike.get(kind) ?? new Map()).set(net, part));
  }
  const replaced = new Map<Part, Part[]>();
  const carried = new Set<string>();
  const exitsFirst = [...alike].sort(([a], [b]) => Number(b === 'next-state') - Number(a === 'next-state'));
  for (const [kind, byNet] of exitsFirst)
    for (const nets of stretchesOf(bundler.netlist, byNet.keys())) {
      const row = nets.map((net) => byNet.get(net) as Part);
      const isNarrow = nets.length < LEAST_BITS;
      const isFedByGates = row.some(({ inputs }) => inputs.some(({ net }) => byGates.has(net)));
      const pinNames = new Set(row.map(({ inputs }) => inputs.map((pin) => pin.name).join()));
      if (nets.length === 1 || pinNames.size > 1 || bundler.isSplit(nets)) continue;
      if (kind === 'state' ? !carried.has(nets.join()) : isNarrow && (isFedByGates || !/flip|latch/.test(kind)))
        continue;
      const word = bundler.pin(nets);
      const inputs = row[0].inputs.map((pin, k): Pin => {
        const column = row.map((part) => part.inputs[k]);
        return column.every(({ net }) => net === pin.net) ? pin : { ...bundler.pin(netsOf(column)), name: pin.name };
      });
      // Gates are one bitwise operation only if they read buses too, whose bits may repeat as in `{3{a}}`.
      const isLoose = (pin: Pin): boolean =>
        pin.bundle !== undefined && !pin.bundle.of && !bundleOf(bundler.netlist, [...new Set(bundler.netsOn(pin))]).of;
      if (GATE.test(row[0].symbol) && inputs.some(isLoose)) continue;
      if (kind === 'next-state') carried.add(nets.join());
      const outputs = row[0].outputs.map(({ name }) => ({ ...word, name }));
      const id = `${row[0].carries ? 'next' : 'net'} ${word.net}`;
      for (const part of row) replaced.set(part, []);
      replaced.set(row[0], [{ ...row[0], id, inputs, outputs, carries: row[0].carries && [word.net] }]);
    }
  return parts.flatMap((part) => replaced.get(part) ?? withWidePins(part, bundler));
}

function withWidePins(part: Part, bundler: Bundler): Part {
  if (part.inputs.length + part.outputs.length <= MOST_PINS || !/^(memory|black-box)$/.test(part.symbol)) return part;
  const widened = (pins: readonly Pin[]): Pin[] => {
    const ports = new Map<string, { index: number; net: number }[]>();
    for (const pin of pins) {
      const [, stem = pin.name ?? pin.net, index = 0, port = ''] =
        /^(\D+?)\[?(\d+)\]?(\.\d+)?$/.exec(pin.name ?? '') ?? [];
      const bits = bundler.netsOn(pin).map((net) => ({ index: Number(index), net }));
      ports.set(stem + port, [...(ports.get(stem + port) ?? []), ...bits]);
    }
    return [...ports].flatMap(([name, bits]) =>
      bundler.port(
        bits.sort((a, b) => b.index - a.index).map(({ net }) => net),
        name,
      ),
    );
  };
  return { ...part, inputs: widened(part.inputs), outputs: widened(part.outputs) };
}
