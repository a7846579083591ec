import { type ReactNode, useEffect } from 'react';
import { describeCount, describeFrame, describeSet } from '../../../analyses/states/wording.ts';
import { times } from '../../../base/times.ts';
import { usePainter } from '../../state/derived/painter.ts';
import { showFrame } from '../../state/document/actions.ts';
import { useStore } from '../../state/store.ts';
import type { Scene } from '../../state/types.ts';
import { inColumn } from '../../timeline/use-columns.ts';
import { useSets } from './use-sets.ts';
import './states.css';

/** A set that takes more characters than this is given by its size. */
const LONGEST_SET = 26;

interface Props {
  readonly scene: Scene;
  readonly frame: number;
  /** Those whose columns are drawn. */
  readonly frames: readonly number[];
  /** Hears how many characters the longest cell has. */
  onLength(length: number): void;
}

/** The waveforms' row with the set of possible states in each frame. */
export default function StatesRow({ scene, frame, frames, onLength }: Props): ReactNode {
  const { netlist, bits, names, sets } = useSets();
  const painter = usePainter();
  const veil = useStore((state) => state.veil);
  const textOf = (at: number): string => {
    const isHidden = veil && (!veil.sparesPast || at >= frame);
    // Present blanks the frames that are still to come.
    if (!sets[at] || isHidden || painter(netlist.flipFlops.state[bits[0]], at).netClass === undefined) return '';
    const whole = sets[at].states && describeSet(sets[at].states, names);
    return whole && (whole.length <= LONGEST_SET || sets[at].count === 1) ? whole : `${describeCount(sets[at])} states`;
  };
  const longest = Math.max(...times(scene.count, (column) => textOf(scene.first + column).length));
  useEffect(() => {
    onLength(Math.min(LONGEST_SET, longest));
    return () => onLength(0);
  }, [onLength, longest]);
  if (bits.length === 0) return null;
  return (
    <div className="wave wave-states" data-wave-states>
      <span className="wave-name">states</span>
      {frames.map((at) => (
        <button
          key={at}
          type="button"
          tabIndex={-1}
          style={inColumn(scene, at)}
          className={textOf(at) && sets[at].count !== 1 ? 'several' : undefined}
          aria-current={at === frame || undefined}
          title={textOf(at) ? describeFrame(sets[at], at, names) : `Frame ${at + 1}`}
          onClick={() => showFrame(at)}
        >
          <span className="clipped">{textOf(at)}</span>
        </button>
      ))}
    </div>
  );
}
