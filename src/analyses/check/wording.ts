import { counted, listed } from '../../base/wording.ts';
import { bitOf, groupedNames } from '../../circuit/buses.ts';
import { flipFlopOfNode } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Unknown } from '../../circuit/test.ts';
import type { Condition } from './conditions.ts';
import type { CheckSummary, Miss, Outcome } from './outcomes.ts';

export function describeSummary({ rows, passed, failed, unknown }: CheckSummary): string {
  if (rows === 0) return 'No row expects anything, so nothing was checked.';
  if (passed === rows) return rows === 1 ? 'The one row passes.' : `All ${counted(rows, 'row')} pass.`;
  if (rows > 1 && failed === rows) return `All ${counted(rows, 'row')} fail.`;
  if (rows > 1 && unknown === rows) return `All ${counted(rows, 'row')} depend on an X.`;
  const clause = (count: number, verb: string, singular: string): string[] =>
    count > 0 ? [`${count.toLocaleString('en')} ${count === 1 ? singular : verb}`] : [];
  const clauses = [
    ...clause(passed, 'pass', 'passes'),
    ...clause(failed, 'fail', 'fails'),
    ...clause(unknown, 'depend on an X', 'depends on an X'),
  ];
  return `Of ${counted(rows, 'row')}, ${listed(clauses)}.`;
}

const busOf = (name: string): string => bitOf(name)?.bus ?? name;

/** `values` are all that the row expects of `nets`, so that a bus with one wrong bit is shown whole. */
export function describeMisses(
  { names }: Netlist,
  outcome: Outcome,
  misses: readonly Miss[],
  nets: readonly number[],
  values: string,
  engine: string,
): string {
  const those = (found: string): string[] =>
    groupedNames(misses.filter((miss) => miss.found === found).map(({ net }) => names[net]));
  if (outcome === 'unknown') {
    if (those('Z').length > 0) return `cannot be relied on, because nothing drives ${listed(those('Z'))}`;
    if (those('X').length > 0) return `passes only if the X on ${listed(those('X'))} happens to be right`;
    if (engine !== 'exact') return `meets an X on ${listed(those('?'))}, which the ${engine} engine does not resolve`;
    return `is undecided, because the budget ran out on ${listed(those('?'))}`;
  }
  const found = new Map(misses.map((miss) => [miss.net, miss.found]));
  const clauses = [
    ...new Set(misses.filter((miss) => !'X?'.includes(miss.found)).map(({ net }) => busOf(names[net]))),
  ].map((bus) => {
    const columns = [...nets.keys()].filter((at) => busOf(names[nets[at]]) === bus);
    const [actual, wanted] = [columns.map((at) => found.get(nets[at]) ?? values[at]), columns.map((at) => values[at])];
    const name = listed(groupedNames(columns.map((at) => names[nets[at]])));
    return `${name} is ${actual.includes('driven') ? 'driven' : actual.join('')}, not ${wanted.join('')}`;
  });
  return `fails: ${clauses.length > 6 ? listed(clauses, 6, '; ') : clauses.join('; ')}`;
}

/** The user's name for the flip-flop that an unknown starts in, if it does. */
const flipFlopName = (netlist: Netlist, { kind, node, name }: Unknown): string | undefined =>
  kind === 'state' && name === undefined ? netlist.flipFlops.names[flipFlopOfNode(netlist)[node]] : undefined;

/** Tables come in either base, so a number that they spell differently is given in both. */
const numberText = (value: bigint): string =>
  value < 10n ? `${value}` : `0x${value.toString(16).toUpperCase().padStart(2, '0')} (decimal ${value})`;

/** Clauses such as "count happens to start at 5". A register whose every bit is needed has one value. */
function startClauses(netlist: Netlist, needed: Condition['needed']): string[] {
  const bits = new Map(needed.map(({ unknown, value }) => [flipFlopName(netlist, unknown), value]));
  const wanted = new Set([...bits.keys()].map((name) => name && busOf(name)));
  const registers = new Map<string, string[]>();
  for (const name of netlist.flipFlops.names)
    if (wanted.has(busOf(name))) registers.set(busOf(name), [...(registers.get(busOf(name)) ?? []), name]);
  const byValue = new Map<bigint, string[]>();
  const add = (value: bigint, name: string): unknown => byValue.set(value, [...(byValue.get(value) ?? []), name]);
  for (const [register, members] of registers) {
    const known = members.filter((name) => bits.has(name));
    const indices = members.map((name) => bitOf(name)?.index ?? 0);
    const weight = (name: string, at: number): bigint =>
      BigInt(bits.get(name) ?? 0) << BigInt(indices[at] - Math.min(...indices));
    if (known.length < members.length || members.length === 1)
      for (const name of known) add(BigInt(bits.get(name) ?? 0), name);
    else
      add(
        members.reduce((value, name, at) => value | weight(name, at), 0n),
        register,
      );
  }
  return [...byValue].map(([value, members]) => {
    const names = groupedNames(members);
    return `${listed(names)} ${names.length > 1 ? 'happen' : 'happens'} to start at ${numberText(value)}`;
  });
}

export function describeCondition(netlist: Netlist, { canPass, needed, involved }: Condition): string {
  if (!canPass) return 'meets real X’s, and no values of the unknowns give all that it expects';
  const others = needed.flatMap(({ unknown: { name, kind, node, frame }, value }) => {
    if (name !== undefined) return `the unknown ${name} happens to be ${value}`;
    const when = netlist.flipFlops.state.length > 0 ? ` in frame ${frame + 1}` : '';
    return kind === 'input' ? `the X on ${netlist.names[node]}${when} happens to be ${value}` : [];
  });
  const clauses = [...startClauses(netlist, needed), ...others];
  if (clauses.length > 0) return `passes only if ${listed(clauses, 4)}`;
  const names = groupedNames(
    new Set(involved.map((one) => one.name ?? flipFlopName(netlist, one) ?? netlist.names[one.node])),
  );
  return involved.every(({ kind }) => kind === 'state')
    ? `passes only if ${listed(names)} ${names.length > 1 ? 'happen' : 'happens'} to start right`
    : `passes only if the X from ${listed(names)} happens to be right`;
}
