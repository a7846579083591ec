// Assertions about X's: `!$isunknown(e)` and `c |-> !$isunknown(e)`, with a clock and a `disable iff` or without.
import { InputError } from '../../../base/errors.ts';
import type { Lexer } from './lexer.ts';
import { parseBracketed, parsePrimary } from './terms.ts';
import type { Check, Term } from './tree.ts';

type Claim = Pick<Check, 'known' | 'when'>;

const isOperator = (term: Term, signs: RegExp): term is Term & { kind: 'operator' } =>
  typeof term === 'object' && term.kind === 'operator' && signs.test(term.sign);

function attempt<Found>(lexer: Lexer, read: () => Found | undefined): Found | undefined {
  const mark = lexer.mark();
  try {
    const found = read();
    if (found !== undefined) return found;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  lexer.returnTo(mark);
  return undefined;
}

/** Operands with `&&` and comparisons between them. A whole expression would run on into the `|` of `|->`. */
function parseConjunction(lexer: Lexer): Term[] {
  const terms: Term[] = [];
  do {
    const [{ line }, left] = [lexer, parsePrimary(lexer)];
    const sign = /^[=!]==?$/.test(lexer.token) && lexer.next();
    terms.push(sign ? { kind: 'operator', line, sign, of: [left, parsePrimary(lexer)] } : left);
  } while (lexer.accept('&&') || lexer.accept('&'));
  return terms;
}

function knownIn(term: Term): Term | undefined {
  const [call] = isOperator(term, /^[!~]$/) ? term.of : [];
  return typeof call === 'object' && call.kind === 'call' && call.name === '$isunknown' ? call.actuals[0] : undefined;
}

function parseClaim(lexer: Lexer, depth: number): Claim | undefined {
  const plain = attempt(lexer, (): Claim | undefined => {
    const first = parseConjunction(lexer);
    const isImplied = lexer.accept('|') && lexer.accept('-') && lexer.accept('>');
    const known = (isImplied ? parseConjunction(lexer) : first).map(knownIn);
    if (!lexer.is(')') || known.includes(undefined)) return undefined;
    return { known: known as Term[], when: isImplied ? first : [] };
  });
  if (plain || depth > 4 || !lexer.accept('(')) return plain;
  const inner = parseClaim(lexer, depth + 1);
  return lexer.accept(')') && lexer.is(')') ? inner : undefined;
}

/** What the assertion that starts here claims, if it is of a form that is read. The lexer stays where it is. */
export function claimAhead(lexer: Lexer): Claim | undefined {
  const read = (): Claim | undefined => {
    while (!lexer.accept('(')) if (lexer.atEnd() || lexer.next() === ';') return undefined;
    if (lexer.accept('@')) lexer.skipBrackets();
    const { line } = lexer;
    const disabling = lexer.accept('disable') && lexer.accept('iff') ? parseBracketed(lexer) : undefined;
    const claim = parseClaim(lexer, 0);
    if (!claim || disabling === undefined) return claim;
    return { ...claim, when: [{ kind: 'operator', line, sign: '!', of: [disabling] }, ...claim.when] };
  };
  return lexer.peek(() => attempt(lexer, read));
}
