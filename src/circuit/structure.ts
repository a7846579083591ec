/** How the author grouped a circuit. These tables lie beside the nodes: views read them, and no engine does. */
export interface Structure {
  /** Scope 0 is the circuit itself. A scope comes after its parent. */
  readonly scopes: readonly Scope[];
  readonly buses: readonly Bus[];
}

/** A block: an instance of a module, or a word-level operator such as an adder. */
export interface Scope {
  /** The instance's name within its parent, such as `u1`. */
  readonly name: string;
  /** The module's name, or the operator's sign. */
  readonly type: string;
  readonly kind: 'module' | 'operator';
  /** An operator's sign with its constant operand, such as `== 5`, since no port shows that. */
  readonly formula?: string;
  /** An index into `scopes`, or -1 for the circuit itself. */
  readonly parent: number;
  readonly ports: readonly ScopePort[];
}

export interface ScopePort {
  readonly name: string;
  readonly direction: 'input' | 'output' | 'inout';
  /** The leftmost bit first. */
  readonly nets: readonly number[];
}

/** Nets that were declared together, as in `data[7:0]`. A net may be on several buses, or twice on one. */
export interface Bus {
  /** The whole name without the range, such as `core.data` or `registers[5]`. */
  readonly name: string;
  /** The leftmost bit first, which is the most significant one. */
  readonly nets: readonly number[];
  /** The indices of the first and the last of `nets`. */
  readonly left: number;
  readonly right: number;
  /** For a struct or an array of several packed dimensions, what follows the name for each bit, such as `.data[2]`. */
  readonly members?: readonly string[];
  /** The values that an `enum` or a `localparam` names: the bits of each, in the order of `nets`, and its name. */
  readonly valueNames?: readonly (readonly [bits: string, name: string])[];
  /** The scope that declares it. */
  readonly scope: number;
}

/** Stands on a port or a bus for a bit that the netlist lacks, such as a clock or a wire that nothing uses. */
export const NO_NET = -1;

export const TOP_SCOPE: Scope = { name: '', type: '', kind: 'module', parent: -1, ports: [] };

/** The same tables, where net `n` has become `ids[n]`. */
export function renumbered({ scopes, buses }: Structure, ids: ArrayLike<number>): { scopes: Scope[]; buses: Bus[] } {
  const moved = <T extends Bus | ScopePort>(group: T): T => ({
    ...group,
    nets: group.nets.map((net) => ids[net] ?? NO_NET),
  });
  return { scopes: scopes.map((scope) => ({ ...scope, ports: scope.ports.map(moved) })), buses: buses.map(moved) };
}
