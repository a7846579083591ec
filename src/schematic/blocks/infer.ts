// Blocks for a netlist that a tool has flattened. Synthesis keeps the names of registers, and often nothing else.
import { bitOf } from '../../circuit/buses.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { type Scope, TOP_SCOPE } from '../../circuit/structure.ts';
import { isRegister, netsRead } from '../cone.ts';

/** A smaller circuit is best drawn gate by gate, and a larger one is only ever seen in cones. */
const NETS = { least: 60, most: 100_000 };

/** Fewer gates than this make no block. */
const LEAST_GATES = 5;

const NOWHERE = -1;

class Scopes {
  readonly list: Scope[] = [TOP_SCOPE];
  private readonly byKey = new Map<string, number>();

  child(parent: number, name: string, type = ''): number {
    const key = `${parent} ${name}`;
    if (!this.byKey.has(key))
      this.byKey.set(key, this.list.push({ name, type, kind: 'module', parent, ports: [] }) - 1);
    return this.byKey.get(key) as number;
  }

  along(path: readonly string[]): number {
    return path.reduce((parent, name) => this.child(parent, name), 0);
  }

  /** The innermost scope that holds both. A scope comes after its parent, so the later one is never the answer. */
  common(a: number, b: number): number {
    if (a === NOWHERE) return b;
    let [one, other] = [a, b];
    while (one !== other)
      if (one > other) one = this.list[one].parent;
      else other = this.list[other].parent;
    return one;
  }
}

/** The instances above a net, such as `core` and `alu` for `core.alu.sum[3]`. */
const pathOf = (name: string): string[] =>
  /^[A-Za-z_]/.test(name) ? name.split(/[./]/).slice(0, -1).filter(Boolean) : [];

/**
 * A net with a hierarchical name lies where its name says. Any other gate lies in the innermost block that holds all
 * that it feeds, and the gates that feed only one register make a block before it.
 */
export function inferredScopes(netlist: Netlist): Pick<Netlist, 'scopes' | 'scopeOf'> {
  const { nets, names, op, cells, cellOf } = netlist;
  if (nets.length < NETS.least || nets.length > NETS.most) return netlist;
  const scopes = new Scopes();
  const scopeOf = new Int32Array(netlist.size).fill(NOWHERE);
  const isSettled = new Uint8Array(netlist.size);
  const ports = new Set([...netlist.inputs, ...netlist.outputs]);
  const homes = new Map<number, number>();
  for (const net of nets) {
    const path = ports.has(net) ? [] : pathOf(names[net]);
    const register = isRegister(netlist, net);
    if (!register && path.length === 0 && op[net] !== Op.Input) continue;
    isSettled[net] = 1;
    scopeOf[net] = scopes.along(path);
    const word = register && bitOf(names[net])?.bus.split(/[./]/).at(-1);
    if (!word) continue;
    // The words of a register file, such as `regs[5]`, lie together.
    const file = bitOf(word)?.bus;
    if (file) scopeOf[net] = scopes.child(scopeOf[net], file);
    homes.set(net, scopes.child(scopeOf[net], `next ${word}`, 'logic'));
  }
  if (scopes.list.length === 1) return netlist;

  const feed = (reader: number, scope: number): void => {
    for (const read of netsRead(netlist, reader))
      if (!isSettled[read]) scopeOf[read] = scopes.common(scopeOf[read], scope);
  };
  for (const net of nets) if (isRegister(netlist, net)) feed(net, homes.get(net) ?? scopeOf[net]);
  for (const net of nets.toSorted().reverse())
    if (!isRegister(netlist, net) && scopeOf[net] !== NOWHERE) feed(net, scopeOf[net]);
  for (const net of nets) if (cellOf[net] >= 0) scopeOf[net] = scopeOf[cells[cellOf[net]].outputs[0].net];

  const gatesIn = new Map<number, number[]>();
  for (const net of nets) {
    scopeOf[net] = Math.max(0, scopeOf[net]);
    if (op[net] === Op.Input || isRegister(netlist, net)) continue;
    if (!gatesIn.has(scopeOf[net])) gatesIn.set(scopeOf[net], []);
    gatesIn.get(scopeOf[net])?.push(net);
  }
  const parents = new Set(scopes.list.map(({ parent }) => parent));
  for (const [scope, gates] of gatesIn) {
    const { type, parent } = scopes.list[scope];
    const isFew = gates.length < LEAST_GATES;
    let home = scope;
    if (type === 'logic' && isFew) home = parent;
    else if (parents.has(scope) && !isFew && gates.some((net) => !isSettled[net]))
      home = scopes.child(scope, 'shared', 'logic');
    for (const net of gates) scopeOf[net] = home;
  }
  return { scopes: scopes.list, scopeOf };
}
