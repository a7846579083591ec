// Two gates that read each other are drawn as a textbook draws a latch: one above the other, with their feedback wires
// crossing between them. The layout sees the pair as one part, which is taken apart again in the finished drawing.
import { moved, type Point, polyline } from '../geometry.ts';
import type { Part } from '../parts.ts';
import { type Glyph, type Lettering, PITCH } from '../symbols/glyph.ts';
import { glyphOf } from '../symbols/symbols.ts';
import type { Drawing, DrawnNet, PlacedPart } from './drawing.ts';

/** Room left of the gates, and right of their labels, for the feedback wires to turn. */
const TURN = 18;
const SHELF = 6;
/** The least height of the crossing. */
const CROSSING = 36;

const canCouple = ({ symbol, inputs }: Part): boolean =>
  /^n?(and|or)$/.test(symbol) && inputs.length > 1 && !inputs.some((pin) => pin.bundle);

const pinsReading = (reader: Part, source: Part): Part['inputs'] =>
  reader.inputs.filter(({ net }) => net === source.outputs[0].net);

interface PairShape {
  readonly glyph: Glyph;
  /** The upper gate and the lower, in the pair's coordinates. */
  readonly gates: readonly (Point & { readonly glyph: Glyph })[];
  /** From the output of each gate to the input of the other. */
  readonly wires: readonly (readonly Point[])[];
}

/** The upper gate takes its feedback on its last pin, and the lower on its first. */
function shapeOf(pair: readonly Part[], lettering: Lettering): PairShape {
  const [upper, lower] = pair.map((part) => glyphOf(part, lettering));
  const [upperOut, lowerOut] = [upper.outlets[0].y, lower.outlets[0].y];
  const apart = PITCH * Math.ceil((upper.height - upperOut + CROSSING + lowerOut) / PITCH);
  const gates = [
    { x: TURN, y: 0, glyph: upper },
    { x: TURN, y: upperOut + apart - lowerOut, glyph: lower },
  ];
  const leads = gates.map((gate) => gate.glyph.leads.map((points) => points.map((point) => moved(point, gate))));
  const right = TURN + Math.max(upper.width, lower.width) + SHELF;
  const [top, bottom] = [upper.height + 1, gates[1].y - 1];
  const wire = (from: number, [near, far]: number[], lead: Point[]): Point[] => [
    { x: right, y: from },
    { x: right, y: near },
    { x: SHELF, y: far },
    { x: SHELF, y: lead[0].y },
    ...lead.slice(1),
  ];
  const outer = [...leads[0].slice(0, -1), ...leads[1].slice(1)];
  return {
    gates,
    wires: [
      wire(upperOut, [top, bottom], leads[1][0]),
      wire(upperOut + apart, [bottom, top], leads[0][leads[0].length - 1]),
    ],
    glyph: {
      ...upper,
      width: right + SHELF,
      height: gates[1].y + lower.height,
      commutes: false,
      leads: outer.map(([first, ...rest]) => [{ x: 0, y: first.y }, ...rest]),
      outlets: gates.map((gate) => moved(gate.glyph.outlets[0], gate)),
    },
  };
}

export class CrossCoupling {
  /** The parts to lay out, with one for each pair. */
  readonly parts: Part[] = [];
  private readonly pairs = new Map<Part, readonly Part[]>();
  private readonly shapes = new Map<Part, PairShape>();

  constructor(given: readonly Part[]) {
    const free = new Map(given.filter(canCouple).map((part) => [part.outputs[0].net, part]));
    const taken = new Set<Part>();
    for (const upper of given) {
      if (taken.has(upper)) continue;
      const isCoupled = (other?: Part): boolean =>
        other !== undefined && pinsReading(upper, other).length === 1 && pinsReading(other, upper).length === 1;
      const lower =
        canCouple(upper) && free.delete(upper.outputs[0].net)
          ? upper.inputs.map(({ net }) => free.get(net)).find(isCoupled)
          : undefined;
      if (lower) {
        free.delete(lower.outputs[0].net);
        taken.add(lower);
      }
      this.parts.push(lower ? this.joined(upper, lower) : upper);
    }
  }

  /** The symbol of a part that stands for a pair. */
  glyphOf(part: Part, lettering: Lettering): Glyph | undefined {
    const pair = this.pairs.get(part);
    if (pair) this.shapes.set(part, shapeOf(pair, lettering));
    return this.shapes.get(part)?.glyph;
  }

  /** The drawing with the two gates of each pair, and the wires between them. */
  separated(drawing: Drawing): Drawing {
    if (this.pairs.size === 0) return drawing;
    const halves = new Map(drawing.parts.map((placed) => [placed, this.halvesOf(placed)]));
    const nets = drawing.nets.map((net): DrawnNet => {
      const reads = ({ part }: PlacedPart): boolean => part.inputs.some((pin) => pin.net === net.name);
      const own = halves.get(net.driver);
      const readers = [...net.readers.flatMap((reader) => halves.get(reader)?.filter(reads) ?? reader)];
      if (!own) return { ...net, readers };
      const run = (this.shapes.get(net.driver.part) as PairShape).wires[net.outlet].map((point) =>
        moved(point, net.driver),
      );
      const { path, runs, junctions } = net.wire;
      const whole = [net.wire.runs[0][0], ...run];
      return {
        ...net,
        driver: own[net.outlet],
        outlet: 0,
        readers: [...new Set([...readers, own[1 - net.outlet]])],
        wire:
          net.readers.length > 0
            ? { path: path + polyline(run), runs: [...runs, run], junctions: [...junctions, run[0]] }
            : { path: polyline(whole), runs: [whole], junctions: [] },
      };
    });
    return { ...drawing, nets, parts: drawing.parts.flatMap((placed) => halves.get(placed) ?? placed) };
  }

  private joined(upper: Part, lower: Part): Part {
    const [upperFeedback, lowerFeedback] = [pinsReading(upper, lower), pinsReading(lower, upper)];
    const upperOthers = upper.inputs.filter((pin) => !upperFeedback.includes(pin));
    const lowerOthers = lower.inputs.filter((pin) => !lowerFeedback.includes(pin));
    const part = { ...upper, inputs: [...upperOthers, ...lowerOthers], outputs: [...upper.outputs, ...lower.outputs] };
    this.pairs.set(part, [
      { ...upper, inputs: [...upperOthers, ...upperFeedback] },
      { ...lower, inputs: [...lowerFeedback, ...lowerOthers] },
    ]);
    return part;
  }

  private halvesOf(placed: PlacedPart): PlacedPart[] | undefined {
    return this.pairs.get(placed.part)?.map((part, half) => {
      const { glyph, ...offset } = (this.shapes.get(placed.part) as PairShape).gates[half];
      const at = moved(offset, placed);
      return {
        ...at,
        width: glyph.width,
        height: glyph.height,
        part,
        glyph,
        pins: glyph.leads.map(([first]) => moved(first, at)),
      };
    });
  }
}
