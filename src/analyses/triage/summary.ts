// The sentences about a finished report that the command line and the page share.
import { advice, counted, listed } from '../../base/wording.ts';
import { bitOf, groupedNames, listedNames } from '../../circuit/buses.ts';
import { placeText } from '../../circuit/sources/wording.ts';
import {
  type Cause,
  type Hidden,
  isFailing,
  type Mismatch,
  type TriageReport,
  type Waiver,
  type Watched,
} from './report.ts';

const MOST_NAMES = 5;

/** What was watched, from when, and how the dump was read. */
export function extentOf({
  watched,
  frames,
  from,
  fromTime,
  to = frames,
  toTime,
  resetInput,
  scope,
  clock,
  compared,
  mismatch,
}: TriageReport): string {
  const start = `frame ${from.toLocaleString('en')}${fromTime ? ` (${fromTime})` : ''}`;
  const why = resetInput === undefined ? '' : `, where ${resetInput} ends the reset,`;
  const watching = `Watched ${counted(Object.keys(watched).length, 'net')} from ${start}${why} to frame ${to.toLocaleString('en')}${toTime ? ` (${toTime})` : ''}.`;
  if (scope === undefined) return watching;
  const agrees =
    compared && !mismatch
      ? ` It agrees with the netlist on ${compared > 1 ? 'all ' : ''}${counted(compared, 'net')} that it records.`
      : '';
  return `${watching} The dump's scope is ${scope || 'its top'}${clock ? `, and its clock ${clock}` : ''}.${agrees}`;
}

export function detailOf(
  { kind, file, line, nets, sources = [], spread, count, verdict, waived, newNets }: Cause,
  most = MOST_NAMES,
): string {
  const where = line ? `, ${placeText({ file, line }) ?? `line ${line}`}` : '';
  const reach = `Reaches ${listed(nets, most)}`;
  if (verdict === 'false') return `${counted(count ?? 0, 'X', "X's")}${where}. ${reach}.`;
  const what = `${kind[0].toUpperCase()}${kind.slice(1)} ${listed(sources, most - 2)}${where}`;
  const waiver = waived ? ` Waived: ${waived}` : newNets ? ` Its waiver does not cover ${listed(newNets, most)}.` : '';
  return `${what}. ${reach}${spread ? `, and spreads to ${counted(spread, 'flip-flop')}` : ''}.${waiver}`;
}

/** The mismatches that get a sentence of their own: those that fail, or else the first. */
export function shownMismatches({ mismatches = [], causes }: TriageReport): Mismatch[] {
  const failing = mismatches.filter(({ fails, waived }) => fails && !waived);
  return failing.length > 0 || causes.some(({ waived }) => waived) ? failing : mismatches.slice(0, 1);
}

/** The mismatches that do not fail, and why. */
export function harmlessOf({ mismatches = [] }: TriageReport): string | undefined {
  const reasons: readonly [string, (mismatch: Mismatch) => unknown][] = [
    ['some values of the unknowns give what it has on', ({ excuse }) => excuse === 'choice'],
    ["Verilog's rules for X give what it has on", ({ excuse }) => excuse === 'simulator'],
    ['its simulator was late to see the reset on', ({ excuse }) => excuse === 'missed-reset'],
    ['nothing watched depends on', ({ excuse, fails }) => !excuse && !fails],
    ['a waiver covers', ({ waived }) => waived],
  ];
  const parts = reasons.flatMap(([reason, holds]) => {
    const nets = mismatches.filter(holds).flatMap(({ nets }) => nets);
    return nets.length > 0 ? `${reason} ${listed(nets, 3)}` : [];
  });
  return parts.length > 0 ? `These differences of the dump do not count as a failure: ${parts.join('; ')}.` : undefined;
}

export function followersOf({ causes }: TriageReport): string | undefined {
  const followers = causes.filter(({ follows }) => follows);
  const names = listed(
    followers.map(({ name }) => name),
    MOST_NAMES,
  );
  return followers[0] && `Only while ${followers[0].follows} is unknown do further X's get out, from ${names}.`;
}

