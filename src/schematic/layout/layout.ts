import type { ElkNode, LayoutOptions } from 'elkjs/lib/elk-api.js';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { moved, type Point, snap } from '../geometry.ts';
import { type Part, wireCount } from '../parts.ts';
import { openBlock } from '../symbols/blocks.ts';
import { type Glyph, textSize } from '../symbols/glyph.ts';
import { glyphOf } from '../symbols/symbols.ts';
import { CROSSING, clutterOf } from './clutter.ts';
import { CrossCoupling } from './cross-coupled.ts';
import type { Drawing, DrawnNet, PlacedPart } from './drawing.ts';
import { COMPACT, elkGraph, extentOf, inputPort, relayPort, STEADY, strategiesFor } from './elk-graph.ts';
import { levelLettering } from './lettering.ts';
import { leftToRight } from './order.ts';
import { NO_RELAYS, type Relays, relaysOf } from './relays.ts';
import { mergeRoutes } from './wires.ts';

/** Runs ELK, in a worker or in this thread. */
export type LayoutEngine = (graph: ElkNode) => Promise<ElkNode>;

export interface LayoutSettings {
  /** Leaves room for large labels. */
  readonly large?: boolean;
  /** A drawing to stay close to. */
  readonly before?: Drawing;
  /** Saves room rather than bends. */
  readonly compact?: boolean;
  /** The path of the block whose parts these are. */
  readonly path?: string;
  /** Drawings made before, so that opening one block does not lay out the others again. */
  readonly memory?: Map<string, Drawing>;
}

interface Attempt {
  readonly drawing: Drawing;
  readonly crossings: number;
  readonly cost: number;
}

/** Beyond this ELK takes minutes, or overflows its stack. Even a cone can be so large, if one of its gates is wide. */
const MAX_WIRES = 5000;

/**
 * The levels that get the quick layout. ELK draws smaller ones more tidily, and larger ones would hold up the page,
 * since only ELK has a worker.
 */
const QUICK_WIRES = { above: 70, upTo: 1500 };

/** The clutter that is put up with to keep parts where they were. */
const STEADINESS = 1.5 * CROSSING;

/** The most drawings that a memory keeps. */
const REMEMBERED = 200;

/** Lays out the inside of each open block, and then the parts around them. */
export async function layOut(
  parts: readonly Part[],
  engine: LayoutEngine,
  settings: LayoutSettings = {},
): Promise<Drawing> {
  const { large = false, compact = false, path, memory, before } = settings;
  const wires = wireCount(parts);
  if (wires > MAX_WIRES) throw new InputError(`${counted(wires, 'wire')} are too many to draw.`);
  // A drawing that stays close to another depends on the edits before it, so it never stands in for a fresh one.
  const key = memory && JSON.stringify([parts, large, compact, path]);
  const known = key && (memory.get(before ? `steady ${key}` : key) ?? memory.get(key));
  if (known) return known;
  const insides = new Map<string, Drawing>();
  for (const { id, block } of parts)
    if (block?.inside)
      insides.set(id, await layOut(block.inside, engine, { large, compact, memory, path: block.path }));
  const outer = await layOutLevel(parts, insides, engine, settings);
  const drawing = insides.size > 0 ? (await import('./unfold.ts')).unfolded(outer, insides) : outer;
  if (key) memory.set(before ? `steady ${key}` : key, drawing);
  if (memory && memory.size > REMEMBERED) memory.delete([...memory.keys()][0]);
  return drawing;
}

/** Unless the quick layout applies, tries ELK's strategies until one has no crossing, and keeps the tidiest drawing. */
async function layOutLevel(
  unordered: readonly Part[],
  insides: ReadonlyMap<string, Drawing>,
  engine: LayoutEngine,
  { large, compact, before, path }: LayoutSettings,
): Promise<Drawing> {
  const coupling = new CrossCoupling(unordered);
  const parts = leftToRight(coupling.parts);
  const lettering = levelLettering(unordered, { size: textSize(large), path, compact });
  const glyphs = parts.map((part) => {
    const inside = insides.get(part.id);
    return inside ? openBlock(part, inside) : (coupling.glyphOf(part, lettering) ?? glyphOf(part, lettering));
  });
  const wires = parts.reduce((sum, { inputs }) => sum + inputs.length, 0);
  const isFree = !before && !parts.some(({ place }) => place);
  // Around a large open block, the last bend of a wire is not worth a wait.
  const isBusy = Math.max(wires, ...parts.map(({ block }) => wireCount(block?.inside ?? []))) > QUICK_WIRES.above;
  if (isFree && !compact && isBusy && wires <= QUICK_WIRES.upTo) {
    const { layered } = await import('../layered/layered.ts');
    const graph = layered(elkGraph(parts, glyphs, NO_RELAYS, {}));
    return coupling.separated(drawingOf(graph, parts, glyphs, NO_RELAYS, lettering.size));
  }
  const relays = relaysOf(parts);
  const attempt = async (strategy: LayoutOptions, heights?: (number | undefined)[]): Promise<Attempt> => {
    const graph = await engine(elkGraph(parts, glyphs, relays, { ...strategy, ...(compact && COMPACT) }, heights));
    const drawing = drawingOf(graph, parts, glyphs, relays, lettering.size);
    return { drawing, ...(strategies.length > 1 ? clutterOf(drawing) : { crossings: 0, cost: 0 }) };
  };
  const strategies = strategiesFor(wires);
  let best: Attempt | undefined;
  if (before) {
    const steady = await attempt({ ...strategies.at(-1), ...STEADY }, heightsAfter(before, parts));
    best = { ...steady, cost: steady.cost - STEADINESS };
  }
  if (!before && parts.some(({ place }) => place)) {
    const heights = parts.map(({ place }) => place?.y);
    return coupling.separated((await attempt({ ...strategies.at(-1), ...STEADY }, heights)).drawing);
  }
  for (const strategy of strategies) {
    if (best?.crossings === 0) break;
    const next = await attempt(strategy);
    if (!best || next.cost < best.cost) best = next;
  }
  return coupling.separated((best as Attempt).drawing);
}

