// What a node can be. The netlist and the models of its cells both speak in these terms.

export const Op = {
  Input: 0,
  /** What a flip-flop, latch or memory bit holds at the start of the frame. */
  State: 1,
  Unknown: 2,
  Zero: 3,
  One: 4,
  Buf: 5,
  Not: 6,
  And: 7,
  Nand: 8,
  Or: 9,
  Nor: 10,
  Xor: 11,
  Xnor: 12,
  /** Reads (select, when 0, when 1). Data inputs that agree win over an unknown select. */
  Mux: 13,
  /** A multiplexer (clock, old, data) under Carter's rule for latches: only the refined rules see that both agree. */
  Hold: 14,
  /** A multiplexer under Carter's rule for reading an array: an unknown address gives X under all 2Z+3 rules. */
  Read: 15,
} as const;

export type Op = (typeof Op)[keyof typeof Op];

/** By `Op`. */
export const OP_NAMES: readonly string[] = Object.keys(Op).map((key) => (key === 'State' ? 'DFF' : key.toUpperCase()));

/** Sources get their values from the test, not from other nodes. */
export const isSource = (op: number): boolean => op <= Op.Unknown;

export const isInverting = (op: number): boolean => op === Op.Not || op === Op.Nand || op === Op.Nor || op === Op.Xnor;

/** The input value that decides a gate by itself, or -1. */
export function controllingValue(op: number): number {
  if (op === Op.And || op === Op.Nand) return 0;
  return op === Op.Or || op === Op.Nor ? 1 : -1;
}

export type XSourceKind =
  | 'undriven'
  | 'constant'
  | 'black-box'
  | 'floating'
  | 'contention'
  | 'tie-x'
  | 'marked'
  | 'race'
  | 'oscillation'
  | 'unkept';

/** How a cell is drawn. A `gate` has the shape of its one output's `Op`. */
export type CellSymbol = 'gate' | 'box' | 'flip-flop' | 'latch' | 'tristate' | 'bus' | 'memory' | 'black-box';
