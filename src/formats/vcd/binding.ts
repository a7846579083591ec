// Which of a dump's variables are which of the netlist's nets.

import { InputError, quoted, suggestion } from '../../base/errors.ts';
import { listed } from '../../base/wording.ts';
import { busesOf, groupedNames, listedNames } from '../../circuit/buses.ts';
import { namesOf, netsByName } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { asWritten } from '../../circuit/written.ts';
import type { DumpScope, Header, Variable } from './header.ts';

/** One bit of a variable, counted from the left. */
export interface DumpBit {
  readonly variable: Variable;
  readonly position: number;
}

/** Bits by the names that the netlist would give them. */
export type DumpBits = Map<string, DumpBit>;

/** What a dump leaves open, and the option that settles it. */
export interface Doubt {
  readonly reason: string;
  readonly option: 'scope' | 'clock' | 'clocks' | 'top';
  readonly candidates: readonly string[];
}

/** The command line prints its advice, and the page offers the candidates instead. */
export class DoubtError extends InputError {
  constructor(
    readonly doubt: Doubt,
    advice: string,
    file: string,
  ) {
    super(`${doubt.reason} ${advice}`, file);
  }
}

/** The dump is not of this circuit, or lacks some of its inputs. */
export class MisfitError extends InputError {}

const declaredRanges = perNetlist(
  (netlist) => new Map(busesOf(netlist).map(({ name, left, right }) => [name, [left, right]])),
);

function addBits(bits: DumpBits, netlist: Netlist, prefix: string, variable: Variable): void {
  const { width, range } = variable;
  const name = prefix + variable.name;
  const declared = declaredRanges(netlist).get(name);
  const [left, right] =
    range ?? (declared && Math.abs(declared[0] - declared[1]) + 1 === width ? declared : [width - 1, 0]);
  const add = (key: string, position: number): unknown => bits.has(key) || bits.set(key, { variable, position });
  for (let position = 0; position < width; position++)
    add(`${name}[${left > right ? left - position : left + position}]`, position);
  if (width === 1 && !range) bits.set(name, { variable, position: 0 });
  else if (width === 1 && left === 0) add(name, 0);
}

function ownBits(netlist: Netlist, scope: DumpScope): DumpBits {
  const bits: DumpBits = new Map();
  for (const variable of scope.variables) addBits(bits, netlist, '', variable);
  return bits;
}

/** The bits of `top`, and those of the scopes inside it under their paths. */
export function bitsUnder(netlist: Netlist, top: DumpScope): DumpBits {
  const bits: DumpBits = new Map();
  const pending = [{ scope: top, prefix: '' }];
  for (const { scope, prefix } of pending) {
    for (const variable of scope.variables) addBits(bits, netlist, prefix, variable);
    for (const child of scope.children.values()) pending.push({ scope: child, prefix: `${prefix}${child.name}.` });
  }
  return bits;
}

function isInside(inner: DumpScope, outer: DumpScope): boolean {
  for (let scope = inner.parent; scope; scope = scope.parent) if (scope === outer) return true;
  return false;
}

const pathsOf = (scopes: readonly DumpScope[]): string => listed(scopes.map(({ path }) => quoted(path)));

function scopeCalled({ scopes }: Header, given: string, file: string): DumpScope {
  const wanted = given.replaceAll('/', '.').replace(/^\./, '');
  const whole = scopes.find(({ path }) => path === given || path === wanted);
  const found = whole ? [whole] : scopes.filter(({ path }) => path.endsWith(`.${wanted}`));
  if (found.length > 1) throw new InputError(`${quoted(given)} may be ${pathsOf(found)}. Give the whole path.`, file);
  if (found.length === 1) return found[0];
  const paths = scopes.slice(1).map(({ path }) => path);
  const hint = suggestion(given, paths) || ` It has ${pathsOf(scopes.slice(1))}.`;
  throw new InputError(`The dump has no scope ${quoted(given)}.${hint}`, file);
}

