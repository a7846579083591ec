import { InputError, quoted } from '../../base/errors.ts';
import { and, constant, type Expression, not, or, xor } from '../../circuit/cells/expression.ts';
import { pastLimit } from '../../circuit/limits.ts';

const DEEPEST = 200;

/** Reads a Boolean function in Liberty's notation: `!` or `'`, then `^`, then `&`, `*` or a space, then `|` or `+`. */
export function parseFunction(text: string): Expression {
  const tokens = text.replace(/\\"?|"/g, '').match(/[\w.[\]:$]+|\S/g) ?? [];
  let at = 0;
  const fail = (): never => {
    throw new InputError(`Cannot read the function ${quoted(text)}.`);
  };
  const accept = (signs: string): boolean => at < tokens.length && signs.includes(tokens[at]) && ++at > 0;
  const chain = (operand: () => Expression, continues: () => boolean): Expression[] => {
    const operands = [operand()];
    while (continues()) operands.push(operand());
    return operands;
  };
  const factor = (depth: number): Expression => {
    if (depth > DEEPEST) throw new InputError(pastLimit('A function is nested deeper', DEEPEST, 'levels'));
    if (accept('!~')) return not(factor(depth + 1));
    let value: Expression;
    if (accept('(')) {
      value = sum(depth + 1);
      if (!accept(')')) fail();
    } else {
      const token = tokens[at++] ?? '';
      if (!/^\w/.test(token)) fail();
      value = token === '0' || token === '1' ? constant(token === '1') : token;
    }
    while (accept("'")) value = not(value);
    return value;
  };
  const parity = (depth: number): Expression =>
    xor(
      chain(
        () => factor(depth),
        () => accept('^'),
      ),
    );
  const product = (depth: number): Expression =>
    and(
      chain(
        () => parity(depth),
        () => accept('&*') || /^[\w(!~]/.test(tokens[at] ?? ''),
      ),
    );
  const sum = (depth: number): Expression =>
    or(
      chain(
        () => product(depth),
        () => accept('|+'),
      ),
    );
  const result = sum(0);
  return at < tokens.length ? fail() : result;
}
