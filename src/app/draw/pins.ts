import type { Sink } from '../../formats/bench/edit.ts';
import { isOpenPin } from '../../formats/bench/open-pins.ts';
import { moved, type Point } from '../../schematic/geometry.ts';
import type { Drawing, DrawnNet } from '../../schematic/layout/drawing.ts';
import type { Part } from '../../schematic/parts.ts';
import { valueWidth } from '../../schematic/symbols/glyph.ts';

/** One end of a wire that can be drawn: a net's source, or a sink. */
export interface Handle extends Point {
  readonly id: string;
  readonly net: string;
  readonly sink?: Sink;
  /** A sink that nothing drives yet. */
  readonly open?: boolean;
}

export function sinkOf({ inputs, outputs }: Part, pin: number): Sink {
  const { net } = inputs[pin];
  return { net, reader: outputs[0]?.net, repeat: inputs.slice(0, pin).filter((other) => other.net === net).length };
}

const isLooseEnd = ({ name, driver, readers }: DrawnNet): boolean =>
  driver.part.symbol === 'x-undriven' &&
  readers.length === 1 &&
  (isOpenPin(name) || readers[0].part.symbol === 'output');

export function handlesOf({ nets, parts, textSize }: Drawing): Handle[] {
  const stub = valueWidth(textSize) + 6;
  const outletOf = ({ driver, outlet }: DrawnNet): Point => moved(driver.glyph.outlets[outlet], driver);
  const looseEnds = new Map(nets.filter(isLooseEnd).map((net) => [net.name, outletOf(net)]));
  // A source's handle is just past its value, where no change of a name moves it.
  const sources = nets
    .filter(({ name }) => !looseEnds.has(name))
    .map((net): Handle => {
      const { x, width } = net.driver;
      const outlet = outletOf(net);
      return { id: `from ${net.name}`, net: net.name, x: Math.min(x + width, outlet.x + stub), y: outlet.y };
    });
  const sinks = parts.flatMap(({ part, pins }) =>
    pins.map((pin, index): Handle => {
      const sink = sinkOf(part, index);
      const end = looseEnds.get(sink.net);
      const id = sink.reader === undefined ? `to output ${sink.net}` : `to ${sink.reader} ${index + 1}`;
      return { id, net: sink.net, sink, open: !!end, x: (end ?? pin).x - 4, y: (end ?? pin).y };
    }),
  );
  return [...sources, ...sinks];
}

/** How far from a handle a wire may be dropped. It reaches from a gate's body to its pins. */
const REACH = 56;

/** The handle nearest to `point` that a wire from `from` can end on. */
export function targetNear(handles: readonly Handle[], from: Handle, point: Point): Handle | undefined {
  const distance = ({ x, y }: Point): number => Math.hypot(x - point.x, y - point.y);
  // A wire that is still open may be dropped loosely; one that is in place is replaced only by a good aim.
  const reachOf = ({ sink, open }: Handle): number => (sink && !open ? REACH / 4 : REACH);
  const [nearest] = handles
    .filter((handle) => !handle.sink !== !from.sink && distance(handle) < Math.min(reachOf(handle), distance(from)))
    .sort((a, b) => distance(a) - distance(b));
  return nearest;
}
