// Puts a survey's findings into names and sentences.
import { counted } from '../../base/wording.ts';
import { bitOf, busName, groupedNames, listedNames } from '../../circuit/buses.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Run, timeOf } from '../../circuit/run.ts';
import { type FileLine, placeOf, type SourceRecord, sourceName } from '../../circuit/sources/record.ts';
import { faultText } from '../../circuit/sources/wording.ts';
import type { FalseCause } from './causes/false.ts';
import type { RealCause } from './causes/real.ts';
import type { Cause, Moment, TriageReport, Watched } from './report.ts';

export const momentOf = (run: Run, frame: number): Moment => ({ frame: frame + 1, time: timeOf(run, frame) });

export const momentText = ({ frame, time }: Partial<Moment>): string => time ?? `frame ${frame?.toLocaleString('en')}`;

/** Such as `from 5 ns to 25 ns`, or `at 25 ns` for one frame. */
export function spanText(run: Run, first: number, last: number): string {
  const [since, until] = [first, last].map((frame) => momentText(momentOf(run, frame)));
  return first === last ? `${run.times ? 'at' : 'in'} ${since}` : `from ${since} to ${until}`;
}

/** A report names a file only where the design has several. */
const reported = (netlist: Netlist, { file, line }: FileLine): FileLine => ({
  file: netlist.origins || file !== netlist.file ? file : undefined,
  line,
});

/** One name for some bits of one bus. */
const nameOfBits = (names: readonly string[]): string => (names.length === 1 ? names[0] : busName(names[0]));

/** `firstReal` gives, by watched net, the first frame in which it is real. `open` are the inputs that nothing drives. */
export function describeReal(
  netlist: Netlist,
  run: Run,
  cause: RealCause,
  firstReal: ReadonlyMap<number, number | undefined>,
  open: readonly string[] = [],
): Cause {
  const sources = [...cause.sources].map((node) => sourceName(netlist, node));
  // A control line that this cause is the first to spoil says more than a bit of data that is often X anyway.
  const merit = ([net, frame]: [number, number]): number =>
    firstReal.get(net) === frame ? 2 + Number(!bitOf(netlist.names[net])) : 0;
  const [[net, frame]] = [...cause.nets].sort((a, b) => merit(b) - merit(a) || a[1] - b[1]);
  const origin = cause.origins.get(net) as SourceRecord;
  const kind = origin.kind === 'power-up' ? 'loop' : origin.kind;
  const known = { name: nameOfBits(sources), kind, ...momentOf(run, frame) };
  const isOpen = kind === 'input' && sources.every((name) => open.includes(name));
  const fault = isOpen ? `${known.name} is an input that the test bench leaves open` : faultText(origin, known.name);
  const because = cause.proved ? 'because' : 'probably because';
  return {
    verdict: 'real',
    ...known,
    ...reported(netlist, origin),
    net: netlist.names[net],
    nets: groupedNames(namesOf(netlist, [...cause.nets.keys()])),
    sentence: `${netlist.names[net]} is really unknown from ${momentText(known)}, ${because} ${fault}.`,
    sources: groupedNames(sources),
    spread: cause.spread.size,
    presumed: cause.proved ? undefined : true,
  };
}

export function describeFalse(netlist: Netlist, run: Run, { gates, keepers, nets, count }: FalseCause): Cause {
  const [[gate, made]] = gates;
  const [[net, frame]] = nets;
  const keeperNames = [...keepers].map((flipFlop) => sourceName(netlist, netlist.flipFlops.state[flipFlop]));
  const register = keepers.size > 0 ? nameOfBits(keeperNames) : undefined;
  const moment = momentOf(run, frame);
  const name = netlist.names[gate];
  const others = new Set(namesOf(netlist, [...gates.keys()])).size - 1;
  const where = `gate ${name}${others > 0 ? ` and ${counted(others, 'other')}` : ''}`;
  const when = made === frame ? '' : ` ${spanText(run, made, made)}`;
  const kept = register === undefined ? '' : `, and ${register} kept it`;
  return {
    verdict: 'false',
    name,
    kind: 'gate',
    ...moment,
    ...reported(netlist, placeOf(netlist, gate)),
    net: netlist.names[net],
    nets: groupedNames(namesOf(netlist, [...nets.keys()])),
    sentence: `${netlist.names[net]} is a false X from ${momentText(moment)}: it should have cancelled at ${where}${when}${kept}.`,
    register,
    count,
  };
}

