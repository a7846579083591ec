// `for (i = 0; i < DEPTH; i = i + 1) mem[i] = 0;` is how most memories are cleared. Run word by word, it would cost as
// much as the whole memory.
import { constantWord, integerOf, isConstant } from '../../../elaborate/words/constants.ts';
import { ONE, type Word } from '../../../elaborate/words/gates.ts';
import { type Context, ownBits } from '../expressions/context.ts';
import { Signal } from '../expressions/signal.ts';
import type { Assignment, Loop, Statement, Term } from '../syntax/tree.ts';

/** A shorter loop is simply run. */
const FEWEST_WORDS = 512;

function onlyAssignment(statement: Statement | undefined): Assignment | undefined {
  if (statement?.kind !== 'block')
    return statement?.kind === 'assignment' && statement.delay === undefined ? statement : undefined;
  return statement.body.length === 1 && statement.declarations.size === 0
    ? onlyAssignment(statement.body[0])
    : undefined;
}

/** Whether a term may call a function, or read one of these names. */
const mayRead = (term: unknown, names: readonly string[]): boolean =>
  typeof term === 'object' && term !== null
    ? Object.entries(term).some(([key, part]) => (key === 'kind' ? part === 'call' : mayRead(part, names)))
    : names.includes(term as string);

function constantOf(context: Context, term: Term): number {
  const operand = context.operand(term);
  const bits = ownBits(operand);
  return isConstant(bits) ? Number(integerOf(bits, operand.isSigned)) : Number.NaN;
}

/** Carries out a loop of an `initial` block that sets all the bits of a memory alike. Then it gives what its counter ends at. */
export function fillMemory(
  context: Context,
  { condition, step, body }: Loop,
): { counter: string; end: Word } | undefined {
  const [count, store] = [step.length === 1 ? onlyAssignment(step[0]) : undefined, onlyAssignment(body)];
  if (!context.isStarting || context.state.isConditional || !count?.isBlocking || !store?.isBlocking) return undefined;
  const [{ target: counter, value: next }, { target, value }] = [count, store];
  const isOfCounter = (term: Term | undefined, signs: readonly string[]): term is Term & { sign: string; of: Term[] } =>
    typeof term === 'object' &&
    term.kind === 'operator' &&
    signs.includes(term.sign) &&
    term.of.length === 2 &&
    term.of[0] === counter;
  if (typeof counter !== 'string' || !isOfCounter(next, ['+']) || !isOfCounter(condition, ['<', '<=']))
    return undefined;
  if (
    typeof target !== 'object' ||
    target.kind !== 'index' ||
    target.index !== counter ||
    typeof target.of !== 'string'
  )
    return undefined;
  const signal = context.find(target.of);
  if (!(signal instanceof Signal) || !signal.memory || !signal.type.element || signal.memory.words < FEWEST_WORDS)
    return undefined;
  if (mayRead([value, next.of[1], condition.of[1]], [counter, target.of])) return undefined;
  const { memory } = signal;
  const { width, isSigned } = context.operand(counter);
  const end = constantOf(context, condition.of[1]) + Number(condition.sign === '<=');
  const isWhole = constantOf(context, counter) === memory.first && end === memory.first + memory.words;
  if (!isWhole || constantOf(context, next.of[1]) !== 1 || end >= 2 ** (width - Number(isSigned))) return undefined;
  const word = context.assigned(value, signal.type.element);
  if (!isConstant(word) || word.some((bit) => bit !== word[0])) return undefined;
  for (const [key, held] of context.state.held)
    if (held.signal === signal && key >= 0) context.state.set(key, undefined);
  memory.fill(Number(word[0] === ONE));
  return { counter, end: constantWord(end, width) };
}
