// One step of "How was this found?" as a picture.
import { headingOf, type Method, type MethodStep } from '../../analyses/methods/common/walk.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { shape } from '../figure/markup.ts';
import type { Painter } from '../figure/paint.ts';
import { type SvgFile, toSvg } from '../figure/svg.ts';
import type { Drawing } from '../layout/drawing.ts';
import type { Room } from '../layout/room.ts';
import type { FrameRange } from '../layout/sheet.ts';
import { insetsOf, METHOD_STYLE } from './insets.ts';
import { Page } from './page.ts';

/** A step with what is needed to show it. */
export interface ShownStep {
  /** The one that is drawn, which may be the step's own. */
  readonly netlist: Netlist;
  readonly method: Method;
  readonly step: MethodStep;
  /** From 0, and out of `count`. */
  readonly index: number;
  readonly count: number;
}

const NARROWEST = 680;

export const painterOf =
  ({ netlist, step }: Pick<ShownStep, 'netlist' | 'step'>): Painter =>
  (net, frame) =>
    step.looks.get(frame * netlist.size + net) ?? {};

/** Of more frames side by side, some may be folded into boxes. */
const MOST_OPEN = 3;

export const framesOf = ({ backdrop: { frames } }: MethodStep): (FrameRange & { allOpen: boolean }) | undefined =>
  frames === undefined ? undefined : { first: 0, count: frames, allOpen: frames <= MOST_OPEN };

/** The frame that is never folded: the step's own, or else the last with something lit. */
export function frameOf({ netlist, step }: Pick<ShownStep, 'netlist' | 'step'>): number {
  const lit = [...step.looks].findLast(([, { mark }]) => mark === 'focus' || mark === 'path');
  return step.frame ?? Math.floor((lit?.[0] ?? 0) / netlist.size);
}

/** The heading, the schematic with the figures beside it, and the sentence. */
export function stepToSvg(shown: ShownStep, drawing: Drawing, room?: Room): SvgFile {
  const { netlist, method, step, index, count } = shown;
  const range = framesOf(step);
  const options = {
    title: '',
    netlist,
    painter: painterOf(shown),
    frame: frameOf(shown),
    unrolled: range && { range, room: range.allOpen ? undefined : room },
    legend: false,
  };
  const schematic = toSvg(drawing, options);
  const insets = insetsOf(step.figures);
  const [width, height] = [schematic.width + (insets?.width ?? 0), Math.max(schematic.height, insets?.height ?? 0)];
  const page = new Page(Math.max(NARROWEST, width));
  const heading = `${headingOf(method)}: step ${index + 1} of ${count}${step.frame === undefined ? '' : `, frame ${step.frame + 1}`}`;
  page.paragraph('answer', heading);
  page.drawing(
    (page.room - width) / 2,
    height + 36,
    shape('g', { transform: `translate(0 ${(height - schematic.height) / 2})` }, schematic.content),
    insets && shape('g', { transform: `translate(${schematic.width} ${(height - insets.height) / 2})` }, insets.shape),
  );
  page.paragraph('prose', step.phrases.join(''));
  return page.toFile(heading, 'figure method', METHOD_STYLE);
}
