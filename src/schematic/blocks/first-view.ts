import type { Netlist } from '../../circuit/netlist.ts';
import { type Drawing, openBlocks } from '../layout/drawing.ts';
import { type LayoutEngine, type LayoutSettings, layOut } from '../layout/layout.ts';
import { frameRoom, LEGIBLE_SIZE, layOutFor, type Room, sizeOnScreen } from '../layout/room.ts';
import { blockOnShow, type Folding, foldedParts } from './fold.ts';
import { type Block, blocksOf, isDrawable, MOST_PARTS_IN_PLACE, partCount } from './tree.ts';

/** A part and its wires take at least this many square pixels when they are legible. */
const AREA_PER_PART = 7000;

/** Each try at opening more costs a layout. */
const MOST_TRIES = 5;

export interface ViewSettings extends LayoutSettings {
  readonly room: Room;
  readonly unrolled?: boolean;
}

/**
 * Draws a circuit with its blocks and buses. Where the folding does not say what is open, it opens blocks from the
 * outside in for as long as the whole stays legible in the room. Blocks of one type open together, and operators stay shut.
 */
export async function layOutFolded(
  netlist: Netlist,
  folding: Folding,
  engine: LayoutEngine,
  { room, unrolled, ...given }: ViewSettings,
): Promise<Drawing> {
  const shown = blockOnShow(netlist, folding, unrolled);
  const settings = { ...given, unrolled, path: shown.path, memory: given.memory ?? new Map() };
  const partsWith = (open: readonly string[]) => foldedParts(netlist, { ...folding, open }, unrolled);
  if (folding.open) {
    const { byPath } = blocksOf(netlist, unrolled);
    const open = folding.open.filter((path) => byPath.has(path) && isDrawable(byPath.get(path) as Block));
    return layOutFor(room, partsWith(open), engine, settings);
  }
  let open: string[] = [];
  let drawing: Drawing | undefined;
  let count = partCount(shown);
  const queue = kindsOf(shown.children);
  for (let tries = 0; queue.length > 0 && tries < MOST_TRIES; ) {
    const kind = queue.shift() as Block[];
    const more = kind.reduce((sum, block) => sum + partCount(block), 0);
    if ((count + more) * AREA_PER_PART > room.width * room.height) continue;
    tries++;
    const wider = [...open, ...kind.map(({ path }) => path)];
    const attempt = await layOut(partsWith(wider), engine, settings);
    if (sizeOnScreen(attempt, unrolled ? frameRoom(room) : room) < LEGIBLE_SIZE) continue;
    [open, drawing, count] = [wider, attempt, count + more];
    queue.push(...kindsOf(kind.flatMap(({ children }) => children)));
  }
  return drawing ?? layOutFor(room, partsWith([]), engine, settings);
}

/** So many of a drawing's closed blocks are laid out before anyone asks. */
const BLOCKS_AHEAD = 4;

/**
 * Puts the insides of the largest closed blocks into the settings' memory, so that they open at once. The quick layout
 * runs in this thread, so each block waits for `pause`, which rejects to end the work.
 */
export async function layOutAhead(
  netlist: Netlist,
  folding: Folding,
  drawing: Drawing,
  engine: LayoutEngine,
  settings: ViewSettings,
  pause: () => Promise<void>,
): Promise<void> {
  const { large, memory, unrolled } = settings;
  const { byPath } = blocksOf(netlist, unrolled);
  const closed = drawing.parts
    .flatMap(({ part: { block } }) => (block && !block.inside && byPath.get(block.path)) || [])
    .filter((block) => partCount(block) <= MOST_PARTS_IN_PLACE)
    .sort((a, b) => partCount(b) - partCount(a))
    .slice(0, BLOCKS_AHEAD);
  for (const { path } of closed) {
    await pause();
    await layOut(foldedParts(netlist, { ...folding, open: [...openBlocks(drawing), path] }, unrolled), engine, {
      large,
      memory,
      path: blockOnShow(netlist, folding, unrolled).path,
    });
  }
}

/** The blocks by type, the smallest first. Groups have no type, and count as one. */
function kindsOf(blocks: readonly Block[]): Block[][] {
  const kinds = new Map<string, Block[]>();
  for (const block of blocks)
    if (block.kind === 'module') kinds.set(block.type, [...(kinds.get(block.type) ?? []), block]);
  return [...kinds.values()].sort((a, b) => a[0].size - b[0].size);
}
