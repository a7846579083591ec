import { type ReactNode, type RefObject, useLayoutEffect, useState } from 'react';
import { BLOCK_LEGEND, HIDDEN_LEGEND, LEGEND } from '../../../schematic/figure/legend.ts';
import { toReact } from '../shapes.ts';

const MARKS = [...BLOCK_LEGEND, HIDDEN_LEGEND];

/** The marks of blocks and buses are explained only while `figure` has them, which mostly keeps the legend to one line. */
export function Legend({ figure }: { readonly figure: RefObject<Element | null> }): ReactNode {
  const [present, setPresent] = useState('');
  useLayoutEffect(() => {
    setPresent(MARKS.flatMap(({ selector }) => (figure.current?.querySelector(selector) ? selector : [])).join());
  });
  const entries = [...LEGEND, ...MARKS.filter(({ selector }) => present.includes(selector))];
  return (
    <ul className="canvas-legend" aria-label="Legend">
      {entries.map(({ sample, meaning, term, width }) => (
        <li key={meaning}>
          <svg className="figure" width={width} height={16} viewBox={`0 -8 ${width} 16`} aria-hidden="true">
            {toReact(sample)}
          </svg>
          {meaning}
          {term && <span className="paper-term"> ({term})</span>}
        </li>
      ))}
      <li className="paper-term">PEX: any X that a simulator shows</li>
    </ul>
  );
}
