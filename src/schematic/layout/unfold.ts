// An open block is laid out alone, and then stands in the drawing around it as one large part. This puts the two together.
import { moved, movedPath, type Point } from '../geometry.ts';
import { insideOrigin } from '../symbols/blocks.ts';
import type { Drawing, DrawnNet, PlacedPart } from './drawing.ts';
import type { Wire } from './wires.ts';

const isPort = ({ part }: PlacedPart): boolean => part.symbol === 'port-in' || part.symbol === 'port-out';

const joined = (one: Wire, other: Wire): Wire => ({
  path: one.path + other.path,
  runs: [...one.runs, ...other.runs],
  junctions: [...one.junctions, ...other.junctions],
});

function movedDrawing(drawing: Drawing, by: Point, path: string): Pick<Drawing, 'parts' | 'nets'> {
  const all = (points: readonly Point[]): Point[] => points.map((point) => moved(point, by));
  const places = new Map(drawing.parts.map((placed) => [placed, { ...moved(placed, by), pins: all(placed.pins) }]));
  const placeOf = (placed: PlacedPart): PlacedPart => places.get(placed) as PlacedPart;
  const nets = drawing.nets.map(({ id, driver, readers, wire, ...net }) => ({
    ...net,
    id: `${path} ${id}`,
    driver: placeOf(driver),
    readers: readers.map(placeOf),
    wire: { path: movedPath(wire.path, by), runs: wire.runs.map(all), junctions: all(wire.junctions) },
  }));
  return { parts: [...places.values()], nets };
}

/** One flat drawing, in which a net that crosses the edge of an open block is one wire. `insides` are by part. */
export function unfolded(outer: Drawing, insides: ReadonlyMap<string, Drawing>): Drawing {
  const parts = [...outer.parts];
  let nets = [...outer.nets];
  // Each wire of the outer drawing, by name, as it has grown so far.
  const grown = new Map(nets.map((net) => [net.name, net]));
  const replace = (name: string, net: DrawnNet): void => {
    nets = nets.map((other) => (other === grown.get(name) ? net : other));
    grown.set(name, net);
  };
  for (const frame of outer.parts) {
    const inside = insides.get(frame.part.id);
    if (!inside) continue;
    const inner = movedDrawing(inside, moved(insideOrigin(inside), frame), frame.part.id);
    parts.push(...inner.parts.filter((placed) => !isPort(placed)));
    for (const net of inner.nets) {
      const around = [net.driver, ...net.readers].some(isPort) && grown.get(net.name);
      if (!around) {
        nets.push(net);
        continue;
      }
      const readers = [...around.readers, ...net.readers].filter((one) => one !== frame && !isPort(one));
      replace(net.name, { ...(isPort(net.driver) ? around : net), readers, wire: joined(around.wire, net.wire) });
    }
  }
  // A bit may be tapped off its bus in several blocks. The first of these wires stands for the net.
  const seen = new Set<string>();
  const isTap = ({ driver }: DrawnNet): boolean => driver.part.symbol === 'tap' || driver.part.symbol === 'join';
  for (const net of nets) if (!isTap(net)) seen.add(net.name);
  nets = nets.map((net) => (!isTap(net) ? net : { ...net, repeated: seen.size === seen.add(net.name).size }));
  return { ...outer, parts, nets: nets.sort((a, b) => a.driver.x - b.driver.x || a.driver.y - b.driver.y) };
}
