import { memo, type ReactNode } from 'react';
import { BLOCK_LEGEND, LEGEND } from '../../../schematic/figure/legend.ts';
import { toReact } from '../shapes.ts';

export const Legend = memo(function Legend({ blocks }: { readonly blocks?: boolean }): ReactNode {
  return (
    <ul className="canvas-legend" aria-label="Legend">
      {(blocks ? [...LEGEND, ...BLOCK_LEGEND] : LEGEND).map(({ sample, meaning, width }) => (
        <li key={meaning}>
          <svg className="figure" width={width} height={16} viewBox={`0 -8 ${width} 16`} aria-hidden="true">
            {toReact(sample)}
          </svg>
          {meaning}
        </li>
      ))}
    </ul>
  );
});
