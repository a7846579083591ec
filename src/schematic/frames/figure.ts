// What a strip shows besides the open drawings: the panels, the folded frames, and the state wires between all of them.
import type { Netlist } from '../../circuit/netlist.ts';
import { CLASS_NAMES, isFex, NetClass } from '../../logic/values/classes.ts';
import { strandsOf, wordOf } from '../figure/bus.ts';
import { digitsOf, kindOf, kindsOf, showsValue, tallyOf } from '../figure/bus-value.ts';
import { CLASS_LABELS, CLASS_STYLES, text } from '../figure/figure.ts';
import { type Attributes, path, type Shape, shape } from '../figure/markup.ts';
import { type NetPaint, type Painter, strongestMark } from '../figure/paint.ts';
import { type Point, polyline, shortened, snap, textWidth } from '../geometry.ts';
import { routesAcross } from './gaps.ts';
import type { Lane, Link, Row } from './lanes.ts';
import { type Slot, STUB, type Strip } from './strip.ts';

export interface StripPaint {
  readonly netlist: Netlist;
  readonly painter: Painter;
  /** The frame whose panel stands out. */
  readonly current?: number;
}

/** It is in the strip's units, and goes behind the open drawings. */
export function stripFigure(strip: Strip, view: StripPaint): Shape[] {
  const pen = new Pen(strip, view);
  const { slots } = strip;
  return [
    ...slots.map((slot) => pen.panel(slot)),
    ...[...slots, undefined].map((slot, i) => pen.gap(slots[i - 1], slot)),
  ];
}

const line = (points: readonly Point[]): string => polyline(points.map(({ x, y }) => ({ x: snap(x), y: snap(y) })));

const classesOf = (paints: readonly NetPaint[]): (NetClass | undefined)[] => paints.map(({ netClass }) => netClass);

const GRAVITY = ['known', 'fex', 'pex', 'rex'];

/** The group that gives its shapes the look of a net or a bus. */
function painted(paints: readonly NetPaint[], more: Attributes, ...children: Shape['children']): Shape {
  const [{ netClass } = {}] = paints;
  const look =
    paints.length > 1 ? `bus bus-${kindsOf(classesOf(paints))[0]}` : netClass !== undefined && CLASS_STYLES[netClass];
  return shape('g', { class: ['net', look, strongestMark(paints)].filter(Boolean).join(' '), ...more }, ...children);
}

const wire = (paints: readonly NetPaint[], d: string, more: Attributes = {}): Shape =>
  painted(paints, more, path('halo', d), paints.length > 1 ? strandsOf(classesOf(paints), d) : path('wire', d));

class Pen {
  private readonly size: number;

  constructor(
    private readonly strip: Strip,
    private readonly view: StripPaint,
  ) {
    this.size = strip.drawing.textSize;
  }

  panel(slot: Slot): Shape {
    const { frame, kind, x, width } = slot;
    const { heading, height } = this.strip;
    const isBox = kind !== 'open';
    const style = ['frame', kind !== 'open' && kind, frame === this.view.current && 'current'];
    return shape(
      'g',
      { class: style.filter(Boolean).join(' '), 'data-frame': isBox ? frame : undefined },
      shape('rect', { class: 'sheet', x: snap(x), y: 0, width: snap(width), height: snap(height), rx: 10 }),
      text('heading start', snap(x + 12), heading / 2 + 1, `Frame ${frame + 1}`),
      kind === 'absent' && text('pin middle', x + width / 2, height / 2, '+ Add'),
      ...(kind === 'folded' ? this.box(slot) : kind === 'open' ? this.uncutLabels(slot) : []),
    );
  }

