import { type GridPoint, keyOf, type Pin, type Sheet, type SheetPart } from './sheet.ts';

/** Disjoint sets of the numbers from 0 up. */
export class Joins {
  private readonly parent: number[] = [];

  get size(): number {
    return this.parent.length;
  }

  /** Adds `count` sets, and gives the first. */
  add(count = 1): number {
    const first = this.parent.length;
    for (let i = 0; i < count; i++) this.parent.push(first + i);
    return first;
  }

  find(member: number): number {
    const { parent } = this;
    let at = member;
    while (parent[at] !== at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  join(a: number, b: number): void {
    this.parent[this.find(b)] = this.find(a);
  }
}

/** Wires, tunnels and pins that touch. It carries `width` bits, numbered on its sheet from `first`. */
export interface Line {
  first: number;
  width: number;
  readonly ends: { readonly part: SheetPart; readonly pin: Pin }[];
  hasWire: boolean;
}

export interface Wiring {
  /** The sheet's parts, the black boxes among them with pins. */
  readonly parts: readonly SheetPart[];
  readonly lines: readonly Line[];
  readonly lineOf: ReadonlyMap<Pin, Line>;
  readonly bits: number;
}

/** A loose end further than this from a black box is none of its pins. */
const REACH = 400;

/** Finds what is connected to what on one sheet. Wires connect at their ends alone. */
export function wiringOf(sheet: Sheet): Wiring {
  const parts = withGuessedPins(sheet);
  const joins = new Joins();
  const nodes = new Map<string, number>();
  const nodeOf = (key: string): number => {
    if (!nodes.has(key)) nodes.set(key, joins.add());
    return nodes.get(key) as number;
  };
  for (const [from, to] of sheet.wires) joins.join(nodeOf(keyOf(from)), nodeOf(keyOf(to)));
  for (const { naming, label, pins } of parts)
    if (naming === 'tunnel' && label !== '') joins.join(nodeOf(keyOf(pins[0])), nodeOf(`tunnel ${label}`));
  const wired = new Set(sheet.wires.map(([from]) => joins.find(nodeOf(keyOf(from)))));

  const lines = new Map<number, Line>();
  const lineOf = new Map<Pin, Line>();
  for (const part of parts)
    for (const pin of part.pins) {
      const root = joins.find(nodeOf(keyOf(pin)));
      const line = lines.get(root) ?? { first: 0, width: 1, ends: [], hasWire: wired.has(root) };
      line.ends.push({ part, pin });
      line.width = Math.max(line.width, pin.width);
      lines.set(root, line);
      lineOf.set(pin, line);
    }
  let bits = 0;
  for (const line of lines.values()) {
    line.first = bits;
    bits += line.width;
  }
  return { parts, lines: [...lines.values()], lineOf, bits };
}

/** The shape of an unknown part is unknown too, so each loose end becomes a pin of the nearest such part. */
function withGuessedPins({ parts, wires }: Sheet): readonly SheetPart[] {
  const boxes = new Map<SheetPart, Pin[]>(
    parts.filter(({ unknown, pins }) => unknown && pins.length === 0).map((part) => [part, []]),
  );
  if (boxes.size === 0) return parts;
  const meeting = new Map<string, number>();
  for (const point of [...wires.flat(), ...parts.flatMap(({ pins }) => pins)])
    meeting.set(keyOf(point), (meeting.get(keyOf(point)) ?? 0) + 1);
  const abutting = parts.flatMap(({ pins, build, inside, constant }) =>
    (build || inside) && constant === undefined ? [] : pins,
  );
  const loose = [...wires.flat(), ...abutting].filter((point) => meeting.get(keyOf(point)) === 1);
  const candidates = [...boxes.keys()];
  for (const { x, y } of loose.sort((a: GridPoint, b: GridPoint) => a.x - b.x || a.y - b.y)) {
    const distance = ({ anchor }: SheetPart): number => Math.hypot(anchor.x - x, anchor.y - y);
    const nearest = candidates.reduce((best, box) => (distance(box) < distance(best) ? box : best));
    const pins = boxes.get(nearest) as Pin[];
    if (distance(nearest) <= REACH) pins.push({ name: `P${pins.length + 1}`, width: 0, role: 'guessed', x, y });
  }
  return parts.map((part) => (boxes.has(part) ? { ...part, pins: boxes.get(part) as Pin[] } : part));
}
