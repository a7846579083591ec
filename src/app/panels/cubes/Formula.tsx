import type { ReactNode } from 'react';
import { signOf, variableOf } from '../../../base/literal.ts';
import { type Cube, literalsOf } from '../../../solvers/cubes/cube.ts';

const Negated = ({ name }: { readonly name: string }): ReactNode => (
  <span className="negated">
    <span className="unseen">not </span>
    {name}
  </span>
);

interface Props {
  readonly cube: Cube;
  readonly variables: readonly string[];
  /** Writes the sum that is 0 on the cube, in place of the product that is 1 on it. */
  readonly asSum?: boolean;
}

/** A cube in algebra, with a bar for each complement. */
export function Formula({ cube, variables, asSum = false }: Props): ReactNode {
  const literals = literalsOf(cube);
  if (literals.length === 0) return <span className="formula">{asSum ? 0 : 1}</span>;
  const between = asSum ? ' + ' : variables.every((name) => name.length === 1) ? '\u200a' : '\u2009·\u2009';
  return (
    <span className="formula">
      {literals.map((literal, i) => (
        <span key={literal}>
          {i > 0 && between}
          {Boolean(signOf(literal)) === asSum ? (
            <Negated name={variables[variableOf(literal)]} />
          ) : (
            variables[variableOf(literal)]
          )}
        </span>
      ))}
    </span>
  );
}