  /** The state wires from one slot to the next. At the ends of the strip, one of the two is missing. */
  gap(before: Slot | undefined, after: Slot | undefined): Shape {
    const { box, ends } = this.strip;
    const frame = after?.frame ?? (before as Slot).frame + 1;
    const isOpen = (slot?: Slot): boolean => slot?.kind === 'open';
    if (!this.hasValues(frame) || (frame === 0 && isOpen(after))) return shape('g', {});
    const left = before ? before.x + before.width : (after as Slot).x + (frame === 0 ? 6 : -STUB);
    const right = after?.x ?? left + STUB;
    // Between two open frames each link has a wire of its own, and at a box each lane.
    const isDirect = before?.kind !== 'folded' && after?.kind !== 'folded';
    const lanes = isDirect ? [...ends.keys()].map((link) => ({ name: '', links: [link] })) : box.lanes;
    const pointOn = (slot: Slot | undefined, end: 'exit' | 'entry', lane: Lane, link: Link): Point | undefined => {
      if (!slot) return undefined;
      const at = isOpen(slot) ? (ends.get(link)?.[end] as Point) : this.laneEnd(slot, lane, end);
      return { x: slot.x + at.x, y: snap(at.y) };
    };
    const hops = lanes.flatMap((lane) =>
      (isOpen(before) || isOpen(after) ? lane.links : lane.links.slice(0, 1)).map((link) => {
        const [from, to] = [pointOn(before, 'exit', lane, link), pointOn(after, 'entry', lane, link)];
        const level = (from ?? (to as Point)).y;
        return { from: from ?? { x: left, y: level }, to: to ?? { x: right, y: level }, trunk: lane, link };
      }),
    );
    const routes = routesAcross(hops, left, right);
    const branches = hops.flatMap(({ link, trunk }, i) => {
      const links = isOpen(before) || isOpen(after) ? [link] : trunk.links;
      return { paints: this.statePaints(links, frame), route: routes[i], more: this.pickOf(links, frame) };
    });
    // Where branches share a trunk, the gravest shows.
    const gravity = ({ paints }: (typeof branches)[number]): number =>
      Math.max(0, ...paints.map(({ netClass }) => GRAVITY.indexOf(kindOf(netClass))));
    const stems = lanes.flatMap((lane) => {
      if (lane.links.length < 2 || isOpen(before) === isOpen(after) || isDirect) return [];
      const own = routes.filter((_, i) => hops[i].trunk === lane);
      const route = own.find(({ length }) => length > 2) ?? own[0];
      return wire(this.statePaints(lane.links, frame), line(isOpen(after) ? route.slice(0, 2) : route.slice(-2)));
    });
    return shape(
      'g',
      { 'data-into-frame': frame },
      ...branches
        .sort((a, b) => gravity(a) - gravity(b))
        .map(({ paints, route, more }) => wire(paints, line(route), more)),
      ...stems,
    );
  }

  private hasValues(frame: number): boolean {
    const { first, count } = this.strip.range;
    return frame >= first && frame < first + count;
  }

  private paints(nets: readonly number[], frame: number): NetPaint[] {
    return nets.map((net) => (this.hasValues(frame) ? this.view.painter(net, frame) : {}));
  }

  private statePaints(links: readonly Link[], frame: number): NetPaint[] {
    return links.flatMap(({ nets, isHeld }) => this.paints(nets, isHeld ? frame - 1 : frame));
  }

  /** What a click selects, where the wire is one net. */
  private pickOf(links: readonly Link[], frame: number): Attributes {
    const [{ nets, isHeld }] = links;
    if (links.length > 1 || nets.length !== 1 || (isHeld && frame === 0)) return {};
    return { 'data-pick': `${nets[0]} ${isHeld ? frame - 1 : frame}` };
  }

  /**
   * Where a folded frame has the box that stands for its logic, measured from the slot's corner, and its lanes from the
   * top down. They lie as they meet the nearest open frame, so that they do not cross, and the first is level if it can be.
   */
  private coreOf(slot: Slot): Point & { readonly lanes: readonly Lane[] } {
    const { box, ends, slots, heading, height } = this.strip;
    const side = slots.some(({ kind, frame }) => kind === 'open' && frame < slot.frame) ? 'exit' : 'entry';
    const heightOf = ({ links }: Lane): number =>
      links.reduce((sum, link) => sum + (ends.get(link)?.[side].y ?? 0), 0) / links.length;
    const lanes = box.lanes.toSorted((a, b) => heightOf(a) - heightOf(b));
    const centred = (heading + height - box.height) / 2 + box.inputs.length * box.line + box.arrow;
    const level = lanes.length > 0 ? heightOf(lanes[0]) - this.laneOffset(0) : centred;
    const slack = (height - heading - box.height) / 2 - 3;
    return { x: box.width - 8 - box.core.width, y: Math.abs(level - centred) < slack ? level : centred, lanes };
  }

  private laneOffset(place: number): number {
    const { core, lanes, pitch } = this.strip.box;
    return core.height / 2 + (place - (lanes.length - 1) / 2) * pitch;
  }

  private laneEnd(slot: Slot, lane: Lane, end: 'exit' | 'entry'): Point {
    const { x, y, lanes } = this.coreOf(slot);
    return { x: x + (end === 'exit' ? this.strip.box.core.width : 0), y: y + this.laneOffset(lanes.indexOf(lane)) };
  }

  private value(paints: readonly NetPaint[], x: number, y: number): Shape | undefined {
    if (paints.length === 0) return undefined;
    const [{ netClass, label = netClass === undefined ? '' : CLASS_LABELS[netClass] }] = paints;
    if (paints.length === 1)
      return text('value start', snap(x), snap(y), shortened(label, 4), { 'font-size': this.size });
    const classes = classesOf(paints);
    return wordOf(showsValue(paints.length, paints.length <= 32) ? digitsOf(classes) : tallyOf(classes), x, y, 'start');
  }

  /** A wire below the drawing is named where it comes in and, if there is room, where it leaves. */
  private uncutLabels({ frame, x }: Slot): Shape[] {
    return [...this.strip.ends].flatMap(([link, { entry, exit }]) => {
      if (link.ends) return [];
      const paints = this.statePaints([link], frame);
      const name = link.isHeld && link.nets.length > 0 ? `${link.name} was` : link.name;
      const onward = link.isHeld ? `keeps ${link.name}` : link.name;
      const [left, y, width] = [snap(x + entry.x + 6), snap(entry.y), textWidth(name, this.size)];
      const fits = entry.x + width + 4 * this.size + textWidth(onward, this.size) < exit.x;
      return painted(
        paints,
        {},
        frame > 0 && text('pin start', left, y, name),
        frame > 0 && this.value(paints, left + width + 2, y),
        fits && this.hasValues(frame + 1) && text('pin end', snap(x + exit.x - 6), y, onward),
      );
    });
  }

