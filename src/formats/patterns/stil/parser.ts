import { InputError } from '../../../base/errors.ts';
import type { SourceFile } from '../../source.ts';

/** `words;` or `words { body }`, without its label. Quotes stay on the words. */
export interface Statement {
  readonly line: number;
  readonly words: readonly string[];
  readonly body: Statement[];
}

const DEEPEST = 100;

export const unquoted = (word = ''): string => word.replace(/"/g, '');

export function parseStil({ name, text }: SourceFile): Statement[] {
  const tokens =
    /(\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|Ann\s*\{\*[\s\S]*?(?:\*\}|$)|\s+)|"[^"]*"(?:\[[\d.]+\])?|'[^']*'|[^\s"';:={}/]+|[\s\S]/g;
  const open: Statement[] = [{ line: 1, words: [], body: [] }];
  let words: string[] = [];
  let [line, start] = [1, 1];
  for (const [token, blank] of text.matchAll(tokens)) {
    if (words.length === 0) start = line;
    for (let at = token.indexOf('\n'); at >= 0; at = token.indexOf('\n', at + 1)) line++;
    if (blank) continue;
    if (!';:{}'.includes(token)) {
      words.push(token);
      continue;
    }
    const statement = { line: start, words, body: [] };
    if (token !== ':' && (words.length > 0 || token === '{')) open[open.length - 1].body.push(statement);
    words = [];
    if (token === '{' && open.push(statement) > DEEPEST)
      throw new InputError('Blocks are nested too deeply.', name, line);
    if (token === '}' && open.pop() && open.length === 0) throw new InputError('This "}" closes nothing.', name, line);
  }
  if (open.length > 1) throw new InputError('The file ends before this block does.', name, open[open.length - 1].line);
  return open[0].body;
}

export const withKeyword = (statements: readonly Statement[], keyword: string): Statement[] =>
  statements.filter(({ words }) => words[0] === keyword);

/** The statements inside the blocks of one kind. Those of the named blocks in `domains` come last, so that they win. */
export function inside(blocks: readonly Statement[], keyword: string, domains: readonly string[] = []): Statement[] {
  const rank = ({ words }: Statement): number => (words.length < 2 ? 1 : domains.includes(unquoted(words[1])) ? 2 : 0);
  return withKeyword(blocks, keyword)
    .sort((a, b) => rank(a) - rank(b))
    .flatMap(({ body }) => body);
}
