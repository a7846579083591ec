// A test bench may set parameters and macros that xlens was not given. The dump then has other widths, or other instances.
import { advice } from '../../base/wording.ts';
import { busesOf } from '../../circuit/buses.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { DumpScope } from './header.ts';
import type { DumpBits } from './names.ts';

export const PARAMETER_ADVICE = `If the test bench sets parameters or macros, ${advice('give them with -P and -D', 'set them under Project')}.`;

function otherWidth(netlist: Netlist, bits: DumpBits): string | undefined {
  const buses = busesOf(netlist).filter(({ members }) => !members);
  const declared = new Set(netlist.buses);
  const inputs = new Set(netlist.inputs);
  const scalars = [...namesOf(netlist, netlist.nets), ...netlist.clocks].filter((name) => !name.endsWith(']'));
  const signals = [
    // A bus that only the names of its nets show may lack some of its bits.
    ...buses
      .filter((bus) => declared.has(bus) || bus.nets.some((net) => inputs.has(net)))
      .map(({ name, nets, left, right }) => ({ name, width: nets.length, bit: `${name}[${Math.min(left, right)}]` })),
    ...scalars.map((name) => ({ name, width: 1, bit: `${name}[0]` })),
  ];
  for (const { name, width, bit } of signals) {
    const variable = bits.get(bit)?.variable;
    // Some tools dump a bus bit by bit, or in slices.
    const isWhole = variable && (variable.width > width || (variable.width > 1 && !bits.get(`${name}[${width - 1}]`)));
    if (isWhole && variable.width !== width)
      return `${name} has ${variable.width} bits in the dump, but ${width} in the circuit.`;
  }
  return undefined;
}

/** A scope with fewer variables is more likely a named block than an instance. */
const FEWEST_VARIABLES = 3;

function otherInstance(netlist: Netlist, top: DumpScope): string | undefined {
  // Only a reader that keeps the modules apart knows the instances.
  if (!netlist.tops) return undefined;
  const segments = (names: readonly string[]): Set<string> =>
    new Set(names.flatMap((name) => name.toLowerCase().split(/[.[]/)));
  const cells = segments(netlist.cells.flatMap(({ name }) => name?.split('.').at(-1) ?? []));
  const known = segments(
    [...netlist.scopes, ...netlist.buses].map(({ name }) => name).concat(namesOf(netlist, netlist.nets)),
  );
  const pending = [...top.children.values()];
  for (const { name, path, isModule, variables, children } of pending) {
    const [stem] = segments([name]);
    if (cells.has(stem)) continue;
    const isNamed = /^(?!genblk|unnamedblk)\w/.test(stem);
    if (isModule && isNamed && !known.has(stem) && variables.length >= FEWEST_VARIABLES)
      return `The dump has an instance ${path.slice(top.path.length + 1)}, which the circuit lacks.`;
    pending.push(...children.values());
  }
  return undefined;
}

/** A warning, if the dump shows that. */
export function forgottenParameter(netlist: Netlist, scope: DumpScope, bits: DumpBits): string | undefined {
  const sign = otherWidth(netlist, bits) ?? otherInstance(netlist, scope);
  return sign && `${sign} ${PARAMETER_ADVICE}`;
}
