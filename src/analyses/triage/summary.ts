// The sentences about a finished report that the command line and the page share.
import { counted, listed } from '../../base/wording.ts';
import { bitOf, groupedNames } from '../../circuit/buses.ts';
import { placeText } from '../../circuit/sources/wording.ts';
import type { Cause, Hidden, TriageReport, Watched } from './report.ts';

const MOST_NAMES = 5;

/** What was watched, from when, and how the dump was read. */
export function extentOf({
  watched,
  frames,
  from,
  fromTime,
  resetInput,
  scope,
  clock,
  compared,
  mismatch,
}: TriageReport): string {
  const start = `frame ${from.toLocaleString('en')}${fromTime ? ` (${fromTime})` : ''}`;
  const why = resetInput === undefined ? '' : `, where ${resetInput} ends the reset,`;
  const watching = `Watched ${counted(Object.keys(watched).length, 'net')} from ${start}${why} to frame ${frames.toLocaleString('en')}.`;
  if (scope === undefined) return watching;
  const agrees =
    compared && !mismatch
      ? ` It agrees with the netlist on ${compared > 1 ? 'all ' : ''}${counted(compared, 'net')} that it records.`
      : '';
  return `${watching} The dump's scope is ${scope || 'its top'}${clock ? `, and its clock ${clock}` : ''}.${agrees}`;
}

export function detailOf(
  { kind, file, line, nets, sources = [], spread, count, verdict }: Cause,
  most = MOST_NAMES,
): string {
  const where = line ? `, ${placeText({ file, line }) ?? `line ${line}`}` : '';
  const reach = `Reaches ${listed(nets, most)}`;
  if (verdict === 'false') return `${counted(count ?? 0, 'X', "X's")}${where}. ${reach}.`;
  const what = `${kind[0].toUpperCase()}${kind.slice(1)} ${listed(sources, most - 2)}${where}`;
  return `${what}. ${reach}${spread ? `, and spreads to ${counted(spread, 'flip-flop')}` : ''}.`;
}

export function asideOf({ aside: { nets, flipFlops } }: TriageReport, most = MOST_NAMES): string | undefined {
  if (nets === 0) return undefined;
  const among = flipFlops.length > 0 ? `, such as ${listed(flipFlops, most)}` : '';
  return `Set aside: ${counted(nets, 'net')} whose X's reach nothing watched${among}.`;
}

/** What to reset. There is no advice for a run without X's. */
export function adviceOf(
  { resets, simulatorResets, resetsUndecided, summary }: TriageReport,
  engine = 'exact',
  most = 2 * MOST_NAMES,
): string[] {
  const registers = (names: readonly string[]): string =>
    `${listed(groupedNames(names), most)}${names.length > 1 ? ` (${counted(names.length, 'flip-flop')})` : ''}`;
  if (summary.real + summary.false + summary.undecided === 0) return [];
  const ranOut = 'The search for resets ran out of its budget.';
  if (!resets)
    return [
      resetsUndecided
        ? ranOut
        : 'No reset cures every watched X, for some come from inputs or X sources. Stop watching the nets that are X by design, and there may be one.',
    ];
  if (engine !== 'exact') return [`Three-valued simulation needs a reset on ${registers(resets)}.`];
  const hardware =
    resets.length > 0 ? `The hardware needs a reset on ${registers(resets)}.` : 'The hardware needs no further reset.';
  if (!simulatorResets)
    return [
      hardware,
      resetsUndecided
        ? `For the simulator, t${ranOut.slice(1)}`
        : "No reset clears all the false X's from a simulator.",
    ];
  if (simulatorResets.length === 0) return [hardware];
  return [
    hardware,
    `To show no X, a simulator needs one ${resets.length > 0 ? 'besides ' : ''}on ${registers(simulatorResets)}.`,
  ];
}

/** The hidden X's, with the bits of a bus that have one story together. */
export function hiddenRows({ hidden = {} }: TriageReport): (Hidden & { name: string; net: string })[] {
  const groups = new Map<string, string[]>();
  for (const [net, { sentence }] of Object.entries(hidden))
    if (!groups.get(sentence)?.push(net)) groups.set(sentence, [net]);
  return [...groups.values()].map((nets) => ({
    ...hidden[nets[0]],
    net: nets[0],
    name: listed(groupedNames(nets), 3),
  }));
}

const ORDER = ['real', 'undecided', 'false', 'clean'];

/** The watched nets by bus and verdict, the gravest first, each row with its earliest frame. */
export function verdictRows({ watched }: TriageReport): (Watched & { name: string; net: string })[] {
  const groups = new Map<string, [string, Watched][]>();
  const entries = Object.entries(watched).sort(
    ([, a], [, b]) => ORDER.indexOf(a.verdict) - ORDER.indexOf(b.verdict) || (a.frame ?? 0) - (b.frame ?? 0),
  );
  for (const entry of entries) {
    const key = `${entry[1].verdict} ${bitOf(entry[0])?.bus ?? entry[0]}`;
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return [...groups.values()].map((group) => ({
    ...group[0][1],
    net: group[0][0],
    name: listed(groupedNames(group.map(([name]) => name)), 2),
  }));
}
