/** What the mentions of names.ts mean: renaming them all, listing those that dangle, and forgetting one. */
import type * as v from 'valibot';
import { netsMatching } from '../circuit/groups.ts';
import { flipFlopNamer, namesOf, netsByName } from '../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../circuit/netlist.ts';
import { isOutside } from '../circuit/outside.ts';
import { type Document, documentSchema } from './document.ts';
import { withoutExpected } from './expected.ts';
import { type MentionKind, mapMentions } from './names.ts';
import { type Stimulus, withoutColumn } from './stimulus.ts';

/** What one name within a mention stands for. A `group` is a bus, a stretch or a wildcard in a list of nets. */
export type NameKind =
  | Extract<MentionKind, 'net' | 'driver' | 'input column' | 'state column' | 'input' | 'flip-flop' | 'row' | 'block'>
  | 'group';

/** Gives a name's new spelling. For a group that may be several names, with commas between them. */
export type Renaming = (name: string, kind: NameKind) => string;

type Spelling = (text: string, rename: Renaming) => string;

/** Renames the second of a pattern's three groups. */
const within =
  (pattern: RegExp, kind: NameKind): Spelling =>
  (text, rename) =>
    text.replace(pattern, (_, before: string, name: string, after: string) => before + rename(name, kind) + after);

const listOf =
  (separator: RegExp, item: Spelling): Spelling =>
  (text, rename) =>
    text
      .split(separator)
      .map((part, at) => (at % 2 === 0 ? item(part, rename) : part))
      .join('');

