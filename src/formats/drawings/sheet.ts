import type { PartMaker } from './parts/maker.ts';

export interface GridPoint {
  readonly x: number;
  readonly y: number;
}

export interface Pin extends GridPoint {
  readonly name: string;
  /** In bits, or 0 for as many as its wire has. */
  readonly width: number;
  /** A `passive` pin only joins wires. A `guessed` one is a black box's, and drives where nothing else surely does. */
  readonly role: 'input' | 'output' | 'tri-state' | 'passive' | 'guessed';
  readonly inverted?: boolean;
  /** What an input reads where nothing drives it. Without this, it reads X. */
  readonly fallback?: 0 | 1;
  /** On a splitter, a number for each bit. Bits with the same number are one. */
  readonly threads?: readonly number[];
}

/** Where a value enters or leaves the whole circuit. */
export interface Terminal {
  readonly isInput: boolean;
  /** It counts on any sheet, and not only on the top one. */
  readonly anywhere?: boolean;
  /** Inputs with the same key are one input, as Logisim's clocks are. */
  readonly sharedAs?: string;
  readonly idle?: bigint | 'Z';
  /** An input that can let go of its wire. */
  readonly canFloat?: boolean;
  readonly pinNumber?: string;
}

/** What a kind of part is, given its attributes. Its pins are relative to its anchor until it is placed. */
export interface PartKind {
  readonly pins: readonly Pin[];
  /** Adds its logic to the design. */
  readonly build?: (maker: PartMaker) => void;
  /** Makes that logic a block, which bears this sign. */
  readonly sign?: string;
  readonly terminal?: Terminal;
  /** A `tunnel` joins all of its label on the sheet. A `probe` lends its label to the wire on its `probed` pin. */
  readonly naming?: 'tunnel' | 'probe';
  readonly probed?: string;
  readonly pull?: 0 | 1;
  /** The value on its first pin, where it is a constant. */
  readonly constant?: bigint;
  /** What the search for circuits that work by delays takes it for. */
  readonly timing?: 'gate' | 'delay';
  /** For a sub-circuit: its sheet, and for each pin the port on that sheet. */
  readonly inside?: { readonly sheet: Sheet; readonly ports: readonly SheetPart[] };
  /** Makes it a black box, and says why. Without pins, they are guessed from the loose wires around it. */
  readonly unknown?: string;
}

export interface SheetPart extends PartKind {
  /** What its tool calls it, such as `And` or `FullAdder`. */
  readonly type: string;
  readonly label: string;
  readonly anchor: GridPoint;
  readonly line: number;
}

export type Wire = readonly [GridPoint, GridPoint];

/** One circuit as it was drawn, in a form that is the same for both tools. */
export interface Sheet {
  readonly name: string;
  readonly file: string;
  readonly parts: readonly SheetPart[];
  readonly wires: readonly Wire[];
  /** Values pass its ports in one direction only. Otherwise a port is just a wire. */
  readonly isOneWay?: boolean;
}

export const drives = ({ role }: Pin): boolean => role === 'output' || role === 'tri-state';

export const keyOf = ({ x, y }: GridPoint): string => `${x},${y}`;

/** Turns a point about the origin by quarters, anticlockwise on a sheet whose y grows downward. */
export function turned({ x, y }: GridPoint, quarters: number): GridPoint {
  return [
    { x, y },
    { x: y, y: -x },
    { x: -x, y: -y },
    { x: -y, y: x },
  ][quarters & 3];
}

export const movedPins = (pins: readonly Pin[], move: (point: GridPoint) => GridPoint): Pin[] =>
  pins.map((pin) => ({ ...pin, ...move(pin) }));

export const placedPins = (pins: readonly Pin[], anchor: GridPoint): Pin[] =>
  movedPins(pins, ({ x, y }) => ({ x: anchor.x + x, y: anchor.y + y }));

type PinMaker = (name: string, width: number, x?: number, y?: number, fallback?: 0 | 1) => Pin;

const pinMaker =
  (role: Pin['role']): PinMaker =>
  (name, width, x = 0, y = 0, fallback = undefined) => ({ name, width, role, x, y, fallback });

export const input: PinMaker = pinMaker('input');
export const output: PinMaker = pinMaker('output');
export const triState: PinMaker = pinMaker('tri-state');
export const passive: PinMaker = pinMaker('passive');
