import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { StateDiagram } from '../../../analyses/states/diagram.ts';
import { scaleIn } from '../../../schematic/layout/room.ts';
import { DIAGRAM_STYLE, diagramFigure, diagramToSvg, type Moment } from '../../../schematic/states/figure.ts';
import { type DiagramLayout, LABEL_SIZE, layOutDiagram } from '../../../schematic/states/layout.ts';
import { runElk } from '../../canvas/layout-worker.ts';
import { toReact } from '../../canvas/shapes.ts';
import { useRoom } from '../../canvas/view/use-room.ts';
import { download } from '../../kit/download.ts';
import { notifyError } from '../../state/notices.ts';

interface Props {
  readonly diagram: StateDiagram;
  readonly names: ReadonlyMap<string, string>;
  readonly moment: Moment;
  /** What it says to someone who cannot see it. */
  readonly description: string;
  /** The button that moves it between the stage and the panel. */
  readonly children?: ReactNode;
}

/** In pixels. A diagram whose labels would be smaller scrolls. */
const LABEL_SIZES = { least: 9, most: 26 };

const KEY = [
  ['possible', 'possible'],
  ['kept', 'only a simulator keeps it'],
  ['out', 'ruled out'],
];

export function Diagram({ diagram, names, moment, description, children }: Props): ReactNode {
  const paper = useRef<HTMLDivElement>(null);
  const room = useRoom(paper, diagram);
  const [layout, setLayout] = useState<DiagramLayout>();
  useEffect(() => {
    if (!room) return;
    const stale = new AbortController();
    layOutDiagram(diagram, names, room, (graph) => runElk(graph, stale.signal)).then(
      (done) => stale.signal.aborted || setLayout(done),
      (error) => stale.signal.aborted || notifyError(error),
    );
    return () => stale.abort();
  }, [diagram, names, room]);
  const shown = layout?.diagram === diagram ? layout : undefined;
  const sizeAt = (label: number, length: number): number => (label / LABEL_SIZE) * length;
  const isCramped = shown && room && LABEL_SIZE * scaleIn(room, shown) < LABEL_SIZES.least;
  const save = (): void => shown && download('-states.svg', diagramToSvg(shown, moment).text, 'image/svg+xml');
  return (
    <figure className="state-figure" aria-busy={!shown}>
      <style href="diagram" precedence="low">
        {DIAGRAM_STYLE}
      </style>
      <div ref={paper} className="state-diagram" tabIndex={isCramped ? 0 : undefined}>
        {shown && (
          <svg
            className="diagram"
            role="img"
            aria-label={`State diagram. ${description}`}
            viewBox={`0 0 ${shown.width} ${shown.height}`}
            style={{
              minWidth: sizeAt(LABEL_SIZES.least, shown.width),
              minHeight: sizeAt(LABEL_SIZES.least, shown.height),
              maxWidth: sizeAt(LABEL_SIZES.most, shown.width),
            }}
          >
            {toReact(diagramFigure(shown, moment))}
          </svg>
        )}
      </div>
      <figcaption className="row">
        {KEY.map(([standing, meaning]) => (
          <span key={standing}>
            <svg className="diagram" width={26} height={18} aria-hidden>
              <g className={standing}>
                <rect className="round" x={2} y={2} width={22} height={14} rx={7} />
              </g>
            </svg>
            {meaning}
          </span>
        ))}
        <button type="button" className="quiet end state-save" onClick={save}>
          Save as SVG
        </button>
        {children}
      </figcaption>
    </figure>
  );
}
