import { counted, listed } from '../../base/wording.ts';
import { listedNames } from '../../circuit/buses.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import type { Glitch, NetHazard } from './hazards.ts';

/** What each value of a pattern is for. */
export const patternColumns = (netlist: Netlist): string[] => [
  ...namesOf(netlist, netlist.inputs),
  ...netlist.flipFlops.names,
];

export const patternText = (pattern: readonly number[]): string => pattern.map((value) => '01X'[value]).join('');

const MOST_KNOWN = 6;

export function describeHazard(netlist: Netlist, found: NetHazard): string {
  const name = netlist.names[found.net];
  if (found.verdict !== 'hazard')
    return found.verdict === 'free' ? `${name} is never a false X.` : `No hazard was found on ${name}, nor ruled out.`;
  const columns = patternColumns(netlist);
  const unknown = columns.filter((_, at) => found.pattern[at] === X);
  const known = columns.flatMap((column, at) => (found.pattern[at] < X ? `${column} = ${found.pattern[at]}` : []));
  const when = known.length > MOST_KNOWN ? 'On one pattern, ' : known.length > 0 ? `With ${listed(known)}, ` : '';
  if (unknown.length === 0) return `${when}${name} is ${found.value} whatever the X sources are, yet it shows X.`;
  const changes = `${listedNames(unknown)} ${unknown.length > 1 ? 'change' : 'changes'}`;
  return `${when}${name} should stay ${found.value} while ${changes}, but it may glitch.`;
}

export function describeHazards(all: readonly NetHazard[], noun = 'output'): string {
  const having = (wanted: NetHazard['verdict']): number => all.filter(({ verdict }) => verdict === wanted).length;
  const [hazards, undecided] = [having('hazard'), having('undecided')];
  const open = undecided > 0 ? ` ${counted(undecided, 'is', 'are')} undecided.` : '';
  if (hazards + undecided === 0) return `No ${noun} has a hazard.`;
  if (hazards === 0) return `No hazard was found.${open}`;
  if (all.length === 1) return `The ${noun} has a hazard.`;
  return `${hazards} of ${counted(all.length, noun)} ${hazards === 1 ? 'has' : 'have'} a hazard.${open}`;
}

export const GLITCH_WORDS: Readonly<Record<Glitch['kind'], string>> = {
  logic: 'a logic hazard, which other gates would cure',
  function: 'a function hazard, which no choice of gates can cure',
  undecided: 'a hazard whose kind the budget left open',
};
