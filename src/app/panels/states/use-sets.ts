import { useMemo } from 'react';
import type { FrameStates } from '../../../analyses/states/sets.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { usePanelSettings } from '../../kit/panel.ts';
import { type JobProgress, useJob } from '../../kit/useJob.ts';
import { shownTestOf } from '../../state/derived/scene.ts';
import { useStore } from '../../state/store.ts';
import type { PlacedTest } from '../../state/types.ts';
import { statesSchema, type Watched, watchedIn } from './settings.ts';

interface Sets extends Watched {
  readonly netlist: Netlist;
  /** By frame, as far as they are known. Far into a long test there are none. */
  readonly sets: readonly FrameStates[];
  readonly job: JobProgress;
}

/** The possible states of the watched register under the test on show. */
export function useSets(): Sets {
  const { netlist, test, offset } = useStore(shownTestOf) as PlacedTest;
  const [{ registers }] = usePanelSettings('states', statesSchema);
  const watched = useMemo(() => watchedIn(netlist, registers), [netlist, registers]);
  const { bits } = watched;
  const options = useMemo(() => (bits.length > 0 && offset === 0 ? { test, bits } : undefined), [test, offset, bits]);
  const job = useJob('states.follow', netlist, options);
  return { ...watched, netlist, sets: job.chunks, job };
}
