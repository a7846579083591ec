import { type ReactNode, useState } from 'react';
import type { TriageReport } from '../../../analyses/triage/report.ts';
import { hiddenRows } from '../../../analyses/triage/summary.ts';
import { Shortened } from '../../kit/Shortened.tsx';

interface Props {
  readonly report: TriageReport;
  onPick(net: string, frame?: number): void;
}

const MOST_ROWS = 12;

/** The watched nets whose X's a simulator hides, each with the line that does it. */
export function HiddenXs({ report, onPick }: Props): ReactNode {
  const [most, setMost] = useState(MOST_ROWS);
  const rows = hiddenRows(report);
  if (rows.length === 0) return null;
  return (
    <section className="stack" aria-label="Hidden X's">
      <h3>Hidden from a Verilog simulator</h3>
      {rows.slice(0, most).map(({ name, net, frame, sentence }) => (
        <p key={net} data-hidden={name}>
          <button type="button" className="link mono" onClick={() => onPick(net, frame)}>
            {name}
          </button>{' '}
          <Shortened text={sentence} />
        </p>
      ))}
      {rows.length > most && (
        <div className="row">
          <button type="button" className="link" onClick={() => setMost(Infinity)}>
            Show more ({rows.length - most})
          </button>
        </div>
      )}
    </section>
  );
}
