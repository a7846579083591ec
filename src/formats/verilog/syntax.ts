/** An expression. A string is a signal's name. */
export type Term =
  | string
  | { readonly kind: 'select'; readonly name: string; readonly left: number; readonly right: number }
  /** `bits` has the lowest first, each 0, 1, x or z; `fill` extends it. */
  | { readonly kind: 'number'; readonly bits: string; readonly fill: string }
  | { readonly kind: 'concatenation'; readonly of: readonly Term[]; readonly times: number }
  /** With one operand, a prefix operator; `?` has three. */
  | { readonly kind: 'operator'; readonly sign: string; readonly of: readonly Term[] };

export type Direction = 'input' | 'output' | 'inout';

export interface Declaration {
  readonly direction?: Direction;
  /** `wire`, `reg`, `supply1`, `wand` and so on. */
  readonly netType?: string;
  readonly range?: readonly [number, number];
  readonly signed?: boolean;
  readonly initial?: Term;
}

export interface Instance {
  readonly kind: 'instance';
  readonly line: number;
  readonly type: string;
  readonly name: string;
  /** The ports, where they are connected by name. */
  readonly pins?: readonly string[];
  readonly actuals: readonly (Term | undefined)[];
}

/** A gate of the language itself, outputs first. */
export interface Gate {
  readonly kind: 'gate';
  readonly line: number;
  readonly type: string;
  readonly actuals: readonly Term[];
}

export interface Assignment {
  readonly kind: 'assign' | 'initial';
  readonly line: number;
  readonly target: Term;
  readonly value: Term;
}

/** What an `always` block gives its one target: a value, or a choice whose missing side keeps the old value. */
export type Choice =
  { readonly value: Term } | { readonly condition: Term; readonly yes: Choice; readonly no?: Choice };

export interface Process {
  readonly kind: 'always';
  readonly line: number;
  readonly target: Term;
  /** Absent for a latch or plain logic. It rises at the active edge. */
  readonly clock?: Term;
  /** Asynchronous loads, the strongest first. */
  readonly loads: readonly { readonly condition: Term; readonly value: Term }[];
  readonly body?: Choice;
}

export type Item = Instance | Gate | Assignment | Process;

export interface Module {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  /** In the order of the header. `inner` is what the port is inside, where that is not the signal of its name. */
  readonly ports: { readonly name: string; readonly inner?: Term }[];
  readonly signals: Map<string, Declaration>;
  readonly items: Item[];
  /** How often it instantiates each type. For a module that needs synthesis, every word that might be one. */
  readonly uses: Map<string, number>;
  needsSynthesis?: boolean;
  /** The rows of a user-defined primitive, as text. */
  table?: string;
}

/** Thrown at what is Verilog, but not structural. */
export class NeedsSynthesis extends Error {}
