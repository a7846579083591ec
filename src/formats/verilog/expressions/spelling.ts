// An expression as the name of its result. It has no space or comma, so that it can stand in a list on the command line.
import type { Term } from '../syntax/tree.ts';

const MOST_CHARACTERS = 32;
const MOST_LEVELS = 3;
const MOST_OPERANDS = 4;
const LEFT_OUT = '_';

function spelled(term: Term, levels: number): string {
  if (typeof term === 'string') return term;
  if (term.kind === 'scoped') return term.name;
  if (term.kind === 'number') {
    if (term.value !== undefined) return `${term.value}`;
    if (/[xz]/.test(term.bits)) return term.bits.includes('x') ? 'x' : 'z';
    return term.bits.length > 64 ? LEFT_OUT : `${BigInt(`0b0${[...term.bits].reverse().join('')}`)}`;
  }
  if (levels < 0) return LEFT_OUT;
  const inner = (part: Term): string => spelled(part, levels - 1);
  if (term.kind === 'index') return `${inner(term.of)}[${inner(term.index)}]`;
  if (term.kind === 'slice') return `${inner(term.of)}[${inner(term.left)}${term.sign}${inner(term.right)}]`;
  if (term.kind === 'member') return `${inner(term.of)}.${term.name}`;
  if (term.kind === 'cast') return inner(term.of);
  if (term.kind === 'call') return `${term.name}(${LEFT_OUT})`;
  if (term.kind !== 'operator' || levels === 0) return LEFT_OUT;
  const parts = term.of.slice(0, MOST_OPERANDS).map(inner);
  if (term.of.length > MOST_OPERANDS) parts.push(LEFT_OUT);
  if (parts.length === 1) return term.sign + parts[0];
  return term.sign === '?' ? `(${parts[0]}?${parts[1]}:${parts[2]})` : `(${parts.join(term.sign)})`;
}

/** `(acc+last)`. In a long one, `_` stands for the innermost parts. */
export function spelling(sign: string, of: readonly Term[]): string {
  for (let levels = MOST_LEVELS; ; levels--) {
    const text = spelled({ kind: 'operator', line: 0, sign, of }, levels);
    if (text.length <= MOST_CHARACTERS || levels === 1) return of.length > 1 ? text : `(${text})`;
  }
}
