// The syntax tree of Verilog, and of the SystemVerilog that describes hardware. A `line` is one of `Places`.
import type { InputError } from '../../../base/errors.ts';
import type { Strengths } from '../../../elaborate/design.ts';

/** `bits` has the lowest first, each 0, 1, x or z. */
export interface NumberTerm {
  readonly kind: 'number';
  readonly bits: string;
  readonly isSigned: boolean;
  readonly isSized: boolean;
  /** Where it has one, the digit that extends it to any width, as in `'bz` and `'1`. */
  readonly fill?: string;
  /** Its value, if it is a plain decimal number. */
  readonly value?: number;
}

export interface Call {
  readonly kind: 'call';
  readonly line: number;
  readonly name: string;
  readonly package?: string;
  readonly actuals: readonly (Term | undefined)[];
  /** The arguments' names, where they are given by name. */
  readonly names?: readonly string[];
}

/** With one operand, a prefix operator; `?` has three. `&`, `|`, `^`, `&&` and `||` may have any number. */
export interface OperatorTerm {
  readonly kind: 'operator';
  readonly line: number;
  readonly sign: string;
  readonly of: readonly Term[];
  /** It was written as `a += b` or `a++`. */
  readonly updates?: boolean;
}

export type Slice = {
  readonly kind: 'slice';
  readonly of: Term;
  readonly sign: string;
  readonly left: Term;
  readonly right: Term;
};

export type Select =
  | { readonly kind: 'index'; readonly of: Term; readonly index: Term }
  | Slice
  | { readonly kind: 'member'; readonly of: Term; readonly name: string };

/** `'{a, b}`, or with keys `'{x: a, default: b}`. */
export interface Pattern {
  readonly kind: 'pattern';
  readonly of: readonly Term[];
  readonly keys?: readonly Term[];
  readonly times?: Term;
}

/** `{<< 8 {a, b}}`. `slice` is a width or a type. */
export interface Stream {
  readonly kind: 'stream';
  readonly of: Term;
  readonly reverses: boolean;
  readonly slice?: Term;
}

/** `state.next(2)`: one of `first`, `last`, `next`, `prev` and `num`. */
export interface Method {
  readonly kind: 'method';
  readonly of: Term;
  readonly name: string;
  readonly argument?: Term;
}

/** An expression. A string is a name. */
export type Term =
  | string
  | NumberTerm
  | Select
  | Call
  | OperatorTerm
  | Pattern
  | Stream
  | Method
  | { readonly kind: 'real'; readonly value: number }
  | { readonly kind: 'scoped'; readonly package: string; readonly name: string }
  | { readonly kind: 'concatenation'; readonly of: readonly Term[]; readonly times?: Term }
  | { readonly kind: 'cast'; readonly to: Term; readonly of: Term }
  | { readonly kind: 'inside'; readonly of: Term; readonly set: readonly Member[] };

/** A value, or a range of them, in the set after `inside`. */
export type Member = Term | { readonly kind: 'range'; readonly low: Term; readonly high: Term };

/** `[left:right]`, or `[size]` without `right`. */
export interface Dimension {
  readonly left: Term;
  readonly right?: Term;
}

export interface Fields {
  readonly kind: 'struct' | 'union';
  readonly isPacked: boolean;
  readonly fields: readonly {
    readonly name: string;
    readonly type: TypeSyntax;
    readonly unpacked: readonly Dimension[];
  }[];
}

export interface TypeSyntax {
  /** A type's name such as `integer` or `pkg::word`. Without it, the bits are `logic`. */
  readonly base?: Term | Fields;
  readonly isSigned?: boolean;
  readonly packed: readonly Dimension[];
  /** For an enumeration, the names of its values. */
  readonly members?: readonly string[];
}

export type Direction = 'input' | 'output' | 'inout';

/** Whether a variable keeps its value from one call to the next, or is new in each. */
export type Lifetime = 'static' | 'automatic';

export interface SignalDeclaration {
  readonly kind: 'signal';
  readonly line: number;
  readonly direction?: Direction;
  /** `wire`, `supply1`, `wand` and so on. */
  readonly netType?: string;
  readonly isVariable?: boolean;
  readonly lifetime?: Lifetime;
  readonly type: TypeSyntax;
  readonly unpacked?: readonly Dimension[];
  /** What a variable starts with, or the default of a port or an argument. */
  readonly value?: Term;
  /** The `init` attribute, which counts for a register only. */
  readonly init?: Term;
  /** The type of an earlier declaration of the same port, which must agree. */
  readonly repeats?: TypeSyntax;
}

export interface ParameterDeclaration {
  readonly kind: 'parameter';
  readonly line: number;
  readonly isLocal: boolean;
  readonly type: TypeSyntax;
  readonly unpacked?: readonly Dimension[];
  readonly value?: Term;
}

export interface TypeDeclaration {
  readonly kind: 'type';
  readonly line: number;
  readonly isLocal: boolean;
  readonly type: TypeSyntax;
  readonly unpacked?: readonly Dimension[];
}

/** A function or a task. */
export interface Routine extends Names {
  readonly kind: 'routine';
  readonly line: number;
  readonly name: string;
  readonly result?: TypeSyntax;
  readonly lifetime?: Lifetime;
  readonly formals: string[];
  readonly body: Statement[];
}

export type Declaration = SignalDeclaration | ParameterDeclaration | TypeDeclaration | Routine;

/** `name` may be `*`, and in an export `package` too. */
export interface Import {
  readonly package: string;
  readonly name: string;
}

