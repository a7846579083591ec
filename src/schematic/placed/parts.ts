import { netsByName } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { type Block, blocksOf, lineageOf } from '../blocks/tree.ts';
import { type Part, type Pin, partsToDraw } from '../parts.ts';

/** The parts that one draws with: a part for each statement of the circuit's own text, and a wire for each net. */
export const handParts = perNetlist((netlist: Netlist): Part[] => {
  const ids = netsByName(netlist);
  // A clock that nothing reads yet is no net, but one must see it to wire it.
  const idleClocks = netlist.clocks
    .filter((net) => !ids.has(net))
    .map((net): Part => ({ id: `net ${net}`, symbol: 'input', inputs: [], outputs: [{ net, clock: true }] }));
  const parts = [...idleClocks, ...partsToDraw(netlist)];
  if (netlist.scopes.every(({ type, parent }) => type === '' || parent < 0)) return parts;
  const { blockOf } = blocksOf(netlist);
  // A group has no type, and its gates stand in the text like any others.
  const blockAround = (net?: number): Block | undefined =>
    net === undefined ? undefined : lineageOf(blockOf(net)).find(({ type }) => type !== '');
  const pinsOf = (use: Block, direction: 'input' | 'output'): Pin[] =>
    use.ports
      .filter((port) => port.direction === direction)
      .flatMap(({ name, nets }) =>
        Array.from(nets, (net, i) => ({ net, name: nets.length > 1 ? `${name}[${nets.length - 1 - i}]` : name })),
      )
      .filter(({ net }) => direction === 'input' || blockAround(net) === use)
      .map(({ net, name }) => ({ net: netlist.names[net], name }));
  const blockPart = (use: Block): Part => {
    const { path, name, type, kind, size } = use;
    const [inputs, outputs] = [pinsOf(use, 'input'), pinsOf(use, 'output')];
    // The name that a use gives to an inner net can be read outside it, as a port can.
    const leaking = [...use.outputs]
      .map((net) => netlist.names[net])
      .filter((net) => !outputs.some((pin) => pin.net === net));
    outputs.push(...leaking.map((net) => ({ net, name: '' })));
    return { id: `block ${path}`, symbol: 'block', inputs, outputs, block: { path, name, type, kind, size } };
  };
  const seen = new Set<Block>();
  return parts.flatMap((part) => {
    const use = blockAround(ids.get(part.outputs[0]?.net));
    if (!use) return part;
    if (seen.has(use)) return [];
    seen.add(use);
    return blockPart(use);
  });
});
