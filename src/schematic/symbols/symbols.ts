import type { Part, PartSymbol } from '../parts.ts';
import { block, bus, gate, multiplexer, tristate } from './gates.ts';
import type { Glyph, Lettering } from './glyph.ts';
import { constant, input, nextState, output, state, stub, xSource } from './terminals.ts';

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
  box: block,
  'flip-flop': block,
  latch: block,
  memory: block,
  'black-box': block,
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
  zero: constant,
  one: constant,
  input,
  output,
  stub,
  state,
  'next-state': nextState,
};

export const glyphOf = (part: Part, lettering: Lettering): Glyph => GLYPHS[part.symbol](part, lettering);
