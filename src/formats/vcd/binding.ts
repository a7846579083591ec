// Which of a dump's scopes is the design, and which of its signals is the clock.

import { InputError, quoted, suggestion } from '../../base/errors.ts';
import { advice, listed } from '../../base/wording.ts';
import { busName, groupedNames, listedNames } from '../../circuit/buses.ts';
import { namesOf, netsByName } from '../../circuit/lookup.ts';
import { fanoutOf, type Netlist } from '../../circuit/netlist.ts';
import { asWritten } from '../../circuit/written.ts';
import type { DumpScope, Header } from './header.ts';
import { type DumpBit, DumpBits } from './names.ts';
import { PARAMETER_ADVICE } from './parameters.ts';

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
    remedy: string,
    file: string,
  ) {
    super(`${doubt.reason} ${remedy}`, file);
  }
}

/** The dump is not of this circuit, or lacks some of its inputs. */
export class MisfitError extends InputError {}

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
  const ownBits = (scope: DumpScope): DumpBits => new DumpBits(header, netlist, scope, false);
  const scopes = given === undefined ? header.scopes : [scopeCalled(header, given, file)];
  const fits = scopes.map((scope) => {
    const bits = ownBits(scope);
    const score = [bits.count(inputs), bits.count(netlist.clocks) + bits.count(outputs), bits.countNets()];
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
  const bits = ownBits(scope);
  const missing = namesOf(
    netlist,
    netlist.inputs.filter((net) => !bits.get(netlist.names[net]) && fanoutOf(netlist, net).length > 0),
  );
  const lacking = new Set(missing.map(busName));
  const isNarrower = inputs.some((name) => lacking.has(busName(name)) && bits.get(name));
  // A test bench has no signal for an input that it leaves open, but it is this design's if it has all the rest.
  const isOpen = !isNarrower && bits.count(inputs) > 0 && outputs.length > 0 && bits.count(outputs) === outputs.length;
  if (missing.length > 0 && !isOpen) {
    const which =
      given === undefined ? `The scope that fits best, ${quoted(scope.path)},` : `Scope ${quoted(scope.path)}`;
    const what = `the ${groupedNames(missing).length > 1 ? 'inputs' : 'input'} ${listedNames(missing)}`;
    const remedy = isNarrower ? PARAMETER_ADVICE : "Dump all of the design's ports, as $dumpvars(1, dut) does.";
    throw new MisfitError(`${which} lacks ${what}. ${remedy}`, file);
  }
  const isAlias = (other: DumpScope): boolean => {
    const others = ownBits(other);
    return [...inputs, ...outputs].every((name) => others.get(name)?.variable.code === bits.get(name)?.variable.code);
  };
  if (inner.every(isAlias)) return scope;
  const reason = `Several scopes fit the circuit: ${pathsOf(inner)}.`;
  throw new DoubtError(
    { reason, option: 'scope', candidates: inner.map(({ path }) => path) },
    advice('Choose one with --scope.', ''),
    file,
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
export function findClocks(
  header: Header,
  netlist: Netlist,
  scope: DumpScope,
  file: string,
  given?: string,
): Map<string, DumpBit> {
  const scalarsOf = (of: DumpScope): string[] =>
    of.variables.flatMap(({ name, width, range }) => (width > 1 ? [] : range?.[0] ? `${name}[${range[0]}]` : name));
  const clocks = netlist.clocking?.inputs ?? netlist.clocks;
  const needsNone = followsLevels(netlist) || (netlist.byEdges && netlist.flipFlops.state.length === 0);
  if (netlist.clocking?.mode === 'edges' || (given === undefined && clocks.length === 0 && needsNone)) return new Map();
  for (let around: DumpScope | undefined = scope; around; around = around.parent) {
    const bits = new DumpBits(header, netlist, around, false);
    const byName = given === undefined && clocks.length === 0;
    const wanted = byName ? scalarsOf(around).filter((name) => CLOCK_NAME.test(name)) : given ? [given] : clocks;
    const found = new Map(wanted.flatMap((name) => (bits.get(name) ? [[name, bits.get(name) as DumpBit]] : [])));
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
    advice(`Name the clock with --clock; the candidates are ${listed(candidates)}.`, ''),
    file,
  );