  private box(slot: Slot): Shape[] {
    const { frame, x } = slot;
    const { box } = this.strip;
    const { size } = this;
    const core = { ...box.core, x: snap(x + this.coreOf(slot).x), y: snap(this.coreOf(slot).y) };
    const [middle, floor] = [snap(core.x + core.width / 2), core.y + core.height];
    const split = snap(x + box.width - 10 - Math.max(box.value, core.width / 2 + 4));
    const port = (row: Row, y: number, isInput: boolean): Shape => {
      const paints = this.paints(row.nets, frame);
      const [[net], [{ netClass }]] = [row.nets, paints];
      const identity = row.nets.length === 1 && {
        [isInput ? 'data-cycle' : 'data-pick']: `${net} ${frame}`,
        'data-unrolled-net': this.view.netlist.names[net],
        'data-unrolled-class': netClass === undefined ? undefined : CLASS_NAMES[netClass],
      };
      return painted(
        paints,
        identity || {},
        path('halo', `M${snap(x + 8)} ${snap(y)}h${box.width - 16}`),
        text('name end', split - 6, snap(y), row.name),
        this.value(paints, split, y),
      );
    };
    const arrow = (top: number): Shape | undefined =>
      path('flow', `M${middle} ${snap(top + 2)}v${snap(box.arrow - 5)}m-4 -5l4 5l4 -5`);
    const lanes = box.lanes.map((lane) => {
      const paints = this.statePaints(lane.links, frame);
      const { y } = this.laneEnd(slot, lane, 'entry');
      const clear = paints.length > 1 ? 6.5 : 5;
      const name = text('name start', snap(x + 7), snap(y - clear - size / 2), lane.name);
      return painted(paints, this.pickOf(lane.links, frame), name, this.value(paints, x + 7, y + clear + size / 2));
    });
    return [
      ...box.inputs.map((row, i) => port(row, core.y - box.arrow - (box.inputs.length - i - 0.5) * box.line, true)),
      ...box.outputs.map((row, i) => port(row, floor + box.arrow + (i + 0.5) * box.line, false)),
      shape('g', {}, box.inputs.length > 0 && arrow(core.y - box.arrow), box.outputs.length > 0 && arrow(floor)),
      ...lanes,
      this.core(slot, core),
    ];
  }

  /** It counts the X's on all nets of the frame, and lights up where a path goes through them. */
  private core({ frame, x }: Slot, core: { x: number; y: number; width: number; height: number }): Shape {
    const { size } = this;
    const paints = this.paints([...this.view.netlist.nets], frame);
    const count = (holds: (netClass: NetClass) => boolean): number =>
      paints.filter(({ netClass }) => netClass !== undefined && holds(netClass)).length;
    const tallies = [
      ['rex', count((one) => one === NetClass.Rex), 'real'],
      ['fex', count(isFex), 'false'],
      ['pex', count((one) => one === NetClass.Pex), 'X?'],
      ['rex', paints.filter(({ hidden }) => hidden).length, 'hidden'],
    ] as const;
    const found = tallies.flatMap(([kind, number, noun]) => (number > 0 ? [[kind, `${number} ${noun}`]] : []));
    // A count of the few nets that show through a veil would be no count of the frame.
    const isHidden = count(() => true) < paints.length;
    const lines = isHidden ? [['known', '…']] : found.length > 0 ? found : [['known', 'no X']];
    const mark = strongestMark(paints);
    const tag = paints.find((paint) => paint.tag && paint.mark === 'focus')?.tag;
    const [middle, centre] = [snap(core.x + core.width / 2), core.y + core.height / 2];
    return shape(
      'g',
      { class: ['closed', mark === 'focus' ? 'path' : mark].filter(Boolean).join(' ') },
      shape('rect', { class: 'body', ...core, rx: 6 }),
      ...lines.map(([kind, words], i) =>
        text(`count digits-${kind} middle`, middle, snap(centre + 1.2 * size * (i - (lines.length - 1) / 2)), words),
      ),
      tag !== undefined && this.tag(tag.replace(/^.* (?=stuck at)/, ''), x, core.y - 0.5 * size),
    );
  }

  /** Flush right in the slot that starts at `x`. */
  private tag(words: string, x: number, y: number): Shape {
    const short = shortened(words, 12);
    const [width, height] = [textWidth(short, this.size) + 4, this.size + 3];
    const left = snap(x + this.strip.box.width - 4 - width);
    const plate = shape('rect', { class: 'plate', x: left, y: snap(y - height / 2), width, height, rx: 7 });
    return shape('g', { class: 'note' }, plate, text('tag middle', left + width / 2, snap(y), short));
  }
}
