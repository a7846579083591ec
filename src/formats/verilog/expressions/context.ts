import { quoted } from '../../../base/errors.ts';
import { constantWord, integerOf, isConstant } from '../../../elaborate/words/constants.ts';
import type { Emitter } from '../../../elaborate/words/emitter.ts';
import { type Bit, type Gates, level, type Word } from '../../../elaborate/words/gates.ts';
import type { Call, Dimension, Term, TypeSyntax } from '../syntax/tree.ts';
import type { Entity, Frame } from './frame.ts';
import type { Signal } from './signal.ts';
import type { State } from './state.ts';
import type { Type } from './types.ts';

/**
 * An expression whose own width and sign are known. Verilog settles those first, from the leaves up, and then hands the
 * width and sign of the whole down to the operands (IEEE 1364-2005, 5.4 and 5.5), which is what `bits` does.
 */
export interface Operand {
  readonly width: number;
  readonly isSigned: boolean;
  /** For a name or a part of one. */
  readonly type?: Type;
  /** For a real number, which must be a constant. */
  readonly real?: () => number;
  /** `width` is at least the operand's own. */
  bits(width: number, isSigned: boolean): Word;
}

/** What the parts of the evaluator, which call one another, need of it. */
export interface Context {
  readonly gates: Gates;
  readonly emitter: Emitter;
  readonly frame: Frame;
  readonly state: State;
  /** An `initial` block is running, in which a variable shows what it starts with. */
  readonly isStarting: boolean;
  operand(term: Term): Operand;
  /** The value of `term` when it is assigned to something of `type`. */
  assigned(term: Term, type: Type): Word;
  call(call: Call): Operand;
  typeOf(syntax: TypeSyntax, unpacked?: readonly Dimension[]): Type;
  /** The type that `term` names, if it names one. */
  namedType(term: Term): Type | undefined;
  find(name: string, start?: Frame): Exclude<Entity, number> | undefined;
  /** What a name, or a path through blocks and interfaces, stands for. */
  entity(term: Term): Exclude<Entity, number> | undefined;
  /** Refuses a signal of another module, which may be read by its path but not assigned. */
  checkTarget(signal: Signal): void;
  readBit(signal: Signal, offset: number): Bit;
  /** Notes that a value depends on the circuit, and so is no constant. */
  noteRead(signal: Signal, offset?: number): void;
  warn(reason: string): void;
  fail(reason: string): never;
}

/** An operand that is worked out at its own width, and then extended. */
export function selfDetermined({ gates }: Context, type: Type, value: () => Word): Operand {
  return {
    width: type.width,
    isSigned: type.isSigned,
    type,
    bits: (width, isSigned) => gates.resized(value(), width, isSigned),
  };
}

export function realOperand({ fail }: Context, real: () => number): Operand {
  const rounded = (value: number): number =>
    Number.isFinite(value)
      ? Math.sign(value) * Math.round(Math.abs(value))
      : fail('This real number has no finite value.');
  return { width: 64, isSigned: true, real, bits: (width) => constantWord(rounded(real()), width) };
}

/** For a place where a term is worked out more than once, so that a function in it must leave no trace. */
export function withoutEffects<Result>({ state, fail }: Context, where: string, work: () => Result): Result {
  state.enter();
  const result = work();
  for (const held of state.leave().values())
    if (held && !held.signal.isScratch)
      fail(
        `A function that assigns ${quoted(held.signal.name)} cannot be called in ${where}. Call it in a statement before.`,
      );
  return result;
}

export const ownBits = (operand: Operand): Word => operand.bits(operand.width, operand.isSigned);

/** Whether it is not zero. */
export function truthOf({ gates }: Context, operand: Operand): Bit {
  return operand.real ? level(operand.real() !== 0) : gates.or(ownBits(operand));
}

export function numberOf(context: Context, operand: Operand, what = 'This'): number {
  if (operand.real) return operand.real();
  const bits = ownBits(operand);
  if (!isConstant(bits)) context.fail(`${what} must be a constant without x or z.`);
  return Number(integerOf(bits, operand.isSigned));
}

/** The value of a term that must be a constant, such as a bound of a range. */
export function integer(context: Context, term: Term, what: string): number {
  if (typeof term === 'object' && term.kind === 'number' && term.value !== undefined) return term.value;
  return Math.round(numberOf(context, context.operand(term), what));
}

/** The text in a string's bits. */
export function textOf(bits: Word): string {
  const bytes = Array.from({ length: Math.ceil(bits.length / 8) }, (_, at) =>
    Number(integerOf(bits.slice(8 * at, 8 * at + 8))),
  );
  return new TextDecoder().decode(Uint8Array.from(bytes.reverse().filter(Boolean)));
}
