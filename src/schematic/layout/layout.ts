import type { ElkNode, LayoutOptions } from 'elkjs/lib/elk-api.js';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/words.ts';
import { moved, type Point, snap } from '../geometry.ts';
import type { Part } from '../parts.ts';
import { type Glyph, textSize } from '../symbols/glyph.ts';
import { glyphOf } from '../symbols/symbols.ts';
import { CROSSING, clutterOf } from './clutter.ts';
import type { Drawing, DrawnNet, PlacedPart } from './drawing.ts';
import { elkGraph, extentOf, inputPort, STEADY, strategiesFor } from './elk-graph.ts';
import { leftToRight } from './order.ts';
import { mergeRoutes } from './wires.ts';

/** Runs ELK, in a worker or in this thread. */
export type LayoutEngine = (graph: ElkNode) => Promise<ElkNode>;

export interface LayoutSettings {
  /** Leaves room for large labels. */
  readonly large?: boolean;
  /** A drawing to stay close to. */
  readonly before?: Drawing;
}

interface Attempt {
  readonly drawing: Drawing;
  readonly crossings: number;
  readonly cost: number;
}

/** Beyond this ELK takes minutes, or overflows its stack. Even a cone can be so large, if one of its gates is wide. */
const MAX_WIRES = 5000;

/** The clutter that is put up with to keep parts where they were. */
const STEADINESS = 1.5 * CROSSING;

/** Tries ELK's strategies until one has no crossing, and keeps the tidiest drawing. */
export async function layOut(
  unordered: readonly Part[],
  engine: LayoutEngine,
  { large, before }: LayoutSettings = {},
): Promise<Drawing> {
  const wires = unordered.reduce((sum, { inputs }) => sum + inputs.length, 0);
  if (wires > MAX_WIRES) throw new InputError(`${counted(wires, 'wire')} are too many to draw.`);
  const parts = leftToRight(unordered);
  const lettering = { size: textSize(large), unlabelled: readOnlyByOutputs(parts) };
  const glyphs = parts.map((part) => glyphOf(part, lettering));
  const attempt = async (strategy: LayoutOptions, heights?: (number | undefined)[]): Promise<Attempt> => {
    const drawing = drawingOf(await engine(elkGraph(parts, glyphs, strategy, heights)), parts, glyphs, lettering.size);
    return { drawing, ...(strategies.length > 1 ? clutterOf(drawing) : { crossings: 0, cost: 0 }) };
  };
  const strategies = strategiesFor(wires);
  let best: Attempt | undefined;
  if (before) {
    const steady = await attempt({ ...strategies.at(-1), ...STEADY }, heightsAfter(before, parts));
    best = { ...steady, cost: steady.cost - STEADINESS };
  }
  for (const strategy of strategies) {
    if (best?.crossings === 0) break;
    const next = await attempt(strategy);
    if (!best || next.cost < best.cost) best = next;
  }
  return (best as Attempt).drawing;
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

function drawingOf(graph: ElkNode, parts: readonly Part[], glyphs: readonly Glyph[], textSize: number): Drawing {
  const snapped = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x: snap(x), y: snap(y) });
  const sections = new Map(graph.edges?.map((edge) => [edge.targets[0], edge.sections?.[0]]));
  const placed = parts.map((part, i): PlacedPart => {
    const { width, height } = glyphs[i];
    const pins = part.inputs.map((_, k) => snapped(sections.get(inputPort(i, k))?.endPoint ?? {}));
    const { x, y } = snapped(graph.children?.[i] ?? {});
    return { x, y: y - extentOf(glyphs[i]).top, width, height, part, glyph: glyphs[i], pins };
  });

  const branches = new Map<string, { reader: PlacedPart; route: Point[] }[]>();
  for (const { outputs } of parts) for (const { net } of outputs) branches.set(net, []);
  placed.forEach((reader, i) => {
    reader.part.inputs.forEach(({ net }, k) => {
      const bends = sections.get(inputPort(i, k))?.bendPoints ?? [];
      branches.get(net)?.push({ reader, route: [...bends.map(snapped), ...leadAt(reader, reader.pins[k])] });
    });
  });
  const nets = placed.flatMap((driver) =>
    driver.part.outputs.map(({ net }, outlet): DrawnNet => {
      const start = moved(driver.glyph.outlets[outlet], driver);
      const stem = [start, { x: driver.x + driver.width, y: start.y }];
      const ends = branches.get(net) ?? [];
      const wire = mergeRoutes([stem, ...ends.map(({ route }) => [start, ...route])]);
      return { name: net, driver, outlet, readers: ends.map(({ reader }) => reader), wire };
    }),
  );
  // Sources are flush right in their column, and all else is flush left.
  const column = ({ driver }: DrawnNet): number => driver.x + (driver.pins.length === 0 ? driver.width : 0);
  nets.sort((a, b) => column(a) - column(b) || a.driver.y - b.driver.y);
  const { x: width, y: height } = snapped({ x: graph.width, y: graph.height });
  return { width, height, textSize, parts: placed, nets };
}

/** By height and not by index, since ELK may have swapped the pins. */
function leadAt(reader: PlacedPart, pin: Point): Point[] {
  const leads = reader.glyph.leads.map((points) => points.map((point) => moved(point, reader)));
  return leads.reduce((best, lead) => (Math.abs(lead[0].y - pin.y) < Math.abs(best[0].y - pin.y) ? lead : best));
}

function readOnlyByOutputs(parts: readonly Part[]): Set<string> {
  const nets = new Set(parts.filter(({ symbol }) => symbol === 'output').map(({ inputs }) => inputs[0].net));
  for (const { symbol, inputs } of parts) if (symbol !== 'output') for (const { net } of inputs) nets.delete(net);
  return nets;
}
