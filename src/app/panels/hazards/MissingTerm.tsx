import { type ReactNode, useMemo } from 'react';
import { stepsOf } from '../../../analyses/cubes/steps.ts';
import { type NetHazard, patternNodes } from '../../../analyses/hazards/hazards.ts';
import { X } from '../../../circuit/test.ts';
import { cubeOf } from '../../../solvers/cubes/cube.ts';
import { algorithm1 } from '../../../solvers/cubes/implication.ts';
import { expand } from '../../../solvers/cubes/minimise.ts';
import { useJob } from '../../kit/useJob.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { Formula } from '../cubes/Formula.tsx';
import { KarnaughMap, MAP_VARIABLES } from '../cubes/KarnaughMap.tsx';
import '../cubes/cubes.css';

/** The prime that covers a hazard's pattern: a product where the net should stay 1, and a sum where it should stay 0. */
export function MissingTerm({ hazard }: { readonly hazard: Extract<NetHazard, { verdict: 'hazard' }> }): ReactNode {
  const netlist = useNetlist();
  const { net, pattern, value } = hazard;
  const { result } = useJob(
    'cubes.tabulate',
    netlist,
    useMemo(() => ({ nets: [net] }), [net]),
  );
  const tables = result?.[0].tables;
  const opposite = value ? tables?.off : tables?.on;
  if (!tables || !opposite) return null;
  const { variables, nodes, given, origin } = tables;
  const input = cubeOf(nodes.map((node) => pattern[patternNodes(netlist).indexOf(node)] ?? X));
  const missing = expand(input, opposite.cubes);
  // Only loops that are the circuit's own terms show the gap between them.
  const hasGap = origin !== 'computed' && given.value === value && algorithm1(given, input) === X;
  const rows = hasGap ? stepsOf({ form: given }, input).rows : [];
  return (
    <>
      <p>
        The missing term is{' '}
        <b className="cubes-missing">
          <Formula cube={missing} variables={variables} asSum={value === 0} />
        </b>
        . {value ? 'ORed' : 'ANDed'} into {netlist.names[net]}, it holds the {value} and leaves the function as it is.
      </p>
      {variables.length <= MAP_VARIABLES && <KarnaughMap form={given} done {...{ variables, input, rows, missing }} />}
    </>
  );
}
