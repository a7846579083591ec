// A Boolean function as it is written on a blackboard, such as `f = ab + a'c`, or in a program, as `sel & a | ~sel & b`.

import { InputError, quoted } from '../../base/errors.ts';
import { and, constant, type Expression, not, or, xor } from '../../circuit/cells/expression.ts';
import { logicModel } from '../../circuit/cells/models.ts';
import { pastLimit } from '../../circuit/limits.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import { addCell } from '../../elaborate/lower.ts';
import { lowerTime } from '../../elaborate/time/time.ts';

const MAX_BRACKETS = 100;

const OR = /[+∨]|\|\|?/y;
const XOR = /[\^⊕]/y;
const AND = /[*·∧]|&&?/y;
const NOT = /[~!¬]/y;
/** A prime in its several spellings, or a bar over the letter before. */
const BAR = /['’′]|\u0304|\u0305/y;
const LETTER = /\p{L}\d*/uy;
const WORD = /[\p{L}_][\p{L}\d_]*(\[\d+\])?/uy;
const STARTS_FACTOR = /(?=[\p{L}_01(~!¬])/uy;

class Parser {
  readonly variables = new Set<string>();
  private readonly name: RegExp;
  private depth = 0;

  constructor(
    private readonly text: string,
    private at: number,
  ) {
    // On a blackboard `ab` is a times b. A sign for the product, or anything that only programs have, makes it one name.
    this.name = /[*·∧&|_[]/.test(text) ? WORD : LETTER;
  }

  whole(): Expression {
    const expression = this.sum();
    if (this.take(/$/y) === undefined) this.fail('an operator');
    return expression;
  }

  private sum(): Expression {
    return or(this.series([OR], () => xor(this.series([XOR], () => this.product()))));
  }

  private product(): Expression {
    return and(this.series([AND, STARTS_FACTOR], () => this.factor()));
  }

  private series(separators: readonly RegExp[], operand: () => Expression): Expression[] {
    const operands = [operand()];
    while (separators.some((separator) => this.take(separator) !== undefined)) operands.push(operand());
    return operands;
  }

  private factor(): Expression {
    let negations = 0;
    while (this.take(NOT)) negations++;
    const plain = this.atom();
    while (this.take(BAR)) negations++;
    return negations & 1 ? not(plain) : plain;
  }

  private atom(): Expression {
    const bit = this.take(/[01]/y);
    if (bit) return constant(bit === '1');
    const name = this.take(this.name);
    if (name) {
      this.variables.add(name);
      return name;
    }
    if (!this.take(/\(/y)) this.fail('a variable or "("');
    if (++this.depth > MAX_BRACKETS)
      throw new InputError(pastLimit('The expression is deeper', MAX_BRACKETS, 'brackets'));
    const inner = this.sum();
    this.depth--;
    if (!this.take(/\)/y)) this.fail('")"');
    return inner;
  }

  private take(token: RegExp): string | undefined {
    while (/\s/.test(this.text[this.at] ?? '')) this.at++;
    token.lastIndex = this.at;
    const found = token.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private fail(expected: string): never {
    const found = this.at < this.text.length ? `${quoted(this.text[this.at])} at position ${this.at + 1}` : 'its end';
    throw new InputError(`The expression needs ${expected}, not ${found}.`);
  }
}

/** A circuit of one cell. Its inputs are the variables in alphabetical order, and its output is `f` unless named. */
export function readFormula(typed: string): Netlist {
  // Decomposing parts a letter from its bar.
  const text = typed.normalize('NFD');
  const head = /^\s*([\p{L}_][\p{L}\d_]*)\s*(\([^()=]*\)\s*)?=/u.exec(text);
  const parser = new Parser(text, head?.[0].length ?? 0);
  const expression = parser.whole();
  const variables = [...parser.variables].sort(new Intl.Collator('en', { numeric: true }).compare);
  let name = head?.[1] ?? (parser.variables.has('f') ? 'out' : 'f');
  while (parser.variables.has(name)) name += '_';
  const builder = new NetlistBuilder('expression');
  const inputs = variables.map((variable) => builder.net(variable));
  for (const input of inputs) builder.input(input);
  addCell(builder, logicModel(name, variables, [name], [expression]), inputs, [builder.net(name)]);
  builder.output(builder.net(name));
  return lowerTime(builder.draft(name));
}
