import { negated, variableOf } from '../../base/literal.ts';
import type { Aig } from '../aig/aig.ts';
import { cnfOf } from '../aig/cnf.ts';
import type { ExistsForall } from './qbf.ts';

/**
 * The formula in QDIMACS or, without `quantified`, its clauses in DIMACS. `describe` gives an input's name for the comment
 * lines, so that a solver's answer can be read back.
 */
export function writeDimacs(
  aig: Aig,
  { matrix, hint = 1, isUniversal }: ExistsForall,
  describe: (node: number) => string | undefined,
  quantified: boolean,
): string {
  const { cnf, encoder } = cnfOf(aig, [matrix, hint]);
  // QDIMACS allows neither an empty clause nor a formula without clauses.
  if (cnf.clauses.length === 0 || cnf.clauses.some((clause) => clause.length === 0)) {
    const spare = cnf.newLiteral();
    const clauses = cnf.clauses.length === 0 ? [[spare]] : [[spare], [negated(spare)]];
    cnf.clauses.splice(0, cnf.clauses.length, ...clauses);
  }
  const variableOfNode = (node: number): number => variableOf(encoder.lookUp(2 * node));
  const inputs = [...aig.cone([matrix, hint])].filter((node) => aig.isInput(node));
  const comments = inputs.flatMap((node) => (describe(node) ? [`c ${variableOfNode(node)} ${describe(node)}\n`] : []));
  const outer = new Set(inputs.map(variableOfNode));
  const blocks: [string, number[]][] = [
    ['e', inputs.filter((node) => !isUniversal(node)).map(variableOfNode)],
    ['a', inputs.filter(isUniversal).map(variableOfNode)],
    ['e', Array.from({ length: cnf.variables }, (_, i) => i + 1).filter((variable) => !outer.has(variable))],
  ];
  if (blocks[1][1].length === 0) blocks.splice(0, 3, ['e', [...blocks[0][1], ...blocks[2][1]]]);
  const prefix = blocks.flatMap(([kind, block]) =>
    quantified && block.length ? [`${kind} ${block.join(' ')} 0\n`] : [],
  );
  return comments.join('') + cnf.toDimacs().replace('\n', () => `\n${prefix.join('')}`);
}