/** The height at which each part was. A renamed one takes the place that fell free, and a new one goes below. */
function heightsAfter(before: Drawing, parts: readonly Part[]): (number | undefined)[] {
  const ids = new Set(parts.map(({ id }) => id));
  const places = new Map(before.parts.map((placed) => [placed.part.id, placed]));
  const free = before.parts.filter(({ part }) => !ids.has(part.id));
  return parts.map(({ id, symbol }, i) => {
    // An open pin belongs beside its gate, wherever that goes.
    if (symbol === 'x-undriven') return undefined;
    const placed = places.get(id) ?? free.find(({ part }) => part.symbol === symbol);
    return placed ? placed.y + placed.height / 2 : before.height + i;
  });
}

function drawingOf(
  graph: ElkNode,
  parts: readonly Part[],
  glyphs: readonly Glyph[],
  relays: Relays,
  textSize: number,
): Drawing {
  const snapped = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x: snap(x), y: snap(y) });
  const sections = new Map(graph.edges?.map((edge) => [edge.targets[0], edge.sections?.[0]]));
  const nodes = new Map(graph.children?.map((node) => [node.id, node]));
  const bendsBefore = (port: string, relay: number): Point[] => [
    ...(relay < 0 ? [] : bendsBefore(relayPort(relay, 'i'), relays.chain[relay].after)),
    ...(sections.get(port)?.bendPoints ?? []).map(snapped),
  ];
  const standing = parts.map((part, i): PlacedPart => {
    const { width, height } = glyphs[i];
    const pins = part.inputs.map((_, k) => snapped(sections.get(inputPort(i, k))?.endPoint ?? {}));
    const { x, y } = snapped(nodes.get(`n${i}`) ?? {});
    return { x, y: y - extentOf(glyphs[i]).top, width, height, part, glyph: glyphs[i], pins };
  });
  const placed = standing.map((one) => (one.part.symbol === 'input' ? withFreeTag(one, standing) : one));

  const branches = new Map<string, { reader: PlacedPart; route: Point[] }[]>();
  for (const { outputs } of parts) for (const { net } of outputs) branches.set(net, []);
  placed.forEach((reader, i) => {
    reader.part.inputs.forEach(({ net }, k) => {
      const bends = bendsBefore(inputPort(i, k), relays.before(i, net));
      branches.get(net)?.push({ reader, route: [...bends, ...leadAt(reader, reader.pins[k])] });
    });
  });
  const nets = placed.flatMap((driver) =>
    driver.part.outputs.map(({ net, bundle }, outlet): DrawnNet => {
      const start = moved(driver.glyph.outlets[outlet], driver);
      const stem = [start, { x: driver.x + driver.width, y: start.y }];
      const ends = branches.get(net) ?? [];
      const wire = mergeRoutes([stem, ...ends.map(({ route }) => [start, ...route])]);
      return { name: net, id: net, bundle, driver, outlet, readers: ends.map(({ reader }) => reader), wire };
    }),
  );
  // Sources are flush right in their column, and all else is flush left.
  const column = ({ driver }: DrawnNet): number => driver.x + (driver.pins.length === 0 ? driver.width : 0);
  nets.sort((a, b) => column(a) - column(b) || a.driver.y - b.driver.y);
  const { x: width, y: height } = snapped({ x: graph.width, y: graph.height });
  return { width, height, textSize, parts: placed, nets };
}

/** An input's tag goes above or below it where no other input stands, and only otherwise on its wire. */
function withFreeTag(input: PlacedPart, all: readonly PlacedPart[]): PlacedPart {
  const isFree = (side: number): boolean =>
    all.every(
      ({ x, y }) =>
        x >= input.x + input.width || side * (y - input.y) <= 0 || side * (y - input.y) > 1.7 * input.height,
    );
  const side = [-1, 1].find(isFree);
  if (side === undefined) return input;
  const tag = { x: input.width - 22, y: input.height * (0.5 + side), anchor: 'middle' } as const;
  return { ...input, glyph: { ...input.glyph, tag } };
}

/** By height and not by index, since ELK may have swapped the pins. */
function leadAt(reader: PlacedPart, pin: Point): Point[] {
  const leads = reader.glyph.leads.map((points) => points.map((point) => moved(point, reader)));
  return leads.reduce((best, lead) => (Math.abs(lead[0].y - pin.y) < Math.abs(best[0].y - pin.y) ? lead : best));
}
