// A story is drawn as text is set: from left to right, in rows that wrap. It is one path, or two side by side while a
// false X is split, so it needs no graph layout, and it stays legible however long it is. cards.ts chooses each step's
// symbol, this file places and wires them, figure.ts gives the shapes, and svg.ts a file that stands alone.
import { type Box, moved, type Point, textWidth } from '../geometry.ts';
import { mergeRoutes, type Wire } from '../layout/wires.ts';
import type { Card } from './cards.ts';

export interface PlacedCard extends Card {
  /** The origin of the glyph. */
  readonly at: Point;
  /** The heading, the stubs and the glyph. */
  readonly box: Box;
  /** From its outlet to the steps that read it. */
  readonly wire: Wire;
}

export interface StoryDrawing {
  readonly width: number;
  readonly height: number;
  readonly rows: number;
  /** In the order of the steps. */
  readonly cards: readonly PlacedCard[];
}

/** Before each column, for wires to turn in. */
const GUTTER = 20;
/** At both ends of a row, for the wires that go on to the next one. */
const EDGE = 14;
const TRACK = 10;
const LANE_GAP = 8;
const ROW_GAP = 12;
/** Above a glyph, for the step's number and heading. */
export const HEADING = 20;
/** How much wider bold letters are. */
const BOLD = 1.06;
export const NUMBER_WIDTH = 24;
export const HEADING_SIZE = 12;
/** A path that has wandered further than this from the line of its lane is brought back. */
const MOST_DRIFT = 26;

/** By lane, the index of the card that stands there. Only a split path has a second lane. */
type Column = readonly (number | undefined)[];

interface Slot {
  readonly row: Row;
  readonly x: number;
  /** By lane, the height at which a wire passes an empty place. */
  readonly through: number[];
}

interface Row {
  right: number;
  bottom: number;
}

const reachOf = ({ glyph, heading }: Card): number =>
  Math.max(glyph.width, NUMBER_WIDTH + Math.ceil(BOLD * textWidth(heading, HEADING_SIZE)));

const topOf = ({ glyph }: Card): number => (glyph.height < 50 ? -HEADING - 4 : -HEADING + 6);

const leadOf = (card: Card, step?: number): Point | undefined =>
  card.glyph.leads[
    card.sockets.findIndex((socket) => socket.step !== undefined && socket.step === (step ?? socket.step))
  ]?.[0];

/** The two paths of a false X as lanes, the one that ends at the upper pin first. */
function lanesOf(cards: readonly Card[]): number[][] {
  const lanes = [0, 1].map((branch) => [...cards.keys()].filter((index) => cards[index].step.branch === branch));
  const cancel = cards.find(({ step }) => step.kind === 'cancel');
  const stem = cards.findIndex(({ step }) => step.branch !== undefined) - 1;
  const [one, other] = lanes.map((lane) => (cancel && leadOf(cancel, lane.at(-1) ?? stem)?.y) ?? 0);
  return one > other ? lanes.reverse() : lanes;
}

function columnsOf(cards: readonly Card[], lanes: readonly number[][]): Column[] {
  const split = cards.findIndex(({ step }) => step.branch !== undefined);
  const beside = Array.from({ length: Math.max(lanes[0].length, lanes[1].length) }, (_, i) =>
    lanes.map((lane) => lane.at(i)),
  );
  return cards.flatMap(({ step }, index) => (index === split ? beside : step.branch === undefined ? [[index]] : []));
}

