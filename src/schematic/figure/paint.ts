import type { NetClass } from '../../logic/values/classes.ts';

/** Emphasis on top of a net's class. Each has a look that does not rest on colour alone. */
export type Mark =
  /** On a lit path: a sensitised or reconverging one, a fault's effect, a lesson's highlight. */
  | 'path'
  /** The gate that matters most: where an X cancels, where a fault sits. */
  | 'focus'
  /** Two engines differ here. */
  | 'differs'
  /** A Verilog simulator shows a 0 or a 1 that the hardware need not have. */
  | 'hidden-x'
  /** Chosen by the user, as an answer or as a member of a set. */
  | 'picked'
  | 'right'
  | 'wrong'
  /** Pushed into the background. */
  | 'faded';

/** How one net looks in one frame. */
export interface NetPaint {
  /** Absent while it is not known yet, or hidden from an audience. */
  readonly netClass?: NetClass;
  /** In place of the class's own label: a symbol such as `¬a`, or a good/faulty pair such as `1/X`. */
  readonly label?: string;
  /** The value that an X takes under What if. */
  readonly tried?: number;
  readonly mark?: Mark;
  /** For a hidden X, such as "shows 0, really X". */
  readonly hidden?: string;
  /** From 0 to 1: tints the gate that drives the net. */
  readonly heat?: number;
  /** A word or two on the gate that drives the net, such as `scan`, `X source` or `stuck at 0`. */
  readonly tag?: string;
}

/** Values never move a drawing: they reach it only through this. Frames count from 0. */
export type Painter = (net: number, frame: number) => NetPaint;

const MARKS_BY_WEIGHT: readonly Mark[] = ['wrong', 'right', 'picked', 'focus', 'path', 'hidden-x', 'differs'];

/** The mark of a bus or a closed block, from those of its nets. It fades only if they all do. */
export function strongestMark(paints: readonly NetPaint[]): Mark | undefined {
  const marks = new Set(paints.map(({ mark }) => mark));
  return marks.size === 1 ? [...marks][0] : MARKS_BY_WEIGHT.find((mark) => marks.has(mark));
}
