// The order of the flip-flops of RTL. An `init` line in a pattern file gives its values in this order, so it is fixed.
import { type Component, OPEN } from './cell-type.ts';
import type { Design } from './design.ts';
import { wholeName } from './words/naming.ts';

const stores = ({ type }: Component): boolean =>
  type.storage.length > 0 || (type.model !== undefined && 'writes' in type.model);

const depthOf = (name: string): number => name.split('.').length;

/**
 * Lists the components that hold state by `rankOf`, which is where they are written. Those of one rank, such as the
 * registers of a block in all its instances, go by name, and the bits of a bus from left to right.
 */
export function orderStorage(
  design: Design,
  outputs: ReadonlySet<number>,
  rankOf: (component: Component) => number,
): void {
  const { components, names } = design;
  const slots = [...components.keys()].filter((at) => stores(components[at]));
  if (slots.length < 2) return;
  const copies = new Map<number, number[]>();
  for (const { type, inputs, outputs: driven } of components)
    if (type.plain === 'wire' && inputs.length === 1)
      copies.get(inputs[0])?.push(driven[0]) ?? copies.set(inputs[0], [driven[0]]);
  const positions = new Map<number, number>();
  for (const { nets } of design.buses) for (const [at, net] of nets.entries()) positions.set(net, at);

  /** A register inside an instance is listed under the outermost net that is assigned from it. */
  const listedAs = (own: number): number => {
    if (depthOf(names[own]) === 1) return own;
    const same = new Set([own]);
    for (const net of same) for (const copy of copies.get(net) ?? []) same.add(copy);
    const distance = (net: number): number => (outputs.has(net) ? 0 : depthOf(names[net]));
    return [...same].sort((a, b) => distance(a) - distance(b) || (names[a] < names[b] ? -1 : 1))[0];
  };
  const { compare } = new Intl.Collator('en');
  const sorted = slots
    .map((at) => {
      const component = components[at];
      const shown = component.type.model ? undefined : component.outputs.find((net) => net !== OPEN);
      const net = shown === undefined ? OPEN : listedAs(shown);
      return { component, rank: rankOf(component), name: wholeName(names[net] ?? ''), bit: positions.get(net) ?? 0 };
    })
    .sort((a, b) => a.rank - b.rank || (a.name === b.name ? 0 : compare(a.name, b.name)) || a.bit - b.bit);
  for (const [index, at] of slots.entries()) components[at] = sorted[index].component;
}
