import type { Cause } from '../../../analyses/triage/report.ts';
import type { Excerpt } from '../../../analyses/triage/share/excerpt.ts';
import { spanText } from '../../../analyses/triage/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { framesOf, type Run, testAt, unknownNamesOf, withResets } from '../../../circuit/run.ts';
import { hasState } from '../../../document/stimulus.ts';
import { showRunFrame } from '../../state/derived/overview.ts';
import { isBeyondWhy } from '../../state/derived/scene.ts';
import { dismissGuest, showGuest } from '../../state/document/guest.ts';
import { openOwnDocument } from '../../state/document/open.ts';
import { openStory } from '../../state/document/story.ts';
import { pool } from '../../state/pool.ts';

/** A net in a frame of a run, counted from 0, with what is known of its cause. */
export interface Sighting {
  readonly netlist: Netlist;
  readonly run: Run;
  /** Flip-flops that are tried at 0. */
  readonly resets?: readonly number[];
  readonly net: number;
  readonly frame: number;
  readonly cause: Pick<Cause, 'name' | 'sentence'> & Partial<Cause>;
}

export function excerptOf(
  { netlist, run, resets = [], net, frame, cause }: Sighting,
  signal?: AbortSignal,
): Promise<Excerpt> {
  return pool.run('triage.excerpt', netlist, { run: withResets(netlist, run, resets), net, frame, cause }, { signal });
}

/** The `unknownKey` of a flip-flop of the cause, for the story to start at. */
function sourceKey({ netlist, cause: { name } }: Sighting): string | undefined {
  const flipFlop = netlist.flipFlops.names.find((other) => other === name || other.startsWith(`${name}[`));
  return flipFlop && `0:${flipFlop}`;
}

/** Opens the story of a sighting. Far into a run, that is the story of the few frames that matter. */
export async function tellStory(sighting: Sighting, signal?: AbortSignal): Promise<void> {
  const { netlist, run, resets = [], net, frame } = sighting;
  const index = testAt(run, frame);
  const since = hasState(netlist) ? run.starts[index].frame : 0;
  if (!isBeyondWhy(netlist, frame - since)) {
    dismissGuest();
    showRunFrame(run, frame);
    if (resets.length > 0) {
      const test = {
        init: withResets(netlist, run, resets).starts[index].init,
        frames: framesOf(run, since, frame + 1),
        names: unknownNamesOf(run),
      };
      showGuest({ title: 'The run with the resets that you are trying.', netlist, test });
    }
    return openStory(net, frame - since, sourceKey(sighting));
  }
  const { window, document } = await excerptOf(sighting, signal);
  if (!window) return openOwnDocument(document);
  showGuest({
    title: `The part of the run that matters, ${spanText(run, window.first, frame)}, numbered from frame 1.`,
    netlist,
    test: window.test,
  });
  openStory(net, frame - window.first);
}
