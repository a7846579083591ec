import { InputError, quoted, suggestion } from '../../base/errors.ts';
import type { NamedValue } from '../../circuit/assertions.ts';
import { fanoutCone } from '../../circuit/graph.ts';
import { flipFlopOfNode, namesOf, netsByName, positionsOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { type SourceRecord, sourceAt } from '../../circuit/sources/record.ts';
import { type BoundTest, bindTest, type Test, type Unknown, unknownOfEntry } from '../../circuit/test.ts';
import { startingState } from '../../circuit/written.ts';
import { assertedOccasions, isAlways, type ObservationPoint, type Occasions, pointsOf } from './points.ts';

/** An input or a flip-flop that holds one value in every checked frame. */
export type Constraint = NamedValue;

/** What the user says about the circuit's surroundings. */
export interface Conditions {
  /** Indices of flip-flops. */
  readonly scan?: readonly number[];
  /** The initial state, and the set-up frames that run before checking starts. */
  readonly setUp?: Test;
  /** The set-up frames, from 0, in which an X on an input stands for any known value. */
  readonly anyKnown?: readonly number[];
  /** The points, as triage's watches. By default they are the outputs and what the design asserts. */
  readonly watch?: readonly string[];
  readonly constraints?: readonly Constraint[];
  /** Names of X sources that take any known value instead. */
  readonly waived?: readonly string[];
}

export const conditionsIn = ({ scan, setUp, anyKnown, watch, constraints, waived }: Conditions): Conditions => ({
  scan,
  setUp,
  anyKnown,
  watch,
  constraints,
  waived,
});

export interface Source {
  readonly name: string;
  /** As results have it: a latch is `state` too, power-up a `race`, and a marked input an `input`. */
  readonly kind: Unknown['kind'] | 'memory';
  /** Of its first node. */
  readonly record: SourceRecord;
  /** Where its unknowns enter. */
  readonly nodes: number[];
  readonly waived: boolean;
}

/** Conditions checked against a netlist. */
export interface XProblem {
  readonly netlist: Netlist;
  readonly setUp: BoundTest;
  readonly points: readonly ObservationPoint[];
  readonly sources: readonly Source[];
  /** By unknown of the set-up, its index in `sources`, or -1 if it takes known values. */
  readonly sourceOfUnknown: readonly number[];
  /** The nodes that get a new value in each checked frame: inputs, X sources, and scanned or tied flip-flops. */
  readonly pins: readonly number[];
  /** By pin, its index in `sources`, or -1 if it takes known values. */
  readonly sourceOfPin: readonly number[];
  /** By input, when the design assumes it to be known. At other times it is a source. */
  readonly promises: ReadonlyMap<number, Occasions>;
  /** The constant of each constrained pin, by node. */
  readonly tied: ReadonlyMap<number, number>;
  /** Whether a flip-flop carries its value from one checked frame to the next. */
  readonly keepsState: (flipFlop: number) => boolean;
}

export function problemFor(netlist: Netlist, conditions: Conditions): XProblem {
  const { flipFlops, inputs, xSources } = netlist;
  const { scan = [], setUp: given = { frames: [], names: [] }, constraints = [], waived = [] } = conditions;
  const tied = tiesOf(netlist, constraints);
  const isPin = new Uint8Array(flipFlops.state.map((node) => Number(tied.has(node))));
  for (const flipFlop of scan) isPin[flipFlop] = 1;
  // Without set-up frames nothing ever reads the initial value of a scanned or tied flip-flop.
  const init = Int32Array.from(startingState(netlist, given.init), (entry, i) =>
    isPin[i] && !given.frames[0] ? 0 : entry,
  );
  const setUp = bindTest(netlist, { ...given, init });

  const sources: Source[] = [];
  const byName = new Map<string, number>();
  const waivedNames = new Set(waived);
  // All bits of a memory are one source, and so are the ways in which one bus can be unknown.
  const sourceOf = ({ node }: Pick<Unknown, 'node'>): number => {
    const record = sourceAt(netlist, node);
    const name = record.memory ?? record.name;
    if (!byName.has(name)) {
      byName.set(name, sources.length);
      sources.push({ name, kind: reportedKind(netlist, record), record, nodes: [], waived: waivedNames.has(name) });
    }
    return byName.get(name) as number;
  };
  const sourceOfNode = new Map(xSources.map((xSource) => [xSource.node, sourceOf(xSource)]));
  const promises = assertedOccasions(netlist, 'assume');
  for (const [node, when] of promises)
    if (tied.has(node)) promises.delete(node);
    else if (!isAlways(when)) sourceOfNode.set(node, sourceOf({ node }));
  for (const [node, source] of sourceOfNode) sources[source].nodes.push(node);
  const sourceOfUnknown = setUp.unknowns.map((unknown) =>
    unknown.kind === 'input' && conditions.anyKnown?.includes(unknown.frame) ? -1 : sourceOf(unknown),
  );
  const noteEntries = (entries: Int32Array, nodes: Int32Array): void => {
    for (const [i, node] of nodes.entries())
      if (entries[i] > 1) sources[sourceOfUnknown[unknownOfEntry(entries[i])]]?.nodes.push(node);
  };
  noteEntries(setUp.init, flipFlops.state);
  for (const entries of setUp.frames) noteEntries(entries, inputs);
  positionsOf(waived, [...byName.keys()], 'X source');

  const pins = [...new Set([...inputs, ...sourceOfNode.keys(), ...flipFlops.state.filter((_, i) => isPin[i])])];
  return {
    netlist,
    setUp,
    points: pointsOf(netlist, scan, conditions.watch),
    sources,
    sourceOfUnknown,
    pins,
    sourceOfPin: pins.map((node) => sourceOfNode.get(node) ?? -1),
    promises,
    tied,
    keepsState: (flipFlop) => !isPin[flipFlop],
  };
}

/** The indices of the sources that are not waived. */
export const liveSources = ({ sources }: XProblem): number[] =>
  [...sources.keys()].filter((source) => !sources[source].waived);

/** Dehbashi et al., section V, step 1: by node, 1 where `sources` have a path that passes no scan flip-flop. */
export function reachOf(
  { netlist, setUp, sources: all, keepsState }: XProblem,
  sources: readonly number[],
): Uint8Array {
  const roots = sources.flatMap((source) => all[source].nodes);
  const flipFlopOf = flipFlopOfNode(netlist);
  const carries = (node: number): boolean => netlist.op[node] === Op.State && keepsState(flipFlopOf[node]);
  const afterSetUp = setUp.frames.length > 0 ? fanoutCone(netlist, roots, () => true).filter(carries) : [];
  const reached = new Uint8Array(netlist.size);
  for (const node of fanoutCone(netlist, [...roots, ...afterSetUp], keepsState)) reached[node] = 1;
  return reached;
}

function reportedKind({ inputs }: Netlist, { kind, node }: SourceRecord): Source['kind'] {
  if (kind === 'flip-flop' || kind === 'latch') return 'state';
  if (kind === 'power-up') return 'race';
  return kind === 'marked' && inputs.includes(node) ? 'input' : kind;
}

/** Constraints force values and assume nothing, so some run always meets them and no pass is vacuous. */
function tiesOf(netlist: Netlist, constraints: readonly Constraint[]): Map<number, number> {
  const tied = new Map<number, number>();
  if (constraints.length === 0) return tied;
  const { inputs, flipFlops } = netlist;
  const nodes = new Map([
    ...flipFlops.names.map((name, i) => [name, flipFlops.state[i]] as const),
    ...namesOf(netlist, inputs).map((name, i) => [name, inputs[i]] as const),
  ]);
  for (const { name, value } of constraints) {
    const node = nodes.get(name);
    const fail = (reason: string): InputError => new InputError(`Cannot tie ${quoted(name)} to ${value}: ${reason}`);
    if (netlist.clocks.includes(name)) throw fail('it is a clock, which ticks once in every frame.');
    if (node === undefined && netsByName(netlist).has(name)) throw fail('it is neither an input nor a flip-flop.');
    if (node === undefined) throw fail(`there is no such net.${suggestion(name, [...nodes.keys()])}`);
    if (netlist.op[node] === Op.Unknown) throw fail('it is also made an X source.');
    if (tied.get(node) === 1 - value) throw fail(`another constraint ties it to ${1 - value}.`);
    tied.set(node, value);
  }
  return tied;
}

/** Reads `name=0` or `name=1`. */
export function readConstraint(text: string): Constraint {
  const match = /^(.+)=\s*([01])$/s.exec(text.trim());
  if (!match) throw new InputError(`Expected a name and a value, such as "reset=0", but found ${quoted(text)}.`);
  return { name: match[1].trim(), value: Number(match[2]) };
}
