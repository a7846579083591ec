// Which of a dump's variables are which of the netlist's nets. Each tool spells the names in its own way.
import { bitOf, busesOf } from '../../circuit/buses.ts';
import { leavesOf } from '../../circuit/cells/expression.ts';
import { faninCone } from '../../circuit/graph.ts';
import { namesOf, netsByName } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { isOutside } from '../../circuit/outside.ts';
import { NO_NET } from '../../circuit/structure.ts';
import { asWritten } from '../../circuit/written.ts';
import { dumpedNames } from '../waves/write-vcd.ts';
import type { DumpScope, Header, Variable } from './header.ts';

/** One bit of a variable, counted from the left. */
export interface DumpBit {
  readonly variable: Variable;
  readonly position: number;
}

const declaredRanges = perNetlist(
  (netlist) => new Map(busesOf(netlist).map(({ name, left, right }) => [name, [left, right]])),
);

/** Verilator lists the fields of a struct and the rows of a packed array one by one: `req[3]` is `req.valid` there. */
const memberNames = perNetlist(({ buses }) => {
  const names = new Map<string, string>();
  for (const { name, left, right, members = [] } of buses)
    for (const [position, member] of members.entries())
      names.set(`${name}[${left > right ? left - position : left + position}]`, name + member);
  return names;
});

/** A dump's names have no spaces. This has the nets that a dump of ours must therefore spell in another way. */
const respelledNames = perNetlist((netlist) => {
  const names = [...netlist.clocks, ...netsByName(netlist).keys()];
  if (!names.some((name) => /[\s\p{C}]|\$end/u.test(name))) return new Map<string, string>();
  const wholeOf = (name: string): string => bitOf(name)?.bus ?? name;
  const wholes = [...new Set(names.map(wholeOf))];
  const words = new Map(dumpedNames(wholes).map((word, at) => [wholes[at], word]));
  return new Map(names.map((name) => [name, words.get(wholeOf(name)) + name.slice(wholeOf(name).length)]));
});

const stemOf = (name: string): string => name.split(/[.[]/, 1)[0].toLowerCase();

/** A port that is a struct, an array or an interface may be a scope of the dump. */
const portStems = perNetlist(
  (netlist) =>
    new Set(
      namesOf(netlist, [...netlist.inputs, ...netlist.outputs])
        .concat(netlist.clocks)
        .map(stemOf),
    ),
);

/** For each name that a dump may have for a net, in lower case. */
const foldedNames = perNetlist(
  (netlist) =>
    new Set([...netsByName(netlist).keys(), ...memberNames(netlist).values()].map((name) => name.toLowerCase())),
);

const lowerCaseHeaders = new WeakMap<Header, boolean>();

/** VHDL ignores case, and its simulators write every name in lower case. */
function isLowerCase(header: Header): boolean {
  if (!lowerCaseHeaders.has(header))
    lowerCaseHeaders.set(
      header,
      !header.scopes.some(({ variables }) => variables.some(({ name }) => /[A-Z]/.test(name))),
    );
  return lowerCaseHeaders.get(header) as boolean;
}

/** The bits of one of a dump's scopes, by the names of the netlist's nets. */
export class DumpBits {
  private readonly bits = new Map<string, DumpBit>();

  /** Unless it `isDeep`, it has only what may be ports, and nothing of the instances inside. */
  constructor(
    private readonly header: Header,
    private readonly netlist: Netlist,
    top: DumpScope,
    isDeep: boolean,
  ) {
    // Newer Verilators wrap an array in a scope of its name, in which a variable has that name again and a scope has not.
    const pending = [{ scope: top, prefix: '', around: '', array: '' }];
    for (const { scope, prefix, around, array } of pending) {
      for (const variable of scope.variables) {
        this.add(prefix, variable);
        if (array !== '' && variable.name.startsWith(`${array}[`)) this.add(around, variable);
      }
      for (const child of scope.children.values())
        if (child.name.startsWith('['))
          pending.push({ scope: child, prefix: `${prefix.slice(0, -1)}${child.name}.`, around, array });
        else if (isDeep || scope !== top || portStems(netlist).has(stemOf(child.name)))
          pending.push({ scope: child, prefix: `${prefix}${child.name}.`, around: prefix, array: child.name });
    }
  }

  get(name: string): DumpBit | undefined {
    const { bits, netlist } = this;
    const bit = bits.get(memberNames(netlist).get(name) ?? name) ?? bits.get(respelledNames(netlist).get(name) ?? name);
    if (bit || !isLowerCase(this.header)) return bit;
    const lower = name.toLowerCase();
    return netsByName(netlist).has(lower) || netlist.clocks.includes(lower) ? undefined : bits.get(lower);
  }

  /** How many of these it has. */
  count(names: readonly string[]): number {
    return this.bits.size > 0 ? names.filter((name) => this.get(name)).length : 0;
  }

  /** How many of its bits are named like a net. */
  countNets(): number {
    return [...this.bits.keys()].filter((name) => foldedNames(this.netlist).has(name.toLowerCase())).length;
  }

  private add(prefix: string, variable: Variable): void {
    const { bits } = this;
    const { width, range } = variable;
    const name = prefix + variable.name;
    const declared = declaredRanges(this.netlist).get(name);
    const [left, right] =
      range ?? (declared && Math.abs(declared[0] - declared[1]) + 1 === width ? declared : [width - 1, 0]);
    const add = (key: string, position: number): unknown => bits.has(key) || bits.set(key, { variable, position });
    for (let position = 0; position < width; position++)
      add(`${name}[${left > right ? left - position : left + position}]`, position);
    if (width === 1 && !range) bits.set(name, { variable, position: 0 });
    else if (width === 1 && left === 0) add(name, 0);
  }
}

/** The names of the nets on the way to a clock pin. */
function clockNets(netlist: Netlist): Set<string> {
  const pins = netlist.cells.flatMap(({ model, inputs }) => {
    if (!model || 'drivers' in model) return [];
    const clocks = leavesOf(('storage' in model ? model.storage : model.writes).map(({ clock }) => clock));
    return clocks.map((pin) => inputs[model.inputs.indexOf(pin)]?.net ?? NO_NET).filter((net) => net !== NO_NET);
  });
  return new Set(namesOf(netlist, faninCone(asWritten(netlist), pins)));
}

/** The sources outside the design whose values the dump has. One sample in a cycle says nothing of a clock's edges. */
export function recordedSources(netlist: Netlist, bits: DumpBits): string[] {
  const sources = netlist.xSources.filter((source) => isOutside(netlist, source));
  const clocks = sources.length > 0 && netlist.clocking?.mode === 'cycle' ? clockNets(netlist) : undefined;
  return sources.map(({ node }) => netlist.names[node]).filter((name) => bits.get(name) && !clocks?.has(name));
}
