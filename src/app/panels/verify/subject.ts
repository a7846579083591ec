import { useMemo } from 'react';
import { withXSources } from '../../../circuit/graph.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import { usePanelSettings } from '../../kit/panel.ts';
import { memoLast } from '../../state/derived/memo.ts';
import { useCurrentTest } from '../../state/derived/scene.ts';
import { settingsSchema } from './settings.ts';

interface Subject {
  /** With the inputs of `onShow` made X sources, if the settings ask for that. */
  readonly netlist: Netlist;
  /** The inputs that are X in some frame of the test on show, and are not tied. */
  readonly onShow: readonly number[];
}

/** By a key, so that a change of pattern that leaves the same inputs X does not start the proofs again. */
const marked = memoLast((netlist: Netlist, key: string) => withXSources(netlist, JSON.parse(key)));

/** The circuit that the panel verifies. */
export function useSubject(): Subject {
  const { netlist, test } = useCurrentTest();
  const [{ fromShown, constraints }] = usePanelSettings('verify', settingsSchema);
  const onShow = useMemo(() => {
    const tied = new Set(constraints.split(',').map((text) => text.replace(/=[^=]*$/, '').trim()));
    const isFree = (net: number): boolean => netlist.op[net] === Op.Input && !tied.has(netlist.names[net]);
    return [...netlist.inputs].filter(
      (net, column) => isFree(net) && test.frames.some((vector) => vector[column] >= X),
    );
  }, [netlist, test, constraints]);
  return { netlist: marked(netlist, JSON.stringify(fromShown ? onShow : [])), onShow };
}
