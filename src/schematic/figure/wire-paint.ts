import type { DrawnNet } from '../layout/drawing.ts';
import { type BusClasses, busClassesOf } from './bus-value.ts';
import { type NetPaint, type Painter, strongestMark } from './paint.ts';

export interface WirePaint extends NetPaint {
  /** Only a bundle has them. */
  readonly classes?: BusClasses;
}

/** The paint of one wire of a drawing. `ids` are those by which `painter` knows the nets. */
export function paintOf(net: DrawnNet, ids: ReadonlyMap<string, number>, painter: Painter, frame: number): WirePaint {
  const paints = (net.bundle?.bits ?? [net.name]).map((name): NetPaint => {
    const id = ids.get(name);
    return id === undefined ? {} : painter(id, frame);
  });
  // A tag speaks of a net's driver, and these only pass the net on. A closed block wears its own.
  const passesOn = net.driver.part.symbol === 'join' || net.driver.part.symbol === 'tap' || net.driver.part.block;
  const tag = passesOn ? undefined : paints.find((paint) => paint.tag)?.tag;
  if (!net.bundle) return passesOn ? { ...paints[0], tag } : paints[0];
  return { classes: busClassesOf(paints), mark: strongestMark(paints), tag };
}
