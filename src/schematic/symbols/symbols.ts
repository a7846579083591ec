import type { Part, PartSymbol } from '../parts.ts';
import { closedBlock, join, port, tap } from './blocks.ts';
import { box, bus, gate, multiplexer, tristate } from './gates.ts';
import type { Glyph, Lettering } from './glyph.ts';
import { constant, inlet, input, nextState, output, state, stub, xSource } from './terminals.ts';

const GLYPHS: Record<PartSymbol, (part: Part, lettering: Lettering) => Glyph> = {
  buf: gate,
  not: gate,
  and: gate,
  nand: gate,
  or: gate,
  nor: gate,
  xor: gate,
  xnor: gate,
  mux: multiplexer,
  box,
  'flip-flop': box,
  latch: box,
  memory: box,
  'black-box': box,
  tristate,
  bus,
  'x-undriven': xSource,
  'x-constant': xSource,
  'x-black-box': xSource,
  'x-floating': xSource,
  'x-contention': xSource,
  'x-tie-x': xSource,
  'x-marked': xSource,
  'x-race': xSource,
  'x-oscillation': xSource,
  'x-unkept': xSource,
  zero: constant,
  one: constant,
  input,
  output,
  stub,
  inlet,
  block: closedBlock,
  'port-in': port,
  'port-out': port,
  tap,
  join,
  state,
  'next-state': nextState,
};

export const glyphOf = (part: Part, lettering: Lettering): Glyph => GLYPHS[part.symbol](part, lettering);
