// A state diagram in one frame: the possible states are filled, and those that only a simulator allows are dashed.
import type { Literal } from '../../analyses/states/diagram.ts';
import { allowedBy, allows, type FrameStates } from '../../analyses/states/sets.ts';
import { text } from '../figure/figure.ts';
import { path, type Shape, shape, toMarkup } from '../figure/markup.ts';
import { printed, type SvgFile } from '../figure/svg.ts';
import { type Point, snap } from '../geometry.ts';
import { type DiagramLayout, LABEL_SIZE, NAME_SIZE, type PlacedArc, type PlacedState } from './layout.ts';

export const DIAGRAM_STYLE: string = `
text{font-family:var(--font);text-anchor:middle;fill:var(--ink)}
.round{fill:var(--surface);stroke:var(--ink-soft);stroke-width:1.5}
.rim{fill:none;stroke:var(--ink-soft);stroke-width:1.2}
.called{font-size:${NAME_SIZE}px;font-weight:700}
.noted{font-size:${LABEL_SIZE - 1}px;fill:var(--ink-soft)}
.possible .round{fill:var(--rex);stroke:var(--rex)}
.only .round{fill:var(--wire-1);stroke:var(--wire-1)}
${['possible', 'only'].map((kind) => `.${kind} .called{fill:var(--paper)}\n.${kind} .noted{fill:var(--paper)}\n.${kind} .rim{stroke:var(--paper)}`).join('\n')}
.kept .round{stroke:var(--fex);stroke-width:2.6;stroke-dasharray:7 4}
.kept .called{fill:var(--fex)}
.curve{fill:none;stroke:var(--wire-0);stroke-width:1.4}
.tip{fill:var(--wire-0)}
.when{font-size:${LABEL_SIZE}px;font-style:italic;fill:var(--ink-soft)}
.taken .curve{stroke:var(--ink);stroke-width:2.6}
.taken .tip{fill:var(--ink)}
.taken .when{fill:var(--ink);font-weight:700}`
  .replace(/\n/g, '\n.diagram ')
  .trim();

/** What is known in the frame on show. */
export interface Moment {
  readonly now?: FrameStates;
  readonly next?: FrameStates;
  /** Whether an input or another flip-flop can have this value now. */
  may(literal: Literal): boolean;
}

export type Standing = 'only' | 'possible' | 'kept' | 'out';

/** Nothing, while the set is not known. A set that is too large to list may still be all that a simulator allows. */
export function standingOf(state: string, set: FrameStates | undefined): Standing | undefined {
  if (!set) return undefined;
  if (!allows(set.ternary, state)) return 'out';
  if (set.states) return !set.states.includes(state) ? 'kept' : set.count === 1 ? 'only' : 'possible';
  return set.count === allowedBy(set.ternary) ? 'possible' : undefined;
}

const isIn = (state: string, set?: FrameStates): boolean => /only|possible/.test(standingOf(state, set) ?? '');

const TIP = 10;

function arcFigure({ points, label, condition }: PlacedArc, isTaken: boolean): Shape {
  const at = ({ x, y }: Point): string => `${snap(x)} ${snap(y)}`;
  const end = points[points.length - 1];
  const before = points.findLast(({ x, y }) => Math.hypot(x - end.x, y - end.y) > TIP) ?? points[0];
  const length = Math.hypot(end.x - before.x, end.y - before.y) || 1;
  const [dx, dy] = [(TIP * (end.x - before.x)) / length, (TIP * (end.y - before.y)) / length];
  const barb = (side: number): string => at({ x: end.x - dx + 0.45 * side * dy, y: end.y - dy - 0.45 * side * dx });
  // The curve stops inside its tip, which would otherwise be blunt.
  const line = [...points.slice(0, -1), { x: end.x - 0.7 * dx, y: end.y - 0.7 * dy }];
  let d = `M${at(line[0])}`;
  for (let i = 1; i < line.length; i += 3) {
    const piece = line.slice(i, i + 3);
    d += 'LQC'[piece.length - 1] + piece.map(at).join(' ');
  }
  return shape(
    'g',
    { class: isTaken ? 'arc taken' : 'arc' },
    condition !== '' && shape('title', {}, condition),
    path('curve', d),
    path('tip', `M${at(end)}L${barb(1)}L${barb(-1)}Z`),
    label && text('when', snap(label.x), snap(label.y), label.text),
  );
}

function stateFigure({ x, y, width, height, state, name, notes }: PlacedState, standing?: Standing): Shape {
  const round = (style: string, inset: number): Shape =>
    shape('rect', {
      class: style,
      x: x + inset,
      y: y + inset,
      width: width - 2 * inset,
      height: height - 2 * inset,
      rx: 15 - inset,
    });
  const [middle, top] = [snap(x + width / 2), y + height / 2 - 7.5 * notes.length];
  return shape(
    'g',
    { class: standing, 'data-state': state.bits, 'data-standing': standing },
    round('round', 0),
    state.isTrap && round('rim', 4),
    text('called', middle, snap(top), name),
    ...notes.map((note, i) => text('noted', middle, snap(top + 16 + 14 * i), note)),
  );
}

/** The arcs that this frame's inputs can take are bold. */
export function diagramFigure({ diagram: { reset }, states, arcs }: DiagramLayout, { now, next, may }: Moment): Shape {
  const runs = !reset || may({ ...reset, value: 1 - reset.value });
  const isTaken = ({ arc }: PlacedArc): boolean =>
    arc
      ? runs && isIn(arc.from, now) && isIn(arc.to, next) && (arc.when?.some((product) => product.every(may)) ?? true)
      : !!reset && may(reset) && isIn(reset.to, next);
  return shape(
    'g',
    {},
    ...arcs.map((arc) => arcFigure(arc, isTaken(arc))),
    ...states.map((placed) => stateFigure(placed, standingOf(placed.state.bits, now))),
  );
}

export function diagramToSvg(layout: DiagramLayout, moment: Moment): SvgFile {
  const [width, height] = [Math.ceil(layout.width), Math.ceil(layout.height)];
  const root = shape(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', class: 'diagram', width, height, viewBox: `0 0 ${width} ${height}` },
    shape('title', {}, 'State diagram'),
    shape('style', {}, printed(DIAGRAM_STYLE)),
    shape('rect', { width, height, fill: '#fff' }),
    diagramFigure(layout, moment),
  );
  return { text: `${toMarkup(root)}\n`, width, height };
}
