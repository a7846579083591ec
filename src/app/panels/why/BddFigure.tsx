import type { ReactNode } from 'react';
import type { BddDrawing } from '../../../analyses/unknowns/why/explanation.ts';
import { counted } from '../../../base/wording.ts';
import { bddShape } from '../../../schematic/story/bdd.ts';
import { toReact } from '../../canvas/shapes.ts';

interface Props {
  readonly bdd: BddDrawing;
  /** By source. */
  readonly names: readonly string[];
  /** By source, its what-if pin. */
  readonly values: readonly (0 | 1 | undefined)[];
}

export function BddFigure({ bdd, names, values }: Props): ReactNode {
  const { shape, width, height } = bddShape(bdd, names, values);
  const label = bdd.root < 2 ? `The constant ${bdd.root}` : `A BDD of ${counted(bdd.nodes.length, 'node')}`;
  return (
    <>
      <svg className="bdd" viewBox={`0 0 ${width} ${height}`} width={width} role="img" aria-label={label}>
        {toReact(shape)}
      </svg>
      <p className="soft">{bdd.root < 2 ? 'No unknown is left in it.' : 'Dashed is 0, solid is 1.'}</p>
    </>
  );
}
