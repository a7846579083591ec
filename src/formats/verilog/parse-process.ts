import { LIMITS } from '../../circuit/limits.ts';
import type { Lexer } from './lexer.ts';
import { parsePrimary, parseTerm } from './parse-term.ts';
import { type Assignment, type Choice, NeedsSynthesis, type Process, type Term } from './syntax.ts';

const same = (a: Term, b: Term): boolean => JSON.stringify(a) === JSON.stringify(b);

const inverse = (term: Term): Term => ({ kind: 'operator', sign: '~', of: [term] });

/** `!reset` stands for the same edge as `~reset`. */
const asEdge = (term: Term): Term =>
  typeof term === 'object' && term.kind === 'operator' && term.sign === '!' ? inverse(term.of[0]) : term;

export function skipDelay(lexer: Lexer): void {
  if (!lexer.accept('#')) return;
  if (lexer.is('(')) lexer.skipBrackets();
  else lexer.next();
  if (/^[munpf]s$/.test(lexer.token) && lexer.kind === 'word') lexer.next();
}

/** Reads an `always` block of the kind that netlists have: one flip-flop, latch or register, and nothing else. */
export function parseProcess(lexer: Lexer): Process {
  const { line } = lexer;
  let edges = /^always_(latch|comb)$/.test(lexer.next()) ? [] : parseEdges(lexer);
  const targets: Term[] = [];
  let body: Choice | undefined = parseStatement(lexer, targets, 0);
  const [target] = targets;
  if (!targets.every((other) => same(other, target))) throw new NeedsSynthesis();
  const loads: { condition: Term; value: Term }[] = [];
  while (edges.length > 1) {
    if (!body || !('condition' in body) || !('value' in body.yes)) throw new NeedsSynthesis();
    const condition: Term = body.condition;
    const others: Term[] = edges.filter((edge) => !same(edge, asEdge(condition)));
    if (others.length !== edges.length - 1) throw new NeedsSynthesis();
    loads.push({ condition, value: body.yes.value });
    [edges, body] = [others, body.no];
  }
  return { kind: 'always', line, target, clock: edges[0], loads, body };
}

/** A term for each edge, which rises with it; none for a list of levels. */
function parseEdges(lexer: Lexer): Term[] {
  if (!lexer.accept('@')) throw new NeedsSynthesis();
  if (lexer.accept('*')) return [];
  lexer.expect('(');
  const edges: Term[] = [];
  let levels = 0;
  do {
    if (lexer.accept('posedge')) edges.push(parsePrimary(lexer));
    else if (lexer.accept('negedge')) edges.push(inverse(parsePrimary(lexer)));
    else if (lexer.accept('*') || parsePrimary(lexer)) levels++;
  } while (lexer.accept(',') || lexer.accept('or'));
  lexer.expect(')');
  if (levels > 0 && edges.length > 0) throw new NeedsSynthesis();
  return edges;
}

function parseStatement(lexer: Lexer, targets: Term[], depth: number): Choice {
  if (depth > LIMITS.nesting / 10) throw new NeedsSynthesis();
  const inner = (): Choice => parseStatement(lexer, targets, depth + 1);
  if (lexer.accept('begin')) {
    const only = inner();
    if (!lexer.accept('end')) throw new NeedsSynthesis();
    return only;
  }
  if (lexer.accept('if')) {
    lexer.expect('(');
    const condition = parseTerm(lexer);
    lexer.expect(')');
    return { condition, yes: inner(), no: lexer.accept('else') ? inner() : undefined };
  }
  skipDelay(lexer);
  if (!lexer.isName && !lexer.is('{')) throw new NeedsSynthesis();
  targets.push(parsePrimary(lexer));
  if (!lexer.accept('<=') && !lexer.accept('=')) throw new NeedsSynthesis();
  skipDelay(lexer);
  const value = parseTerm(lexer);
  lexer.expect(';');
  return { value };
}

/**
 * Reads a `specify` block. Its timing means nothing here, but a cell model's logic reads the delayed copies of its pins
 * that `$setuphold` and `$recrem` make, so those become wires.
 */
export function parseSpecify(lexer: Lexer): Assignment[] {
  const copies = new Map<string, Assignment>();
  while (!lexer.accept('endspecify')) {
    const { line } = lexer;
    if (lexer.atEnd()) lexer.expected('"endspecify"');
    if (!/^\$(setuphold|recrem)$/.test(lexer.next())) continue;
    /** The first signal in each argument. */
    const signals: (string | undefined)[] = [];
    for (let argument = 0; !lexer.is(';') && !lexer.atEnd(); lexer.next())
      if (lexer.is(',')) argument++;
      else if (lexer.isName && !/^(pos|neg)edge$/.test(lexer.token)) signals[argument] ??= lexer.token;
    for (const [i, target] of signals.slice(7, 9).entries())
      if (target && signals[i]) copies.set(target, { kind: 'assign', line, target, value: signals[i] });
  }
  return [...copies.values()];
}
