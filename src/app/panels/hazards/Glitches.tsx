import { type ReactNode, useMemo } from 'react';
import { type Glitch, patternNodes } from '../../../analyses/hazards/hazards.ts';
import { GLITCH_WORDS, patternColumns } from '../../../analyses/hazards/wording.ts';
import { listedNames } from '../../../circuit/buses.ts';
import { X } from '../../../circuit/test.ts';
import { hasState } from '../../../document/stimulus.ts';
import { useOverlay } from '../../kit/panel.ts';
import { useJob } from '../../kit/useJob.ts';
import { ladderOf, valuesOf } from '../../state/derived/ladder.ts';
import { frameOf, sequenceOf, useFrame, useNetlist } from '../../state/derived/scene.ts';
import { type State, useStore } from '../../state/store.ts';
import type { Overlay } from '../../state/types.ts';

/** The pattern `back` frames before the one on show, as text, so that it keeps its identity. */
function patternAt(state: State, back: number): string | undefined {
  const ladder = ladderOf(state);
  const classes = valuesOf(ladder, 'ternary', frameOf(state) - back)?.classes;
  if (!ladder || !classes || state.reading !== undefined) return undefined;
  return patternNodes(ladder.scene.netlist)
    .map((node) => Math.min(classes[node], X))
    .join('');
}

/** Marks the nets that may glitch on the way from the frame before to the one on show. */
export function Glitches(): ReactNode {
  const netlist = useNetlist();
  const frame = useFrame();
  const isAlone = useStore((state) => sequenceOf(state).frames.length === 1);
  const [from, to] = [useStore((state) => patternAt(state, 1)), useStore((state) => patternAt(state, 0))];
  const options = useMemo(
    () => (from && to ? { from: Array.from(from, Number), to: Array.from(to, Number) } : undefined),
    [from, to],
  );
  const { result } = useJob('hazards.glitches', netlist, options);
  useOverlay(
    useMemo((): Overlay | undefined => {
      const marked = new Set(result?.map(({ net }) => net));
      if (marked.size === 0) return undefined;
      return {
        paint: (net, at, under) =>
          at === frame && marked.has(net) ? { ...under, mark: 'path', tag: 'may glitch' } : under,
      };
    }, [result, frame]),
  );
  const noun = hasState(netlist) ? 'frame' : 'pattern';
  if (frame === 0)
    return (
      <p className="soft">
        {isAlone ? 'Add a' : 'Step to a later'} {noun} to see which nets may glitch on the way to it.
      </p>
    );
  if (!options || !result) return null;
  const changing = patternColumns(netlist).filter((_, at) => options.from[at] !== options.to[at]);
  const those = (wanted: Glitch['kind']): string[] =>
    result.filter(({ kind }) => kind === wanted).map(({ net }) => netlist.names[net]);
  const kinds = [...new Set(result.map(({ kind }) => kind))];
  return (
    <p data-glitches={result.length}>
      From {noun} {frame} to {frame + 1}, {listedNames(changing, 4) || 'nothing'}{' '}
      {changing.length > 1 ? 'change' : 'changes'}.{' '}
      {result.length === 0 && 'No net that keeps a known value can glitch.'}
      {kinds.map((kind) => `${listedNames(those(kind))} may glitch: ${GLITCH_WORDS[kind]}.`).join(' ')}
    </p>
  );
}
