import type { Glitch, NetHazard } from '../analyses/hazards/hazards.ts';
import { patternColumns, patternText } from '../analyses/hazards/wording.ts';
import { InputError, quoted } from '../base/errors.ts';
import { withBits } from '../circuit/buses.ts';
import { findNet, namesOf } from '../circuit/lookup.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Environment } from './common/environment.ts';
import { type BudgetOptions, type List, listOf, type Rules, text, texts, whole } from './common/options.ts';

export interface HazardsOptions extends BudgetOptions {
  /** These nets in place of the outputs. */
  readonly nets?: List;
  /** Two patterns, each with a value for every input and then for every flip-flop. They ask for `glitches` too. */
  readonly from?: string;
  readonly to?: string;
}

export const HAZARDS_RULES: Rules<HazardsOptions> = { nets: texts, from: text, to: text, budget: whole(0) };

export interface HazardReport {
  readonly verdict: NetHazard['verdict'];
  /** The fewest X's that make the net a false X. */
  readonly unknowns?: number;
  /** The budget ran out before a pattern with fewer was ruled out. */
  readonly maybeFewer?: boolean;
  readonly pattern?: string;
  /** What the net truly is under `pattern`. */
  readonly value?: number;
}

export interface HazardsResult {
  /** What each value of a pattern is for: the inputs, and then the flip-flops. */
  readonly columns: readonly string[];
  readonly outputs: Readonly<Record<string, HazardReport>>;
  /** Every net that may glitch between `from` and `to`. */
  readonly glitches?: Readonly<Record<string, Omit<Glitch, 'net'>>>;
}

export interface FoundHazards {
  readonly hazards: readonly NetHazard[];
  readonly glitches?: readonly Glitch[];
}

function readPattern(netlist: Netlist, given: string): number[] {
  const values = Array.from(given.replace(/\s/g, '').toUpperCase(), (value) => '01X'.indexOf(value));
  const { length } = patternColumns(netlist);
  if (values.length === length && !values.includes(-1)) return values;
  const what = netlist.flipFlops.names.length > 0 ? 'inputs and flip-flops' : 'inputs';
  throw new InputError(`Expected 0, 1 or X for each of the ${length} ${what}, but found ${quoted(given)}.`);
}

export async function findHazards(
  netlist: Netlist,
  { nets: list, from, to, budget }: HazardsOptions,
  { run }: Environment,
): Promise<FoundHazards> {
  if ((from === undefined) !== (to === undefined)) throw new InputError('Give both patterns: --from and --to.');
  const [before, after] = [from, to].flatMap((given) => (given === undefined ? [] : [readPattern(netlist, given)]));
  const named = withBits(listOf(list), namesOf(netlist, netlist.nets)).map((name) => findNet(netlist, name));
  const nets = named.length > 0 ? named : [...netlist.outputs];
  if (nets.length === 0) throw new InputError('The circuit has no outputs. Name the nets to check with --nets.');
  return {
    hazards: await run('hazards.hazards', netlist, { nets, budget }),
    glitches: before && (await run('hazards.glitches', netlist, { from: before, to: after })),
  };
}

export function hazardsResult(netlist: Netlist, { hazards, glitches }: FoundHazards): HazardsResult {
  const { names } = netlist;
  const reports = hazards.map(({ net, ...found }): [string, HazardReport] => [
    names[net],
    found.verdict === 'hazard' ? { ...found, pattern: patternText(found.pattern) } : found,
  ]);
  return {
    columns: patternColumns(netlist),
    outputs: Object.fromEntries(reports),
    glitches: glitches && Object.fromEntries(glitches.map(({ net, ...glitch }) => [names[net], glitch])),
  };
}

export const runHazards = async (
  netlist: Netlist,
  options: HazardsOptions,
  environment: Environment,
): Promise<HazardsResult> => hazardsResult(netlist, await findHazards(netlist, options, environment));
