// The places that a file from Digital or Logisim gives to the parts of one sheet.
import type { Netlist } from '../../circuit/netlist.ts';
import type { Place, Places } from '../../document/places.ts';
import type { Block } from '../blocks/tree.ts';
import type { Point } from '../geometry.ts';
import type { Part, Pin } from '../parts.ts';
import type { Piece } from './places.ts';
import { spreadOut, straightened } from './spread.ts';

/** Our symbols are smaller than theirs. Room for our labels is added where it is needed. */
const SCALE = { x: 0.6, y: 0.6 };

/** How far from its neighbour a part goes that the author did not draw, such as the tap of a bus. */
const BESIDE = 45;

/** With a smaller share of parts that the author drew, the picture would no longer be theirs. */
const LEAST_DRAWN = 0.5;

const netsOn = (pins: readonly Pin[]): string[] => pins.flatMap(({ net, bundle }) => bundle?.bits ?? net);

function drawnPlaces({ drawing, names, scopes }: Netlist, sheet: Block): (part: Part) => Point | undefined {
  // A block has the very list of ports that its scope has.
  const scope = sheet.parent ? scopes.findIndex(({ ports }) => ports === sheet.ports) : 0;
  const own = drawing?.places.filter((place) => place.scope === scope) ?? [];
  const byName = new Map(own.map((one) => [`${one.kind} ${one.kind === 'block' ? scopes[one.id].name : names[one.id]}`, one]));
  return ({ symbol, block, inputs, outputs }) => {
    if (symbol === 'tap' || symbol === 'join') return undefined;
    const kind = symbol === 'output' ? 'output' : symbol === 'input' || symbol === 'inlet' ? 'input' : 'gate';
    const keys = netsOn(symbol === 'output' ? inputs : outputs).map((net) => `${kind} ${net}`);
    return [...(block ? [`block ${block.name}`] : []), ...keys].map((key) => byName.get(key)).find(Boolean);
  };
}

/** The author's places on our grid, if the file has them for enough of the pieces. */
export function authorsPlaces(netlist: Netlist, sheet: Block, pieces: readonly Piece[]): Places | undefined {
  const drawn = drawnPlaces(netlist, sheet);
  const places: Record<string, Place> = {};
  const taken = new Set<string>();
  const put = ({ key }: Piece, { x, y }: Point): void => {
    // The gates that one wide gate stands for go one below the other.
    let below = y;
    while (taken.has(`${x} ${below}`)) below += 0.01;
    taken.add(`${x} ${below}`);
    places[key] = { x, y: below };
  };
  for (const piece of pieces) {
    const place = drawn(piece.part);
    if (place) put(piece, place);
  }
  const proper = pieces.filter(({ part }) => part.symbol !== 'tap' && part.symbol !== 'join');
  if (taken.size === 0 || taken.size < LEAST_DRAWN * proper.length) return undefined;
  const feeds = (driver: Piece, reader: Piece): boolean =>
    driver.part.outputs.some(({ net }) => reader.part.inputs.some((pin) => pin.net === net));
  for (let waiting = pieces.filter(({ key }) => !places[key]); waiting.length > 0; ) {
    for (const piece of waiting) {
      const placed = pieces.filter(({ key }) => places[key]).sort((a, b) => places[a.key].x - places[b.key].x);
      const [reader, driver] = [placed.find((one) => feeds(piece, one)), placed.findLast((one) => feeds(one, piece))];
      const neighbour = reader ?? driver;
      if (neighbour) put(piece, { x: places[neighbour.key].x + (reader ? -BESIDE : BESIDE), y: places[neighbour.key].y });
    }
    const still = waiting.filter(({ key }) => !places[key]);
    if (still.length === waiting.length) return undefined;
    waiting = still;
  }
  const commutes = ({ part }: Piece): boolean =>
    /^(n?and|x?n?or|join)$/.test(part.symbol) && !part.inputs.some((pin) => pin.inverted);
  return straightened(pieces, spreadOut(pieces, places, SCALE), commutes);
}