/** Lays out a story in rows that are at most `room` wide, unless one step alone is wider. */
export function layOutStory(cards: readonly Card[], room: number): StoryDrawing {
  const lanes = lanesOf(cards);
  const columns = columnsOf(cards, lanes);
  const inColumn = (column: Column): Card[] => column.flatMap((index) => (index === undefined ? [] : cards[index]));
  const widthOf = (column: Column): number =>
    GUTTER + Math.max(...inColumn(column).map((card) => card.stubWidth + reachOf(card)));
  const slots: Slot[] = [];
  const origins: Point[] = [];
  let top = 0;
  for (let start = 0; start < columns.length; ) {
    const row: Row = { right: EDGE, bottom: top };
    let end = start;
    do {
      slots.push({ row, x: row.right, through: [] });
      row.right += widthOf(columns[end++]);
    } while (end < columns.length && row.right + widthOf(columns[end]) + EDGE + TRACK <= room);
    for (const lane of [0, 1]) {
      const members = [...columns.keys()].slice(start, end).filter((column) => lane < columns[column].length);
      if (members.length > 0)
        row.bottom = placeLane(lane, members, lane ? floorOver(members) + LANE_GAP : top, row.bottom);
    }
    top = row.bottom + 2 * ROW_GAP + (columns[end]?.length > 1 || columns[end - 1].length > 1 ? TRACK : 0);
    start = end;
  }

  /** The lowest point of the first lane in these columns. */
  function floorOver(members: readonly number[]): number {
    const floors = members.map((column) => {
      const [index] = columns[column];
      return index === undefined ? slots[column].through[0] + ROW_GAP : origins[index].y + cards[index].glyph.height;
    });
    return Math.max(...floors);
  }

  /** Strings one lane's cards along its wire, below `ceiling`, and gives the row's new bottom. */
  function placeLane(lane: number, members: readonly number[], ceiling: number, bottom: number): number {
    let [y, least, most] = [0, -ROW_GAP, ROW_GAP];
    const heights = members.map((column) => {
      const index = columns[column][lane];
      if (index === undefined) return y;
      const card = cards[index];
      const leads = card.glyph.leads.filter((_, pin) => card.sockets[pin].step !== undefined).map(([lead]) => lead.y);
      const [outlet] = card.glyph.outlets;
      const origin = (Math.abs(y) > MOST_DRIFT ? 0 : y) - (leads.length > 0 ? Math.min(...leads) : outlet.y);
      [y, least, most] = [
        origin + outlet.y,
        Math.min(least, origin + topOf(card)),
        Math.max(most, origin + card.glyph.height),
      ];
      return origin;
    });
    for (const [i, column] of members.entries()) {
      const index = columns[column][lane];
      const y = heights[i] + ceiling - least;
      if (index === undefined) slots[column].through[lane] = y;
      else origins[index] = { x: slots[column].x + GUTTER + cards[index].stubWidth, y };
    }
    return Math.max(bottom, most + ceiling - least);
  }

  const columnOf = (index: number): number => columns.findIndex((column) => column.includes(index));

  /** From the outlet of step `from` to a pin of step `to`. */
  function route(from: number, to: number, lead: readonly Point[]): Point[] {
    const points = [moved(cards[from].glyph.outlets[0], origins[from])];
    const [first, last] = [columnOf(from), columnOf(to)];
    const onSecond = (index: number): boolean => lanes[1].includes(index);
    const lane = Number(
      onSecond(from) || onSecond(to) || (last > first + 1 && !lanes[0].includes(from) && lanes[0].length > 0),
    );
    const turn = (x: number, y: number): number => points.push({ x, y: points[points.length - 1].y }, { x, y });
    for (let column = first + 1; column <= last; column++) {
      const { row, x, through } = slots[column];
      const y = column === last ? origins[to].y + lead[0].y : (through[lane] ?? points[points.length - 1].y);
      const before = slots[column - 1].row;
      if (row === before) turn(x + GUTTER / 2, y);
      else {
        // The second lane takes the inner track, so that the two do not cross. A stem has only one wire so far.
        const inner = lane === 1 && columns[column - 1].length > 1;
        turn(
          before.right + (inner ? 4 : 4 + TRACK),
          before.bottom + ROW_GAP + (inner || columns[column - 1].length < 2 ? 0 : TRACK),
        );
        turn(EDGE - (inner ? TRACK : 0), y);
      }
    }
    return [...points, ...lead.map((point) => moved(point, origins[to]))].map(({ x, y }) => ({ x, y }));
  }

  const placed = cards.map((card, index): PlacedCard => {
    const at = origins[index];
    const outlet = moved(card.glyph.outlets[0], at);
    const routes = cards.flatMap(({ sockets, glyph }, to) =>
      sockets.flatMap(({ step }, pin) => (step === index ? [route(index, to, glyph.leads[pin])] : [])),
    );
    const wire = mergeRoutes(routes.length > 0 ? routes : [[outlet, { x: at.x + card.glyph.width, y: outlet.y }]]);
    const [width, height] = [card.stubWidth + reachOf(card), card.glyph.height - topOf(card)];
    return { ...card, at, wire, box: { x: at.x - card.stubWidth, y: at.y + topOf(card), width, height } };
  });
  const width = Math.max(...slots.map(({ row }) => row.right)) + EDGE + TRACK;
  return {
    width: Math.ceil(width),
    height: slots[slots.length - 1].row.bottom,
    rows: new Set(slots.map(({ row }) => row)).size,
    cards: placed,
  };
}
