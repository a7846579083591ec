// From afar a block's own lettering cannot be read, so it gets a label of a fixed size, as a town does on a map.
import { type Box, grown, overlaps, shortened, textWidth } from '../geometry.ts';
import type { Drawing, PlacedPart } from '../layout/drawing.ts';
import type { BlockFace } from '../parts.ts';

/** The size of a signpost's letters on the screen, and the height of each of its lines. */
export const SIGN_SIZE = 12;
export const SIGN_LINE = 15;

/** Signposts stand where a drawing's own labels are fewer pixels high than this. */
const SMALLEST_LABEL = 8;

const LONGEST_NAME = 16;
const GAP = 2;

/** The box is in pixels of the screen, from the drawing's origin. */
export interface Signpost extends Box {
  readonly placed: PlacedPart;
  readonly title: string;
}

/**
 * A signpost of two lines on each closed block, at this scale. The largest blocks choose first. A signpost hides its
 * block if it can. Otherwise it moves aside for as long as it touches the block, or is left out.
 */
export function signpostsOf({ parts, textSize }: Drawing, scale: number): Signpost[] {
  if (textSize * scale >= SMALLEST_LABEL) return [];
  const faceOf = ({ part }: PlacedPart): BlockFace => part.block as BlockFace;
  const closed = parts.filter(({ part: { block } }) => block?.kind === 'module' && !block.inside);
  const posts: Signpost[] = [];
  for (const placed of closed.sort((a, b) => faceOf(b).size - faceOf(a).size)) {
    const { name, size } = faceOf(placed);
    const box = placed.glyph.box as Box;
    const title = shortened(name, LONGEST_NAME);
    const width = Math.max(1.08 * textWidth(title, SIGN_SIZE), textWidth(`${size} false`, SIGN_SIZE)) + 8;
    const height = 2 * SIGN_LINE + 4;
    const [x, y] = [scale * (placed.x + box.x + box.width / 2), scale * (placed.y + box.y + box.height / 2)];
    const centred = (dx: number, dy: number, wide = width, high = height): Box => ({
      x: x + dx - wide / 2,
      y: y + dy - high / 2,
      width: wide,
      height: high,
    });
    const covering = centred(0, 0, Math.max(width, scale * box.width), Math.max(height, scale * box.height));
    const down = (scale * box.height + height) / 2 - GAP;
    const aside = [0, -0.5, 0.5, -1, 1].flatMap((row) =>
      [0, -0.5, 0.5].map((column) => centred(column * width, row * down)),
    );
    const free = [covering, ...aside].find((place) => !posts.some((post) => overlaps(grown(post, GAP), place)));
    if (free) posts.push({ ...free, placed, title });
  }
  return posts;
}
