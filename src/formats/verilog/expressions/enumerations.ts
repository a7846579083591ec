// The methods of a value whose type is an enumeration, as in `state.next()`.
import { quoted } from '../../../base/errors.ts';
import { equal } from '../../../elaborate/words/arithmetic.ts';
import { constantWord } from '../../../elaborate/words/constants.ts';
import type { Method } from '../syntax/tree.ts';
import { type Context, integer, type Operand, ownBits, selfDetermined } from './context.ts';
import { vector } from './types.ts';

export function methodOperand(context: Context, { of, name, argument }: Method): Operand {
  const { gates } = context;
  const subject = context.operand(of);
  const { type } = subject;
  if (!type?.members) return context.fail(`${quoted(name)} is called on something that is no enumeration.`);
  const values = type.members();
  const count = values.length;
  if (name === 'num') return selfDetermined(context, vector(32, true), () => constantWord(count, 32));
  if (name === 'first' || name === 'last')
    return selfDetermined(context, type, () => values[name === 'first' ? 0 : count - 1]);
  const steps = argument === undefined ? 1 : integer(context, argument, 'The number of steps');
  const shift = count + ((name === 'next' ? steps : -steps) % count);
  const after = (at: number) => values[(at + shift) % count];
  return selfDetermined(context, type, () => {
    const bits = ownBits(subject);
    const isComplete = count === 2 ** type.width;
    const otherwise = isComplete
      ? after(count - 1)
      : gates.word(type.width, () => gates.unknown('value outside its enumeration'));
    return (isComplete ? values.slice(0, -1) : values).reduce(
      (rest, value, at) => gates.choose(equal(gates, bits, value), rest, after(at)),
      otherwise,
    );
  });
}
