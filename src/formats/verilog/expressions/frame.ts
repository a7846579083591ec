import type { Word } from '../../../elaborate/words/gates.ts';
import type { Instance, Lifetime, Module, Names, Routine, Term } from '../syntax/tree.ts';
import type { Signal } from './signal.ts';
import type { Type } from './types.ts';

export interface Constant {
  readonly kind: 'constant';
  readonly type: Type;
  readonly bits: Word;
  readonly real?: number;
}

/** What a name stands for. A number is the net of a plain one-bit wire, of which a netlist has millions. */
export type Entity =
  | number
  | Signal
  | Frame
  | Constant
  | { readonly kind: 'type'; readonly type: Type }
  | { readonly kind: 'routine'; readonly routine: Routine; readonly frame: Frame }
  /** The blocks of a generate loop. */
  | { readonly kind: 'frames'; readonly frames: ReadonlyMap<number, Frame> };

/** A parameter's value from outside, and the frame in which its names count. */
export interface Override {
  readonly term: Term;
  readonly frame: Frame;
}

/** One instance of a module. */
export interface Unit {
  readonly module: Module;
  /** Its index in the design's scopes. */
  readonly scope: number;
  readonly overrides: ReadonlyMap<string, Override>;
  /** Where the instance stands. */
  readonly outer?: Frame;
  readonly signals: Signal[];
  /** What waits until all its items are in. */
  readonly afterwards: (() => void)[];
}

/** An instance or a named block, as a path such as `core.state` comes to it. */
export interface Reachable {
  readonly item?: Instance;
  /** Enters the instance into the design, unless that has begun. */
  enter?: () => void;
  entity?: Exclude<Entity, number>;
}

/** The names of one instance of a module, a package, a block or a call. Each is worked out when it is first used. */
export class Frame {
  readonly kind = 'frame';
  readonly entities = new Map<string, Entity>();
  /** Only those whose names stand before a dot somewhere in the design. */
  reachable: Map<string, Reachable> | undefined = undefined;
  /** For a call or a block in one, whose variables have no nets: whether a simulator keeps them from call to call. */
  lifetime: Lifetime | undefined = undefined;
  /** It is a block or a routine, and no module or generate block. */
  isProcedural = false;

  /** `path` ends in a dot, or is empty. `parent` is where other names are looked for. */
  constructor(
    readonly names: Names,
    readonly path: string,
    readonly parent?: Frame,
    readonly unit: Unit | undefined = parent?.unit,
  ) {}
}
