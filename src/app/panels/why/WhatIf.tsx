import { type ReactNode, useMemo, useState } from 'react';
import type { Explanation } from '../../../analyses/unknowns/why/explanation.ts';
import { groupedSources } from '../../../analyses/unknowns/why/groups.ts';
import type { Unknown } from '../../../circuit/test.ts';
import { isFex, NetClass } from '../../../logic/values/classes.ts';
import { startedLoop, unknownNames } from '../../../logic/values/names.ts';
import { type Choices, Segmented } from '../../kit/controls.tsx';
import { ladderOf } from '../../state/derived/ladder.ts';
import { valueOfClass } from '../../state/derived/painter.ts';
import { useFrame } from '../../state/derived/scene.ts';
import { setView } from '../../state/document/history.ts';
import { useStore } from '../../state/store.ts';
import type { PlacedTest } from '../../state/types.ts';
import { BusPins } from './BusPins.tsx';
import { usePins } from './pins.ts';

const CHOICES: Choices<0 | 1 | undefined> = [
  [undefined, 'X'],
  [0, '0'],
  [1, '1'],
];

const STEP = 6;

function Outcome({ name, explanation }: { readonly name: string; readonly explanation: Explanation }): ReactNode {
  const frame = useFrame();
  const tried = useStore((state) => ladderOf(state)?.runs.whatIf?.frames[frame]?.classes[explanation.net]);
  const value = valueOfClass(tried ?? NetClass.Pex);
  if (value === undefined) return `${name} is still unknown.`;
  return `${name} ${isFex(explanation.trueClass) ? 'stays' : 'is then'} ${value}.`;
}

interface Props {
  readonly shown: PlacedTest;
  /** Narrows the control to the sources of one net. */
  readonly explanation?: Explanation;
}

/** Pins unknowns to 0 or 1, so that one sees real X's flip and false X's stay. */
export function WhatIf({ shown, explanation }: Props): ReactNode {
  const { netlist, unknowns, test, offset } = shown;
  const frame = useFrame() - offset;
  const pins = usePins(shown);
  const [most, setMost] = useState(STEP);
  const sources = useMemo(() => {
    if (explanation) return explanation.sources;
    const names = unknownNames(netlist, { unknowns, frames: test.frames, init: new Int32Array(0) });
    // The unknowns that stand for the untouched words of a large memory reach no net.
    const isOffered = ({ kind, frame: since }: Unknown, name: string): boolean =>
      since <= frame && kind !== 'unkept' && !name.includes('[*');
    return names.flatMap((name, unknown) => (isOffered(unknowns[unknown], name) ? { name, unknown } : []));
  }, [explanation, netlist, unknowns, test, frame]);
  const groups = useMemo(() => groupedSources(sources), [sources]);
  if (sources.length === 0) return null;
  return (
    <section className="card what-if" aria-label="What if">
      <div className="row">
        <h3>What if</h3>
        <span className="soft grow" role="status">
          {explanation && pins.any ? (
            <Outcome name={netlist.names[explanation.net]} explanation={explanation} />
          ) : (
            'Give an unknown a value, and watch the wires.'
          )}
        </span>
        {pins.any && (
          <button type="button" className="link soft" onClick={() => setView({ pins: [] })}>
            Free all
          </button>
        )}
      </div>
      <div className="row">
        {groups.slice(0, most).map(({ name, members }) => {
          const chosen = members.map((member) => sources[member].unknown);
          return chosen.length > 1 ? (
            <BusPins key={chosen[0]} name={name} unknowns={chosen} pins={pins} />
          ) : (
            <Segmented
              key={chosen[0]}
              label={name}
              choices={CHOICES}
              value={pins.valueOf(chosen[0])}
              onChange={(value) => pins.set(chosen, [value])}
            />
          );
        })}
        {groups.length > most && (
          <button type="button" className="link soft" onClick={() => setMost(most * 4)}>
            {(groups.length - most).toLocaleString('en')} more
          </button>
        )}
      </div>
      {sources.some(({ unknown }) => startedLoop(netlist, unknowns[unknown])) && (
        <p className="soft">
          In a loop, start(n) is the value of n at power-up, and race(n) the value that a race favours. The loop settles
          from there, so a wire may need several of them before it is known.
        </p>
      )}
    </section>
  );
}
