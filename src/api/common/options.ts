import { InputError, quoted } from '../../base/errors.ts';
import { listed } from '../../base/wording.ts';

/** Names, as an array or with commas between them. */
export type List = string | readonly string[];

/** What a repeatable flag gives: one value, or several. */
export type Several = string | readonly string[];

export interface BudgetOptions {
  /** How long a solver may try before its question is left undecided. It counts steps, and not seconds. */
  readonly budget?: number;
}

export const listOf = (list: List = []): string[] =>
  (typeof list === 'string' ? list.split(',').map((item) => item.trim()) : list).filter(Boolean);

export const severalOf = (values: Several = []): readonly string[] => (typeof values === 'string' ? [values] : values);

/** Says what an option must be, if `value` is not that. */
export type Rule = (value: unknown) => string | undefined;

/** A rule for each option. The command line's parser checks its own flags; these check what a program passes. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

const rule =
  (expected: string, holds: (value: unknown) => boolean): Rule =>
  (value) =>
    holds(value) ? undefined : expected;

const isText = (value: unknown): boolean => typeof value === 'string';

export const text: Rule = rule('a string', isText);
export const flag: Rule = rule('true or false', (value) => typeof value === 'boolean');
export const callback: Rule = rule('a function', (value) => typeof value === 'function');
export const content: Rule = rule('a string or a Uint8Array', (value) => isText(value) || value instanceof Uint8Array);
export const texts: Rule = rule('a string or an array of strings', (value) => [value].flat().every(isText));

export const oneOf = (choices: readonly string[]): Rule =>
  rule(`one of ${choices.join(', ')}`, (value) => choices.includes(value as string));

export const upTo = (most: number): Rule =>
  rule(`a number from 0 to ${most}`, (value) => typeof value === 'number' && value >= 0 && value <= most);

export const whole = (least: number, most = 2 ** 31 - 1): Rule =>
  rule(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  );

export function checkOptions(options: object, rules: Readonly<Record<string, Rule>>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name))
      throw new InputError(`There is no option ${quoted(name)}; there are ${listed(Object.keys(rules), 40)}.`);
    const expected = rules[name](value);
    if (expected) throw new InputError(`The option ${name} must be ${expected}.`);
  }
}