/** What a module, a package, a block or a routine declares. */
export interface Names {
  readonly declarations: Map<string, Declaration>;
  readonly imports: Import[];
  /** The names that it uses before it declares or perhaps imports them, each with the number of imports before that. */
  usedEarly?: Map<string, number>;
}

export const noNames = (): Names => ({ declarations: new Map(), imports: [] });

export interface Assignment {
  readonly kind: 'assignment';
  readonly line: number;
  readonly target: Term;
  readonly value: Term;
  readonly isBlocking: boolean;
  /** As in `q <= #1 d`. */
  readonly delay?: Term;
}

export interface Block extends Names {
  readonly kind: 'block';
  readonly line: number;
  readonly name?: string;
  readonly body: Statement[];
}

export interface If<Body> {
  readonly kind: 'if';
  readonly line: number;
  /** The `if` and each `else if`. */
  readonly arms: readonly { readonly line: number; readonly condition: Term; readonly body: Body }[];
  readonly otherwise?: Body;
}

export interface Case<Body> {
  readonly kind: 'case';
  readonly line: number;
  /** `case`, `casez`, `casex` or `inside`. */
  readonly style: string;
  readonly subject: Term;
  readonly arms: readonly { readonly line: number; readonly labels: readonly Member[]; readonly body: Body }[];
  readonly otherwise?: Body;
}

export interface Loop {
  readonly kind: 'loop';
  readonly line: number;
  readonly condition?: Term;
  /** For `repeat`. */
  readonly count?: Term;
  /** For `do … while`. */
  readonly runsOnce?: boolean;
  readonly step: readonly Statement[];
  readonly body: Statement;
}

export interface Event {
  readonly edge?: string;
  readonly of: Term;
}

/** A statement after a delay or, with `events`, after `@`. `@*` has an empty list. */
export interface Timed {
  readonly kind: 'timed';
  readonly line: number;
  readonly events?: readonly Event[];
  readonly delay?: Term;
  readonly body: Statement;
}

export type Statement =
  | Assignment
  | Block
  | If<Statement>
  | Case<Statement>
  | Loop
  | Timed
  | Call
  | { readonly kind: 'jump'; readonly line: number; readonly word: string; readonly value?: Term }
  | { readonly kind: 'nothing'; readonly line: number };

export type { Strengths };

export interface Connections {
  /** The names, where they are connected by name. */
  readonly pins?: readonly string[];
  readonly actuals: readonly (Term | undefined)[];
}

export interface Instance extends Connections {
  readonly kind: 'instance';
  readonly line: number;
  readonly type: string;
  readonly name: string;
  readonly more?: {
    readonly parameters?: Connections;
    readonly array?: Dimension;
    readonly strengths?: Strengths;
    /** `.*` */
    readonly connectsRest?: boolean;
  };
}

/** A gate of the language itself, outputs first. */
export interface GateItem {
  readonly kind: 'gate';
  readonly line: number;
  readonly type: string;
  readonly actuals: readonly Term[];
  readonly more?: { readonly array?: Dimension; readonly strengths?: Strengths };
}

export interface ContinuousAssignment {
  readonly kind: 'assign';
  readonly line: number;
  readonly target: Term;
  readonly value: Term;
  readonly strengths?: Strengths;
}

export interface Process {
  readonly kind: 'always' | 'initial';
  /** It runs once without waiting, as `always_comb` does. */
  readonly startsAtOnce?: boolean;
  readonly line: number;
  readonly body: Statement;
}

export interface Body extends Names {
  readonly name?: string;
  readonly items: Item[];
  /** They stand apart from the items, because they drive nothing. */
  checks?: Check[];
}

/** An `assert` or an `assume`: the terms in `known` have no X whenever all of `when` is true. Any other form has none. */
export interface Check {
  readonly kind: 'assert' | 'assume';
  readonly line: number;
  readonly known: readonly Term[];
  readonly when: readonly Term[];
}

export interface GenerateLoop {
  readonly kind: 'for';
  readonly line: number;
  readonly variable: string;
  readonly start: Term;
  readonly condition: Term;
  readonly next: Term;
  readonly body: Body;
}

export type Item =
  | Instance
  | GateItem
  | ContinuousAssignment
  | Process
  | If<Body>
  | Case<Body>
  | GenerateLoop
  | Call
  | { readonly kind: 'defparam'; readonly line: number; readonly target: Term; readonly value: Term };

/** A module, an interface, a package or a user-defined primitive. */
export interface Module extends Body {
  readonly kind: string;
  readonly name: string;
  readonly line: number;
  /** In the order of the header. `inner` is what the port is inside, where that is not the signal of its name. */
  readonly ports: { readonly name: string; readonly inner?: Term }[];
  /** How often it instantiates each type. Instances within `generate` count as 0. */
  readonly uses: Map<string, number>;
  /** The attributes before it, as text. */
  readonly attributes: string;
  /** That of its routines, unless they say otherwise. */
  readonly lifetime?: Lifetime;
  /** What a package passes on of its imports. */
  readonly exports: Import[];
  /** See `Uses.dotted`. */
  readonly dotted: ReadonlySet<string>;
  /** The names of its timing parameters, whose values are not read. */
  readonly specparams: Set<string>;
  /** What `default_nettype` and `unconnected_drive` said at its start. */
  readonly netType: string;
  readonly unconnected?: string;
  /** Why it could not be read, which matters only if it is used. */
  error?: InputError;
  /** How many statements it seems to have, where it has an error. */
  statements?: number;
  /** The rows of a user-defined primitive, as text. */
  table?: string;
}
