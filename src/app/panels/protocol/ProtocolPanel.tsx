/**
 * The Protocol panel checks the test on the timeline as one of Carter's protocols, and shows what each stored bit holds
 * in the frame on show.
 */
import { type ReactNode, useCallback, useMemo, useRef, useState } from 'react';
import type { Contents, ProtocolOptions, ProtocolResult } from '../../../analyses/protocol/check.ts';
import { type Check, cellsNamed, type Rules } from '../../../analyses/protocol/protocol.ts';
import type { CellReport } from '../../../analyses/protocol/report.ts';
import { describeCell, describeVerdict } from '../../../analyses/protocol/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { hasState } from '../../../document/stimulus.ts';
import { Checkbox, Folded, Segmented } from '../../kit/controls.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { NameSet } from '../../kit/data/NameSet.tsx';
import { Invitation } from '../../kit/Invitation.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Line } from '../../kit/Prose.tsx';
import { useAsked, usePanelSettings } from '../../kit/panel.ts';
import { useJob } from '../../kit/useJob.ts';
import { useCurrentTest, useFrame } from '../../state/derived/scene.ts';
import { showFrame } from '../../state/document/actions.ts';
import { ArrayGrid } from './ArrayGrid.tsx';
import { protocolOf, protocolSchema } from './settings.ts';
import './protocol.css';

const QUESTIONS: Readonly<Record<Check, string>> = {
  init: 'Can this [[protocol]] load any data? Each cell starts as X, and must end with a [[named unknown]] of its own.',
  readout:
    'Can this [[protocol]] read any data? Each cell starts with a [[named unknown]], which must reach an output.',
  hold: 'Does this [[protocol]] keep any data? Each cell starts with a [[named unknown]], and must never lose it.',
};

const TONES: Readonly<Record<ProtocolResult['verdict'], string>> = { pass: 'good', fail: 'bad', undecided: 'pex' };

interface CellRow {
  readonly index: number;
  readonly name: string;
  readonly report: CellReport;
  readonly words: string;
}

const COLUMNS: readonly Column<CellRow>[] = [
  { title: 'Cell', value: ({ name }) => name, width: '6.5rem' },
  {
    title: 'Outcome',
    value: ({ words }) => words,
    rank: ({ report }) => (report.status === 'ok' ? 1 : 0),
    render: ({ words, report }) => <span className={report.status === 'ok' ? undefined : 'bad'}>{words}</span>,
  },
];

/** The cells once `after` frames have passed. The last answer stays until that is known, so that stepping does not flicker. */
function useContents(netlist: Netlist, protocol: ProtocolOptions, after: number): Contents | undefined {
  const options = useMemo(() => ({ ...protocol, after }), [protocol, after]);
  const { result } = useJob('protocol.contents', netlist, options);
  const last = useRef<Contents>(undefined);
  last.current = result ?? last.current;
  return last.current?.symbols.length === protocol.cells.length ? last.current : undefined;
}

function Outcome({ netlist, protocol }: { readonly netlist: Netlist; readonly protocol: ProtocolOptions }): ReactNode {
  const { check, cells, test } = protocol;
  const job = useJob('protocol.check', netlist, protocol);
  const { result } = job;
  const after = Math.min(useFrame() + 1, test.frames.length);
  // Outputs show what the cells hold during a frame, and a write shows after it.
  const contents = useContents(netlist, protocol, check === 'readout' ? after - 1 : after);
  const [picked, setPicked] = useState<number>();
  const names = useMemo(() => cells.map((cell) => netlist.flipFlops.names[cell]), [netlist, cells]);
  const rows = useMemo(
    () =>
      result?.cells.map((report, index) => ({
        index,
        name: names[index],
        report,
        words: describeCell(check, report).replace('~', '¬'),
      })),
    [result, names, check],
  );
  const pick = ({ index, report }: CellRow): void => {
    setPicked(index);
    showFrame((report.frame ?? test.frames.length) - 1);
  };
  return (
    <>
      <JobStatus job={job} />
      {result && (
        <p className="card" role="status" data-protocol={result.verdict}>
          <span className={`badge ${TONES[result.verdict]}`}>{result.verdict}</span> {describeVerdict(result)}
        </p>
      )}
      {contents && (
        <ArrayGrid reports={result?.cells} frames={test.frames.length} {...{ check, names, contents, after, picked }} />
      )}
      {rows && (
        <DataTable
          name="cells"
          rows={rows}
          columns={COLUMNS}
          onPick={pick}
          isPicked={({ index }) => index === picked}
        />
      )}
    </>
  );
}

function Checker({ netlist }: { readonly netlist: Netlist }): ReactNode {
  const { test } = useCurrentTest();
  const [settings, change] = usePanelSettings('protocol', protocolSchema);
  const protocol = useMemo(() => protocolOf(netlist, test, settings), [netlist, test, settings]);
  const { names } = netlist.flipFlops;
  const chosen = useMemo(() => protocol.cells.map((cell) => names[cell]), [protocol, names]);
  const usual = useMemo(() => cellsNamed(netlist).map((cell) => names[cell]), [netlist, names]);
  const choose = useCallback(
    // The usual set is stored as none, which keeps the names of a whole memory out of links.
    (cells: string[]) => change({ cells: cells.join() === usual.join() ? [] : cells }, true),
    [change, usual],
  );
  return (
    <>
      <p className="soft">
        <Line text={QUESTIONS[settings.check]} />
      </p>
      <div className="row">
        <Segmented<Check>
          label="Check"
          value={settings.check}
          choices={[
            ['init', 'Initialise'],
            ['readout', 'Read out'],
            ['hold', 'Hold'],
          ]}
          onChange={(check) => change({ check })}
        />
        <Segmented<Rules>
          label="Rules"
          value={settings.rules}
          choices={[
            ['simple', 'simple'],
            ['refined', 'refined'],
          ]}
          onChange={(rules) => change({ rules })}
        />
      </div>
      <Outcome netlist={netlist} protocol={protocol} />
      <Folded>
        <Checkbox
          label="Ask the exact engine where the only failures are X cells"
          value={settings.exact}
          onChange={(exact) => change({ exact })}
        />
        <NameSet label="Cells" candidates={names} value={chosen} onChange={choose} />
      </Folded>
    </>
  );
}

const PURPOSE =
  'A [[protocol]] is a sequence of inputs that loads, reads or holds the data in a circuit. One run with [[named unknown|named unknowns]] proves that it works for all data.';

export default function ProtocolPanel(): ReactNode {
  const { netlist, test } = useCurrentTest();
  const asked = useAsked('protocol');
  const [, change] = usePanelSettings('protocol', protocolSchema);
  const stores = hasState(netlist);
  if (stores && (asked || test.names.length > 0)) return <Checker netlist={netlist} />;
  const lack = stores ? 'These patterns name no data to load.' : 'This circuit has no flip-flops, latches or memory.';
  return (
    <Invitation purpose={PURPOSE} lack={lack} sample="scan-chain" sampleWords="a scan chain">
      {stores && (
        <button type="button" onClick={() => change({})}>
          Check these patterns anyway
        </button>
      )}
    </Invitation>
  );
}
