import { memo, type ReactNode, useMemo, useSyncExternalStore } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import { holdingsOf } from '../../schematic/blocks/holdings.ts';
import { type Signpost, signpostsOf } from '../../schematic/blocks/signposts.ts';
import { signpostFigure } from '../../schematic/figure/block.ts';
import type { Painter } from '../../schematic/figure/paint.ts';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import { toReact } from './shapes.ts';
import type { Viewport } from './view/viewport.ts';

interface Values {
  readonly netlist: Netlist;
  readonly painter: Painter;
  readonly frame: number;
}

function Sign({ post, netlist, painter, frame }: Values & { readonly post: Signpost }): ReactNode {
  const path = post.placed.part.block?.path ?? '';
  const holdings = useMemo(() => holdingsOf(netlist, path, painter, frame), [netlist, path, painter, frame]);
  return toReact(signpostFigure(post, holdings, { 'data-stop': post.placed.part.id }));
}

/** They repeat what the blocks say, so a screen reader and the keyboard pass them over. */
export const Signposts = memo(function Signposts({
  drawing,
  viewport,
  ...values
}: Values & { readonly drawing: Drawing; readonly viewport: Viewport }): ReactNode {
  const scale = useSyncExternalStore(viewport.onScale, () => viewport.scale);
  const posts = useMemo(() => (scale > 0 ? signpostsOf(drawing, scale) : []), [drawing, scale]);
  return (
    posts.length > 0 && (
      <g className="signposts" transform={`scale(${1 / scale})`} aria-hidden>
        {posts.map((post) => (
          <Sign key={post.placed.part.id} post={post} {...values} />
        ))}
      </g>
    )
  );
});