export function waivedOf({ causes }: TriageReport): string | undefined {
  const names = causes.filter(({ waived }) => waived).map(({ name }) => name);
  return names.length > 0 ? `Waived: ${listed(names, MOST_NAMES)}.` : undefined;
}

export const staleText = ({ cause, undecided, mismatch, reason }: Waiver): string =>
  `The waiver for ${cause ?? (undecided ? `the undecided ${undecided}` : `the mismatch on ${mismatch}`)} no longer matches anything. Its reason was: ${reason}`;

/** What left the design for the test bench, and what follows from that. Only a dump has a test bench. */
export function escapesOf({ escaped, watched, scope, causes, mismatches = [], partial }: TriageReport): string[] {
  if (scope === undefined || partial) return [];
  const verdicts = Object.entries(escaped);
  const kinds = [
    ['real', "real X's"],
    ['undecided', "undecided X's"],
    ['false', "false X's"],
  ].flatMap(([verdict, words]) => {
    const names = verdicts.filter(([, found]) => found.verdict === verdict).map(([name]) => name);
    return names.length > 0 ? `${words} on ${listedNames(names, 3)}` : [];
  });
  const lines = verdicts.some(([name, { verdict }]) => watched[name]?.verdict !== verdict)
    ? [`The test bench got ${kinds.join('; ')}.`]
    : [];
  if (
    Object.values(watched).some((found) => found.echo && isFailing(found)) &&
    !causes.some(({ verdict }) => verdict === 'real')
  )
    lines.push(
      `To settle it, ${advice('write initial values with --write-init FILE.v', 'save initial values')}, run the test bench again with them, and triage that dump.`,
    );
  else if (
    mismatches.some(({ kind }) => kind === 'two-state') &&
    verdicts.every(([, { verdict }]) => verdict === 'false')
  )
    lines.push('No output is a real X in these frames, so the test bench would have seen the same from every start.');
  return lines;
}

export function asideOf({ aside: { nets, flipFlops } }: TriageReport, most = MOST_NAMES): string | undefined {
  if (nets === 0) return undefined;
  const among = flipFlops.length > 0 ? `, such as ${listed(flipFlops, most)}` : '';
  return `Set aside: ${counted(nets, 'net')} whose X's reach nothing watched${among}.`;
}

/** What to reset. There is no advice for a run without X's. */
export function adviceOf(
  { resets, simulatorResets, resetsUndecided, summary, watched, partial }: TriageReport,
  engine = 'exact',
  most = 2 * MOST_NAMES,
): string[] {
  const registers = (names: readonly string[]): string =>
    `${listed(groupedNames(names), most)}${names.length > 1 ? ` (${counted(names.length, 'flip-flop')})` : ''}`;
  if (summary.real + summary.false + summary.undecided === 0) return [];
  // The search is not made where waivers cover everything, and may not have been reached in a part of a run.
  const nets = Object.values(watched);
  if (!resets && (partial || (nets.some(({ waived }) => waived) && !nets.some(isFailing)))) return [];
  const ranOut = 'The search for resets ran out of its budget.';
  if (!resets)
    return [
      resetsUndecided
        ? ranOut
        : 'No reset cures every watched X, for some come from inputs or X sources. Stop watching the nets that are X by design, and there may be one.',
    ];
  if (engine !== 'exact') return [`Three-valued simulation needs a reset on ${registers(resets)}.`];
  const none = nets.some(({ echo }) => echo)
    ? 'Only a run without the echo can tell whether the hardware needs a reset.'
    : 'The hardware needs no further reset.';
  const hardware = resets.length > 0 ? `The hardware needs a reset on ${registers(resets)}.` : none;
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
    const key = `${entry[1].verdict} ${entry[1].waived} ${bitOf(entry[0])?.bus ?? entry[0]}`;
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return [...groups.values()].map((group) => ({
    ...group[0][1],
    net: group[0][0],
    name: listed(groupedNames(group.map(([name]) => name)), 2),
  }));
}