const xs = (count: number, adjective = ''): string =>
  `${counted(count, `${adjective}X`, `${adjective}X's`)} ${count === 1 ? 'is' : 'are'}`;

type Facts = Omit<TriageReport, 'sentence' | 'passed'>;

/** Those of `nets` that pass `test`, the earliest first. */
const earliest = (nets: Facts['watched'], test: (found: Watched, name: string) => unknown): [string, Watched][] =>
  Object.entries(nets)
    .filter(([name, found]) => test(found, name))
    .sort((a, b) => (a[1].frame ?? 0) - (b[1].frame ?? 0));

const namesIn = (nets: readonly [string, Watched][]): string =>
  listedNames(
    nets.map(([name]) => name),
    3,
  );

/** What fails, if a watched net does. */
function failure({ watched, causes, summary, escaped, missing }: Facts): string | undefined {
  const [real] = earliest(watched, ({ verdict, waived }) => verdict === 'real' && !waived);
  const undecided = earliest(watched, ({ verdict, waived }) => verdict === 'undecided' && !waived);
  const others = summary.false > 0 ? ` ${xs(summary.false, 'other ')} false.` : '';
  const [first] = causes;
  if (real && first?.verdict === 'real' && !first.waived) return first.sentence + others;
  if (real) return `${real[0]} is really unknown from ${momentText(real[1])}.${others}`;
  if (undecided.length === 0) return undefined;
  const echoes = undecided.filter(([, { echo }]) => echo);
  const opening = (nets: typeof undecided): string => `An X on ${namesIn(nets)}, from ${momentText(nets[0][1])},`;
  if (echoes.length === 0) return `${opening(undecided)} was proved neither real nor false.${others}`;
  const leaving = earliest(escaped, ({ verdict }) => verdict === 'false');
  const where = leaving.length > 0 ? `the false X on ${namesIn(leaving)}` : 'a false X that left the design';
  const what = missing
    ? `from ${listedNames(missing, 3)}, which the dump lacks`
    : `from the test bench, and may be only its answer to ${where}`;
  return `${opening(echoes)} is undecided: it comes ${what}.`;
}

function success({ watched, causes, summary, from, fromTime, to, toTime, mismatches = [] }: Facts): string {
  const waived = causes.filter((cause) => cause.waived).length;
  const failing = mismatches.find(({ fails, waived }) => fails && !waived);
  const but = failing
    ? `, but the dump disagrees with the netlist, first on ${failing.net} at ${momentText(failing)}`
    : '';
  if (Object.values(watched).some((net) => net.waived))
    return `No watched X is new${waived > 0 ? `: waivers cover ${counted(waived, 'cause')}` : ''}${but}.`;
  if (summary.false > 0)
    return `No watched X is real: ${summary.false > 1 ? 'all ' : ''}${xs(summary.false)} false${but}. ${causes[0]?.sentence ?? ''}`.trim();
  const until = to === undefined ? 'on' : `to ${momentText({ frame: to, time: toTime })}`;
  return `No watched net is X from ${momentText({ frame: from, time: fromTime })} ${until}${but}.`;
}

/** A test bench that meets a real X goes one way, where the chip may make it go the other. */
function reservation({ watched, escaped }: Facts): string {
  const unseen = earliest(escaped, ({ verdict }, name) => verdict !== 'false' && !Object.hasOwn(watched, name));
  if (unseen.length === 0) return '';
  const kind = unseen.some(([, { verdict }]) => verdict === 'real') ? 'a real X' : 'an X that may be real';
  return ` But ${kind} leaves the design on ${namesIn(unseen)} from ${momentText(unseen[0][1])}, and the test bench may have taken it for a value.`;
}

/** `isRecorded` says that the inputs are a test bench's answers. */
export const headline = (facts: Facts, isRecorded: boolean): string =>
  failure(facts) ?? success(facts) + (isRecorded ? reservation(facts) : '');
