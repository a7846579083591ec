import { perNetlist } from '../../../circuit/netlist.ts';
import type { State } from '../store.ts';
import type { PageEngine } from '../types.ts';

/** Whether the `cubes` engine, which stands beside the ladder, has a block of logic to evaluate whole. */
export const hasBlocks = perNetlist(({ cells }) => cells.some(({ symbol, cover }) => symbol === 'box' || cover));

/** The engine that shows what the user's own simulator would. */
export const simulatorOf = ({ netlist }: State): PageEngine => (netlist?.rtl ? 'verilog' : 'ternary');

export function isLadderOpen(state: State): boolean {
  const { view, settings } = state.document;
  const { engine, compare } = settings;
  return view.ladder ?? (compare !== undefined || (engine !== 'exact' && engine !== simulatorOf(state)));
}

/** Each engine's name on screen, and what it does in a line. */
export const ENGINE_WORDS: Readonly<Record<PageEngine, readonly [name: string, method: string]>> = {
  verilog: ['Verilog', 'As in a simulator, an if on X takes its else, and one X spoils a whole sum.'],
  ternary: ['3-valued', 'Only 0, 1 and X, as in an ordinary simulator.'],
  simple: ['simple', 'Each unknown keeps its name as far as it travels alone.'],
  refined: ['refined', 'A name that meets itself or its inverse at a gate is resolved.'],
  rss: ['RSS', 'A mix of different unknowns gets a new name of its own.'],
  bdd: ['BDD', 'Wires carry whole functions of the unknowns, up to a limit in size.'],
  exact: ['exact', 'Every X is proved real or false.'],
  cubes: ['cubes', 'Each cell or cover is evaluated exactly, with only 0, 1 and X between them.'],
};
