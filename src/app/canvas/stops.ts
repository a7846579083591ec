// The places in a drawing that can take a click or the keyboard's focus.
import { hasValueBox } from '../../schematic/figure/figure.ts';
import type { Drawing, DrawnNet } from '../../schematic/layout/drawing.ts';

export interface Stop {
  readonly net: string;
  readonly frame: number;
  /** The net's value box, and not the net itself. */
  readonly value: boolean;
}

/** The stop that an event's target belongs to. */
export function stopAt(target: EventTarget): Stop | undefined {
  if (!(target instanceof Element)) return undefined;
  const net = target.closest('.net')?.querySelector<SVGElement>('.head')?.dataset;
  const frame = target.closest<SVGElement>('[data-frame]')?.dataset.frame;
  const name = net?.net ?? net?.unrolledNet;
  if (name === undefined || frame === undefined) return undefined;
  return { net: name, frame: Number(frame), value: target.closest('.setting[role]') !== null };
}

/** Where a key moves the focus from `from`, within its frame. */
export function stopAfterKey(key: string, from: Stop, drawing: Drawing, cycles: boolean): Stop | undefined {
  const { frame } = from;
  const at = (net: string | undefined): Stop | undefined => (net === undefined ? net : { net, frame, value: false });
  const current = drawing.nets.find(({ name }) => name === from.net);
  if (key === '[') return at(current?.driver.part.inputs[0]?.net);
  if (key === ']') return at(current?.readers.flatMap(({ part }) => part.outputs)[0]?.net);
  const stopsOf = (net: DrawnNet): Stop[] =>
    (cycles && hasValueBox(net, frame === 0) ? [false, true] : [false]).map((value) => ({
      net: net.name,
      frame,
      value,
    }));
  const stops = drawing.nets.flatMap(stopsOf);
  const index = stops.findIndex(({ net, value }) => net === from.net && value === from.value);
  const targets: Record<string, number> = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: -1 };
  return key in targets ? stops.at(targets[key] % stops.length) : undefined;
}
