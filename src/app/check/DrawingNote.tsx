import type { ReactNode } from 'react';
import { listed } from '../../base/wording.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import { visibleState } from '../../circuit/written.ts';
import { aligned, type Stimulus } from '../../document/stimulus.ts';
import { isChipFile } from '../../formats/drawings/files.ts';
import { useNetlist } from '../state/derived/scene.ts';
import { edit } from '../state/document/history.ts';
import { useStore } from '../state/store.ts';

/** The flip-flops' own initial values, as a row of a pattern file. */
const ownStart = (netlist: Netlist): string => Array.from(visibleState(netlist), (value) => '01X'[value]).join('');

const startsUnknown = ({ flipFlops: { names, initial } }: Netlist): boolean =>
  initial.subarray(0, names.length).includes(X);

const startsKnown = ({ document: { stimulus } }: { document: { stimulus: Stimulus } }): boolean =>
  stimulus.sequences.every(({ init }) => init !== undefined && /^[01]+$/.test(init));

function startAt(netlist: Netlist, isZero: boolean): void {
  edit((current) => {
    const stimulus = aligned(netlist, current.stimulus);
    const own = ownStart(netlist);
    const sequences = stimulus.sequences.map((sequence) => ({
      ...sequence,
      init: isZero
        ? (/^[01X]+$/.test(sequence.init ?? '') ? (sequence.init as string) : own).replaceAll('X', '0')
        : undefined,
    }));
    return { stimulus: { ...stimulus, sequences } };
  });
}

/** The page's `--init 0`, and the way back. */
export function StartAtZero({ offered }: { readonly offered: boolean }): ReactNode {
  const netlist = useNetlist();
  const isKnown = useStore(startsKnown);
  if (!startsUnknown(netlist) || (!offered && !isKnown)) return null;
  return (
    <button type="button" className="link" onClick={() => startAt(netlist, !isKnown)}>
      {isKnown ? 'Start unknown' : 'Start at 0'}
    </button>
  );
}

/** Says where a drawing behaves otherwise here than in the tool that it comes from. */
export function DrawingNote(): ReactNode {
  const netlist = useNetlist();
  const isKnown = useStore(startsKnown);
  if (!netlist.drawing) return null;
  const { tool, delayNotice, missing } = netlist.drawing;
  return (
    <>
      {delayNotice && <p className="caption lit">{delayNotice}</p>}
      {missing.length > 0 && (
        <p className="caption lit">
          This drawing uses {listed(missing)}. Drop {missing.length > 1 ? 'those files' : 'that file'} on the page, or
          the parts from there stay black boxes.
          {missing.some(isChipFile) &&
            ' The chips are in the folder “lib” that comes with Digital. Drop that folder once, and this browser remembers it.'}
        </p>
      )}
      {startsUnknown(netlist) && (
        <p className="caption">
          {isKnown
            ? `The flip-flops start with known values, as in ${tool}.`
            : `${tool} starts flip-flops at 0. Here they start unknown, as on a chip${/[01]/.test(ownStart(netlist)) ? ', but for those to which the drawing gives a value' : ''}.`}{' '}
          <StartAtZero offered />
        </p>
      )}
    </>
  );
}
