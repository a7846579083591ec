import { InputError, quoted } from '../../../base/errors.ts';
import { pastLimit } from '../../../circuit/limits.ts';
import { type Statement, unquoted, withKeyword } from './parser.ts';

const MOST_PATTERNS = 100_000;
const DOMAIN_KINDS = ['SignalGroups', 'MacroDefs', 'Procedures', 'ScanStructures', 'Timing'];

/** A `Pattern` block, with the names of the blocks of definitions that its burst selects. */
export interface SelectedPattern {
  readonly pattern: Statement;
  readonly domains: readonly string[];
}

const nameOf = ({ words }: Statement): string => unquoted(words[1]);

const domainsIn = ({ body }: Statement): string[] =>
  body.filter(({ words }) => DOMAIN_KINDS.includes(words[0])).map(nameOf);

/** The patterns in the order in which the `PatternExec` runs them. In a file without a burst, that is the file's order. */
export function runsOf(blocks: readonly Statement[], file: string): SelectedPattern[] {
  const [patterns, bursts, execs] = ['Pattern', 'PatternBurst', 'PatternExec'].map((kind) => withKeyword(blocks, kind));
  if (bursts.length === 0) return patterns.map((pattern) => ({ pattern, domains: [] }));
  const fail = (reason: string, { line }: Statement): never => {
    throw new InputError(reason, file, line);
  };
  const byName = new Map([...patterns, ...bursts].map((block) => [nameOf(block), block]));
  const runs: SelectedPattern[] = [];
  let visits = 0;
  const add = (name: string, at: Statement, domains: readonly string[], above: readonly Statement[]): void => {
    const block = byName.get(name) ?? fail(`There is no pattern or burst ${quoted(name)}.`, at);
    if (above.includes(block) || above.length > 100)
      fail(`The burst ${quoted(name)} runs itself, or nests too deeply.`, at);
    if (++visits > MOST_PATTERNS) fail(pastLimit('The bursts run more', MOST_PATTERNS, 'patterns'), at);
    if (block.words[0] === 'Pattern') {
      runs.push({ pattern: block, domains });
      return;
    }
    const entries = block.body.flatMap(({ words, body }) => (/^Pat(List|Set)$/.test(words[0]) ? body : []));
    for (const statement of [block, ...entries].flatMap(({ body }) => body))
      if (/^(ParallelPatList|Start|Stop|If|While)$/.test(statement.words[0]))
        fail(`${quoted(statement.words[0])} in a burst is not supported.`, statement);
    for (const entry of entries)
      add(unquoted(entry.words[0]), entry, [...domains, ...domainsIn(block), ...domainsIn(entry)], [...above, block]);
  };
  const exec = execs.length > 1 ? execs.find(({ words }) => words.length === 1) : execs[0];
  const [chosen] = withKeyword(exec?.body ?? [], 'PatternBurst');
  const listed = new Set(
    bursts.flatMap(({ body }) => body.flatMap((list) => list.body.map(({ words }) => unquoted(words[0])))),
  );
  const roots = chosen ? [chosen] : bursts.filter((burst) => !listed.has(nameOf(burst)));
  if (roots.length !== 1) fail('No single PatternExec says which burst to run.', roots[1] ?? bursts[0]);
  add(nameOf(roots[0]), roots[0], exec ? domainsIn(exec) : [], []);
  return runs;
}
