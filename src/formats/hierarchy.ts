import { InputError, type Problem, quoted, suggestion } from '../base/errors.ts';
import { advice, listed } from '../base/wording.ts';
import { LIMITS, pastLimit } from '../circuit/limits.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { CircuitSource } from './source.ts';
import { stemOf } from './text.ts';

/** What choosing a top needs to know of a module. */
export interface Outline {
  readonly name: string;
  readonly line?: number;
  /** How often it instantiates each type. */
  readonly uses: ReadonlyMap<string, number>;
  /** Its own statements. */
  readonly size: number;
  /** Higher for a likelier top: a test bench, which has no ports, is a poor one. */
  readonly rank: number;
}

export interface Hierarchy {
  readonly top: string;
  /** Every candidate, the likeliest first. */
  readonly tops: string[];
  /** The top and all below it. */
  readonly used: string[];
  readonly warnings: Problem[];
}

/** Chooses the top among `candidates`, and refuses a hierarchy that is past the limits before anything is flattened. */
export function chooseTop(
  source: CircuitSource,
  modules: ReadonlyMap<string, Outline>,
  candidates: readonly Outline[],
): Hierarchy {
  if (candidates.length === 0) throw new InputError('The file holds no module.', source.name, 1);
  const measures = new Map<string, { size: number; depth: number }>();
  const measure = ({ name, uses, size }: Outline, above: number): { size: number; depth: number } => {
    let known = measures.get(name);
    if (known) return known;
    // What meets this entry before it is replaced contains itself.
    measures.set(name, { size: 0, depth: Infinity });
    known = { size, depth: above > LIMITS.hierarchyDepth ? Infinity : 1 };
    for (const [type, count] of known.depth === 1 ? uses : []) {
      const module = modules.get(type);
      const below = module ? measure(module, above + 1) : { size: 0, depth: 0 };
      known = { size: known.size + count * below.size, depth: Math.max(known.depth, below.depth + 1) };
    }
    measures.set(name, known);
    return known;
  };
  const inner = new Set(candidates.filter(({ rank }) => rank > 0).flatMap(({ uses }) => [...uses.keys()]));
  const keys = (module: Outline): number[] => [
    module.rank,
    Number(!inner.has(module.name)),
    Number(module.name === stemOf(source.name)),
    measure(module, 0).size,
  ];
  const sorted = candidates
    .map((module) => ({ module, keys: keys(module) }))
    .sort((a, b) => b.keys.map((key, i) => key - a.keys[i]).find(Boolean) ?? 0)
    .map(({ module }) => module);
  const tops = sorted.map(({ name }) => name);
  const top = source.top ? modules.get(source.top) : sorted[0];
  if (!top)
    throw new InputError(
      `There is no module ${quoted(source.top ?? '')}.${suggestion(source.top ?? '', tops) || ` There are ${listed(tops)}.`}`,
      source.name,
    );
  measures.clear();
  const { size, depth } = measure(top, 0);
  if (depth > LIMITS.hierarchyDepth)
    throw new InputError(
      pastLimit('A module contains itself, or the hierarchy is deeper', LIMITS.hierarchyDepth, 'levels'),
      source.name,
      top.line,
    );
  if (size > LIMITS.gates)
    throw new InputError(pastLimit('Flattened, the circuit is larger', LIMITS.gates, 'gates'), source.name, top.line);
  const rivals = sorted
    .filter((module) => module !== top && module.rank === top.rank && !inner.has(module.name))
    .map(({ name }) => name);
  const reason = `${TOP_IS_GUESSED} ${quoted(top.name)}, but ${listed(rivals, 4)} could be too. ${advice('Choose with --top.', 'Choose under Open, Project.')}`;
  return {
    top: top.name,
    tops,
    used: [...measures.keys()],
    warnings: !source.top && rivals.length > 0 ? [{ reason, file: source.name }] : [],
  };
}

const TOP_IS_GUESSED = 'The top module is taken to be';
const MOST_OTHER_TOPS = 6;

/** The likeliest other modules, where the top one was only guessed. A dump may then show which was meant. */
export function otherTops({ name, tops = [], warnings }: Netlist): string[] {
  const isGuess = warnings.some(({ reason }) => reason.startsWith(TOP_IS_GUESSED));
  return isGuess ? tops.filter((top) => top !== name).slice(0, MOST_OTHER_TOPS) : [];
}
