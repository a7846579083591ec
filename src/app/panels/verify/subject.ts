import { useMemo } from 'react';
import type { VerifyOptions } from '../../../analyses/verify/verify.ts';
import { problemOf } from '../../../base/errors.ts';
import { withXSources } from '../../../circuit/graph.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { type Test, X } from '../../../circuit/test.ts';
import { usePanelSettings } from '../../kit/panel.ts';
import { memoLast } from '../../state/derived/memo.ts';
import { useCurrentTest, useTests } from '../../state/derived/scene.ts';
import { conditionsOf, settingsSchema } from './settings.ts';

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

interface Question extends Subject {
  /** The initial state of the test on show, as a test without frames. */
  readonly shownState?: Test;
  /** Absent where the settings are at fault, as `complaint` says. */
  readonly options?: VerifyOptions;
  readonly complaint?: string;
}

/** That circuit, with what the settings say of its surroundings. */
export function useQuestion(): Question {
  const { netlist, onShow } = useSubject();
  const [settings] = usePanelSettings('verify', settingsSchema);
  const { scan, constraints, waived, setUpFrames, watch, setUpByName, budget, allSources } = settings;
  const [first] = useTests();
  const { test } = useCurrentTest();
  const shownState = useMemo(() => test.init && { ...test, frames: [] }, [test]);
  const start = settings.fromTimeline ? first : settings.fromShown ? shownState : undefined;
  const asked = useMemo((): Pick<Question, 'options' | 'complaint'> => {
    try {
      const conditions = conditionsOf(netlist, { scan, constraints, waived, setUpFrames, watch, setUpByName }, start);
      return { options: { ...conditions, budget, sources: allSources ? 'all' : undefined } };
    } catch (error) {
      return { complaint: problemOf(error).reason };
    }
  }, [netlist, scan, constraints, waived, setUpFrames, watch, setUpByName, start, budget, allSources]);
  return { netlist, onShow, shownState, ...asked };
}
