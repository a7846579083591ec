// Which nets the names in a file stand for. It only searches the text, so it keeps working while that has an error.
import { netsByName } from '../../circuit/lookup.ts';
import { type Netlist, perNetlist } from '../../circuit/netlist.ts';
import { NO_NET } from '../../circuit/structure.ts';

/** A stretch of Verilog: the body of a module, without its functions and tasks, whose names are their own. */
export interface Stretch {
  readonly module: string;
  /** Where the module begins. */
  readonly head: number;
  readonly from: number;
  readonly to: number;
}

const LANDMARK =
  /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|\b(?:macro)?module\s+\\?([^\s(;#]+)|\b(end)?(module|function|task)\b/g;

export function stretchesOf(text: string): Stretch[] {
  const stretches: Stretch[] = [];
  let [module, head, from]: [string | undefined, number, number] = [undefined, 0, -1];
  const close = (to: number): void => {
    if (module !== undefined && from >= 0) stretches.push({ module, head, from, to });
    from = -1;
  };
  for (const { 0: found, 1: name, 2: end, 3: word, index } of text.matchAll(LANDMARK)) {
    if (!name && !word) continue;
    close(index);
    if (name) [module, head] = [name, index];
    else if (word === 'module') module = undefined;
    if (name || end) from = index + found.length;
  }
  close(text.length);
  return stretches;
}

/** By scope, what the names of its nets begin with, such as `core.alu.`. */
export const prefixesOf: (netlist: Netlist) => string[] = perNetlist(({ scopes }) => {
  const prefixes: string[] = [];
  for (const { name, parent } of scopes) prefixes.push(parent < 0 ? '' : `${prefixes[parent]}${name}.`);
  return prefixes;
});

/** By module, the scopes that are instances of it. */
export const instancesOf: (netlist: Netlist) => ReadonlyMap<string, number[]> = perNetlist(({ name, scopes }) => {
  const instances = new Map([[name, [0]]]);
  for (const [scope, { kind, type }] of scopes.entries())
    if (scope > 0 && kind === 'module' && !instances.get(type)?.push(scope)) instances.set(type, [scope]);
  return instances;
});

const busesByName = perNetlist(({ buses }) => new Map(buses.map((bus) => [bus.name, bus])));

export interface Named {
  /** With the path of its instance. */
  readonly name: string;
  /** The leftmost first. */
  readonly nets: readonly number[];
}

/** What `name`, or its bit or word `index`, stands for in a scope. */
export function namedIn(netlist: Netlist, scope: number, name: string, index?: number): Named | undefined {
  const whole = prefixesOf(netlist)[scope] + name;
  const lookUp = (key: string): readonly number[] | undefined => {
    const net = netsByName(netlist).get(key);
    return net === undefined ? busesByName(netlist).get(key)?.nets : [net];
  };
  const found = (key: string, nets?: readonly number[]): Named | undefined =>
    nets?.some((net) => net !== NO_NET) ? { name: key, nets } : undefined;
  const bus = busesByName(netlist).get(whole);
  if (index !== undefined) {
    const key = `${whole}[${index}]`;
    const bit = bus?.nets[bus.left >= bus.right ? bus.left - index : index - bus.left];
    const part = found(key, bit === undefined ? lookUp(key) : [bit]);
    if (part || bus) return part;
  }
  return found(whole, lookUp(whole) ?? netlist.scopes[scope].ports.find((port) => port.name === name)?.nets);
}
