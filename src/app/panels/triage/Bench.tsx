import { type ReactNode, useState } from 'react';
import { causeForStarts, type TriageReport } from '../../../analyses/triage/report.ts';
import { escapesOf } from '../../../analyses/triage/summary.ts';
import { problemOf } from '../../../base/errors.ts';
import { netsCalled } from '../../../circuit/groups.ts';
import { frameAt } from '../../../circuit/moment.ts';
import { withResets } from '../../../circuit/run.ts';
import { Folded } from '../../kit/controls.tsx';
import { download } from '../../kit/download.ts';
import { Shortened } from '../../kit/Shortened.tsx';
import { openPanel } from '../../state/document/actions.ts';
import { pool } from '../../state/pool.ts';
import type { Sighting } from './actions.ts';
import { goTo } from './recording.ts';
import { useErrand } from './useErrand.ts';

type Context = Pick<Sighting, 'netlist' | 'run' | 'resets'>;

/** What left the design, and the initial values with which the user's own simulator can settle or confirm it. */
export function Bench({ report, netlist, run, resets = [] }: Context & { readonly report: TriageReport }): ReactNode {
  const [busy, start] = useErrand();
  const [saved, setSaved] = useState<{ readonly report: TriageReport; readonly sentence: string }>();
  const { scope, watched, causes } = report;
  const lines = escapesOf(report);
  const cause = causeForStarts(causes);
  const isUseful = cause !== undefined || Object.values(watched).some(({ echo }) => echo);
  if (scope === undefined || (lines.length === 0 && !isUseful)) return null;
  const save = async (signal: AbortSignal): Promise<void> => {
    const options = { run: withResets(netlist, run, resets), scope, cause };
    const { text, sentence } = await pool.run('triage.initFile', netlist, options, { signal });
    download('-init.v', text);
    setSaved({ report, sentence });
  };
  return (
    <section className="stack" aria-label="The test bench" aria-busy={busy}>
      <h3>The test bench</h3>
      <p>
        <Shortened text={lines.join(' ')} />{' '}
        {cause && 'Your own simulator can confirm a real X, from two starts that differ. '}
        {isUseful && (
          <button type="button" className="link" onClick={() => start(save)}>
            Save initial values
          </button>
        )}
      </p>
      {saved?.report === report && <p role="status">{saved.sentence}</p>}
    </section>
  );
}

/** Opens Why on a net at a time of the dump. */
export function Ask({ netlist, run }: Context): ReactNode {
  const [complaint, setComplaint] = useState<string>();
  const ask = (form: HTMLFormElement): void => {
    const fields = new FormData(form);
    try {
      const [net] = netsCalled(netlist, `${fields.get('net')}`.trim());
      goTo(netlist, run, netlist.names[net], frameAt(run, `${fields.get('time')}`) + 1);
      setComplaint(undefined);
      openPanel('why');
    } catch (error) {
      setComplaint(problemOf(error).reason);
    }
  };
  return (
    <Folded title="Why is this net X at this time?">
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          ask(event.currentTarget);
        }}
      >
        <input name="net" required size={12} aria-label="Net" placeholder="net" />
        <input name="time" required size={8} aria-label="Time or frame" placeholder="150ns" />
        <button type="submit">Explain</button>
      </form>
      {complaint && (
        <p className="bad" role="alert">
          {complaint}
        </p>
      )}
    </Folded>
  );
}