/** The scope that is the design: the one that is given, or else the one with all its inputs and most of its other nets. */
export function findScope(header: Header, netlist: Netlist, file: string, given?: string): DumpScope {
  const inputs = namesOf(netlist, netlist.inputs);
  const outputs = namesOf(netlist, netlist.outputs);
  const nets = netsByName(netlist);
  const scopes = given === undefined ? header.scopes : [scopeCalled(header, given, file)];
  const fits = scopes.map((scope) => {
    const bits = ownBits(netlist, scope);
    const among = (names: readonly string[]): number => names.filter((name) => bits.has(name)).length;
    const names = [...bits.keys()];
    const score = [
      inputs.length <= bits.size ? among(inputs) : names.filter((name) => inputs.includes(name)).length,
      among(netlist.clocks) + among(outputs),
      names.filter((name) => nets.has(name)).length,
    ];
    return { scope, score };
  });
  const lead = (a: (typeof fits)[0], b: (typeof fits)[0]): number =>
    a.score.map((part, i) => b.score[i] - part).find(Boolean) ?? 0;
  const [best] = fits.sort(lead);
  if (given === undefined && best.score.every((part) => part === 0)) {
    const ports = listed(groupedNames([...inputs, ...outputs]));
    const has = header.scopes.length > 1 ? `It has ${pathsOf(header.scopes.slice(1))}.` : 'It has no scope at all.';
    throw new MisfitError(`No scope of the dump has the circuit's ports: ${ports}. ${has}`, file);
  }
  // A test bench often repeats the design's ports, so of two that fit alike the inner one is the design.
  const tied = fits.filter((fit) => lead(best, fit) === 0).map(({ scope }) => scope);
  const inner = tied.filter((scope) => !tied.some((other) => isInside(other, scope)));
  const [scope] = inner;
  const bits = ownBits(netlist, scope);
  const missing = groupedNames(inputs.filter((name) => !bits.has(name)));
  if (missing.length > 0) {
    const which =
      given === undefined ? `The scope that fits best, ${quoted(scope.path)},` : `Scope ${quoted(scope.path)}`;
    const what = `the ${missing.length > 1 ? 'inputs' : 'input'} ${listedNames(missing)}`;
    throw new MisfitError(`${which} lacks ${what}. Dump all of the design's ports, as $dumpvars(1, dut) does.`, file);
  }
  const isAlias = (other: DumpScope): boolean => {
    const others = ownBits(netlist, other);
    return [...inputs, ...outputs].every((name) => others.get(name)?.variable.code === bits.get(name)?.variable.code);
  };
  if (inner.every(isAlias)) return scope;
  const reason = `Several scopes fit the circuit: ${pathsOf(inner)}.`;
  throw new DoubtError(
    { reason, option: 'scope', candidates: inner.map(({ path }) => path) },
    'Choose one with --scope.',
    file,
  );
}

/** Says so if an input has more bits in the dump than in the circuit, as when a test bench sets a parameter. */
export function widerInput(netlist: Netlist, bits: DumpBits): string | undefined {
  const used = new Map<Variable, number>();
  for (const name of new Set([...namesOf(netlist, netlist.inputs), ...netlist.clocks])) {
    const variable = bits.get(name)?.variable;
    if (variable) used.set(variable, (used.get(variable) ?? 0) + 1);
  }
  const [wider, count] = [...used].find(([{ width }, count]) => width > count) ?? [];
  return (
    wider &&
    `The input ${wider.name} has ${wider.width} bits in the dump, but ${count} in the circuit. If the test bench sets parameters, give them with -P.`
  );
}

/** Its only state is in latches and loops of gates, which follow their inputs and wait for no edge. */
function followsLevels(netlist: Netlist): boolean {
  const { flipFlops, cells, cellOf } = asWritten(netlist);
  const visible = flipFlops.state.subarray(0, flipFlops.names.length);
  return netlist.flipFlops.state.length > 0 && visible.every((node) => cells[cellOf[node]]?.symbol === 'latch');
}

const CLOCK_NAME = /(^|[_.])(a|p|h|sys)?(clk|clock|ck)(\d*|_?i|_?in|_?n)$|^(clk|clock)_/i;

/** The clocks that end a frame, by name. A netlist whose flip-flops have no clock pin leaves it to the dump's names. */
export function findClocks(netlist: Netlist, scope: DumpScope, file: string, given?: string): Map<string, DumpBit> {
  const scalarsOf = (of: DumpScope): string[] =>
    of.variables.flatMap(({ name, width, range }) => (width > 1 ? [] : range?.[0] ? `${name}[${range[0]}]` : name));
  const clocks = netlist.clocking?.inputs ?? netlist.clocks;
  if (given === undefined && clocks.length === 0 && followsLevels(netlist)) return new Map();
  for (let around: DumpScope | undefined = scope; around; around = around.parent) {
    const bits = ownBits(netlist, around);
    const byName = given === undefined && clocks.length === 0;
    const wanted = byName ? scalarsOf(around).filter((name) => CLOCK_NAME.test(name)) : given ? [given] : clocks;
    const found = new Map(wanted.flatMap((name) => (bits.has(name) ? [[name, bits.get(name) as DumpBit]] : [])));
    if (byName && new Set([...found.values()].map(({ variable }) => variable.code)).size > 1)
      throw clockDoubt('Several signals are named like a clock.', [...found.keys()], file);
    if (found.size > 0) return found;
  }
  // Where ordinary inputs make the edges, their changes are the frames.
  if (given === undefined && (netlist.flipFlops.state.length === 0 || netlist.clocking?.inputs.length === 0))
    return new Map();
  const nets = netsByName(netlist);
  const spare = scalarsOf(scope).filter((name) => !nets.has(name));
  const candidates = spare.length > 0 ? spare : scalarsOf(scope);
  const wanted = given === undefined ? clocks : [given];
  const problem = wanted.length > 0 ? `lacks the clock ${listed(wanted)}` : 'has no signal that is named like a clock';
  const reason = `Scope ${quoted(scope.path)} ${problem}.`;
  throw candidates.length > 0 ? clockDoubt(reason, candidates, file) : new InputError(reason, file);
}

const clockDoubt = (reason: string, candidates: readonly string[], file: string): DoubtError =>
  new DoubtError(
    { reason, option: 'clock', candidates },
    `Name the clock with --clock; the candidates are ${listed(candidates)}.`,
    file,
  );
