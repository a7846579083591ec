import type { PartPlace } from '../circuit/drawing.ts';
import { type Netlist, perNetlist } from '../circuit/netlist.ts';
import type { Point } from './geometry.ts';
import type { Part, Pin } from './parts.ts';

const keyOf = (path: string, kind: PartPlace['kind'], name: string): string => `${path}\n${kind}\n${name}`;

const placesOf = perNetlist(({ drawing, scopes, names }) => {
  const paths: string[] = [];
  for (const { parent, name } of scopes) paths.push(parent > 0 ? `${paths[parent]}.${name}` : name);
  return new Map(
    drawing?.places.map(({ scope, kind, id, x, y }) => [
      keyOf(paths[scope], kind, kind === 'block' ? paths[id] : names[id]),
      { x, y },
    ]),
  );
});

/** The parts of the block at `path`, each with the place that its author gave it, if it has one, from left to right. */
export function withPlaces(netlist: Netlist, path: string, parts: Part[]): Part[] {
  if (!netlist.drawing) return parts;
  const places = placesOf(netlist);
  const ofPin = (kind: PartPlace['kind'], pin?: Pin): Point | undefined =>
    pin && places.get(keyOf(path, kind, pin.bundle?.bits[0] ?? pin.net));
  const placeOf = ({ symbol, block, inputs, outputs }: Part): Point | undefined => {
    if (block) return places.get(keyOf(path, 'block', block.path));
    if (symbol === 'output' || symbol === 'port-out') return ofPin('output', inputs[0]);
    if (symbol === 'tap' || symbol === 'join') return undefined;
    return ofPin(['input', 'inlet', 'port-in'].includes(symbol) ? 'input' : 'gate', outputs[0]);
  };
  // The layout draws as feedback the wires that run against the order of the parts.
  const leftOf = ({ place }: Part): number => place?.x ?? Number.MAX_SAFE_INTEGER;
  return parts.map((part) => ({ ...part, place: placeOf(part) })).sort((a, b) => leftOf(a) - leftOf(b));
}