const FAULT = /^(.+?)(?:->(.+?)(#\d+)?)?(\/[01])$/s;

const fault: Spelling = (text, rename) =>
  text.replace(FAULT, (_, net: string, reader: string | undefined, pin: string | undefined, value: string) => {
    const into = reader === undefined ? '' : `->${reader === '(out)' ? reader : rename(reader, 'driver')}${pin ?? ''}`;
    return rename(net, reader === '(out)' ? 'net' : 'driver') + into + value;
  });

const assignment = within(/^(\s*[!~]?\s*)(\S.*?)(\s*(?:==?\s*\w+\s*)?)$/s, 'net');

const watch: Spelling = (text, rename) =>
  text.replace(/^(\s*)(\S.*?)(?:(\s+if\s+)(.*?))?(\s*)$/s, (_, before, group, word = '', condition = '', after) => {
    const when = word + listOf(/(&&?)/, assignment)(condition, rename);
    const groups = group === 'outputs' ? [group] : rename(group, 'group').split(', ');
    return before + groups.map((name) => name + when).join(', ') + after;
  });

const codePorts = listOf(/([,;])/, within(/^(\s*)(\S.*?)(\s*)$/s, 'net'));

const SPELLINGS: Readonly<Record<Exclude<MentionKind, NameKind>, Spelling>> = {
  fault,
  unknown: (text, rename) => within(/^(\d+:)(.+)()$/s, text.startsWith('0:') ? 'flip-flop' : 'driver')(text, rename),
  place: (text, rename) => within(/^(\w+ )(.+)()$/s, text.startsWith('out ') ? 'net' : 'driver')(text, rename),
  watches: listOf(/(,)/, watch),
  values: listOf(/([,;])/, assignment),
  code: (text, rename) => text.replace(/(?<=:).*/s, (ports) => codePorts(ports, rename)),
  subject: (text, rename) => (FAULT.test(text) ? fault(text, rename) : rename(text, 'net')),
  prose: within(/(`)([^`]+)(`)/g, 'row'),
};

const spelt = (text: string, kind: MentionKind, rename: Renaming): string =>
  kind in SPELLINGS ? SPELLINGS[kind as keyof typeof SPELLINGS](text, rename) : rename(text, kind as NameKind);

/** Any stored value, such as a lesson's step, with all its mentions renamed. */
export const withNames = <T>(schema: v.GenericSchema<unknown, T>, value: T, rename: Renaming): T =>
  mapMentions(schema, value, (text, { kind }) => spelt(text, kind, rename));

/** A column that was left over from another net must not be taken for the one that now has its name. */
function apart(old: readonly string[], renamed: string[]): string[] {
  const taken = new Set(renamed.filter((name, at) => name !== old[at]));
  const isLeftOver = (name: string, at: number): boolean => name === old[at] && taken.has(name);
  return renamed.some(isLeftOver)
    ? renamed.map((name, at) => (isLeftOver(name, at) ? `${name} (old)` : name))
    : renamed;
}

export function renamedDocument(document: Document, rename: Renaming): Document {
  const renamed = withNames(documentSchema, document, rename);
  const [old, now] = [document.stimulus, renamed.stimulus];
  if (old === now) return renamed;
  const stimulus = { ...now, inputs: apart(old.inputs, now.inputs), flipFlops: apart(old.flipFlops, now.flipFlops) };
  return { ...renamed, stimulus };
}

/** Both ways of a change of names. */
export interface Renamings {
  readonly forward: Renaming;
  readonly back: Renaming;
}

const outputNames = perNetlist((netlist) => new Set(namesOf(netlist, netlist.outputs)));

function renaming(from: Netlist, to: Netlist, follow: (name: string) => string): Renaming {
  const one = (name: string): string =>
    outputNames(from).has(name) && outputNames(to).has(name) ? name : follow(name);
  return (name, kind) => {
    if (kind === 'block') return follow(`${name}.`).slice(0, -1);
    if (kind === 'net' || kind === 'row') return one(name);
    if (kind !== 'group') return follow(name);
    // A bus or a wildcard that would now stand for other nets is spelt out.
    const wanted = namesOf(from, netsMatching(from, name)).map(one);
    const found = new Set(namesOf(to, netsMatching(to, one(name))));
    const isSame = wanted.length === found.size && wanted.every((net) => found.has(net));
    return isSame || wanted.length === 0 ? one(name) : wanted.join(', ');
  };
}

/** The renamings of an edit that makes `after` of `before`. `follow` gives the new name of a net, or of a block's path with its dot. */
export function renamingsOf(before: Netlist, after: Netlist, follow: (name: string) => string): Renamings {
  const nets = namesOf(before, before.nets);
  const paths = nets.flatMap((name) => Array.from(name.matchAll(/[.[]/g), ({ index }) => name.slice(0, index)));
  const names = [...nets, ...paths, ...paths.map((path) => `${path}.`)];
  const former = new Map(names.filter((name) => follow(name) !== name).map((name) => [follow(name), name]));
  return {
    forward: renaming(before, after, follow),
    back: renaming(after, before, (name) => former.get(name) ?? name),
  };
}

/** A name that the circuit lacks, and where it is mentioned. */
export interface Dangling {
  readonly name: string;
  readonly places: readonly string[];
}

const inputNames = perNetlist((netlist) => new Set(namesOf(netlist, netlist.inputs)));
/** A recorded run has columns for these too. */
const outsideNames = perNetlist(
  (netlist) =>
    new Set(netlist.xSources.filter((source) => isOutside(netlist, source)).map(({ node }) => netlist.names[node])),
);
const flipFlopNames = perNetlist(({ flipFlops }) => new Set(flipFlops.names));

const memoryNames = perNetlist(({ cells }) => new Set(cells.map(({ symbol, name }) => symbol === 'memory' && name)));

/** Whether a name is that of a word which the netlist need not keep, or stands for all the words of a memory. */
const isOfLargeMemory = (netlist: Netlist, name: string): boolean =>
  memoryNames(netlist).has(name.replace(netlist.memories ? /\[[^[\]]+\]\[\d+\]$/ : /\[\*\d?\]$/, ''));

/** Whether the circuit has what a name stands for. */
export function hasName(netlist: Netlist, name: string, kind: NameKind): boolean {
  if (kind === 'input' || kind === 'input column')
    return (
      inputNames(netlist).has(name) ||
      netlist.clocks.includes(name) ||
      (kind !== 'input' && outsideNames(netlist).has(name))
    );
  if (kind === 'flip-flop' || kind === 'state column')
    return (
      flipFlopNames(netlist).has(flipFlopNamer(netlist)(name)) ||
      isOfLargeMemory(netlist, name) ||
      (kind === 'flip-flop' && isNet(netlist, name))
    );
  return isNet(netlist, name) || ((kind === 'group' || kind === 'row') && netsMatching(netlist, name).length > 0);
}

const isNet = (netlist: Netlist, name: string): boolean => netsByName(netlist).has(name);

/** The names in any stored value that the circuit lacks. `counts` can pass over some kinds. */
export function danglingIn<T>(
  schema: v.GenericSchema<unknown, T>,
  value: T,
  netlist: Netlist,
  counts: (kind: NameKind) => boolean = () => true,
): Dangling[] {
  const found = new Map<string, Set<string>>();
  mapMentions(schema, value, (text, { kind, place }) => {
    if (place !== undefined)
      spelt(text, kind, (name, nameKind) => {
        if (counts(nameKind) && !hasName(netlist, name, nameKind))
          found.set(name, (found.get(name) ?? new Set()).add(place));
        return name;
      });
    return text;
  });
  return Array.from(found, ([name, places]) => ({ name, places: [...places] }));
}

/** A column without its net matters only where another net lacks a column, and so may be the same under a new name. */
function wantedColumns(netlist: Netlist, { inputs, flipFlops }: Stimulus): (kind: NameKind) => boolean {
  const lacks = (wanted: ReadonlySet<string>, given: readonly string[]): boolean =>
    new Set(given.filter((name) => wanted.has(name))).size < wanted.size;
  const lacksInput = lacks(inputNames(netlist), inputs);
  const lacksState = lacks(flipFlopNames(netlist), flipFlops.map(flipFlopNamer(netlist)));
  return (kind) => (kind === 'input column' ? lacksInput : kind !== 'state column' || lacksState);
}

export const danglingInDocument = (document: Document, netlist: Netlist): Dangling[] =>
  danglingIn(documentSchema, document, netlist, wantedColumns(netlist, document.stimulus));

/** The names that are chosen in a panel's lists, such as its scan flip-flops, and that the circuit lacks. */
export function danglingChoices(panels: Document['panels'], panel: string, netlist: Netlist): string[] {
  const lists = Object.entries(panels[panel] ?? {}).filter(([, value]) => Array.isArray(value));
  const chosen = { panels: { [panel]: Object.fromEntries(lists) } } as Document;
  return danglingIn(documentSchema, chosen, netlist).map(({ name }) => name);
}

/** The document without its mentions of a name that the circuit lacks. */
export function withoutName(document: Document, lost: string): Document {
  const says = (text: string, kind: MentionKind): boolean =>
    spelt(text, kind, (name) => (name === lost ? '' : name)) !== text;
  const { stimulus } = document;
  const rest = mapMentions(documentSchema, document, (text, { kind, place }) => {
    if (place === undefined || !says(text, kind)) return text;
    if (kind !== 'watches' && kind !== 'values') return undefined;
    const others = text.split(',').filter((item) => !says(item, kind));
    return others.join(',').trim();
  });
  const sequences = stimulus.sequences.map((one) => ({ ...one, expected: withoutExpected(one.expected, lost) }));
  return { ...rest, stimulus: withoutColumn({ ...stimulus, sequences }, lost) };
}
