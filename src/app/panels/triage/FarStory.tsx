import type { ReactNode } from 'react';
import { NetClass } from '../../../logic/values/classes.ts';
import { ClassBadge } from '../../kit/data/ClassBadge.tsx';
import { ladderOf, valuesOf } from '../../state/derived/ladder.ts';
import { sceneOf, useFrame } from '../../state/derived/scene.ts';
import { useStore } from '../../state/store.ts';
import type { LongTest, Scene } from '../../state/types.ts';
import { tellStory } from './actions.ts';
import { useErrand } from './useErrand.ts';

/** What Why offers so far into a run that it cannot keep all the frames before. */
export default function FarStory({ net }: { readonly net: number }): ReactNode {
  const { netlist, long } = useStore(sceneOf) as Scene;
  const { run, test } = long as LongTest;
  const frame = useFrame();
  const netClass = useStore(
    (state) => valuesOf(ladderOf(state), state.document.settings.engine, frame)?.classes[net] as NetClass | undefined,
  );
  const [busy, start] = useErrand();
  const name = netlist.names[net];
  const sighting = {
    netlist,
    run,
    net,
    frame: run.starts[test].frame + frame,
    cause: { name, sentence: `${name} is X.` },
  };
  return (
    <>
      <div className="row">
        <h2 className="mono why-name">{name}</h2>
        <ClassBadge netClass={netClass} />
        <span className="soft">in frame {(frame + 1).toLocaleString('en')}</span>
      </div>
      {netClass !== undefined && netClass >= NetClass.Pex ? (
        <>
          <p>This frame is far into the run, so following the X back to its source takes a moment.</p>
          <div className="row">
            <button
              type="button"
              className="primary"
              disabled={busy}
              onClick={() => start((signal) => tellStory(sighting, signal))}
            >
              Trace it back
            </button>
            {busy && <progress aria-label="Tracing it back" />}
          </div>
        </>
      ) : (
        <p className="soft">This far into a run, only X's are traced back.</p>
      )}
    </>
  );
}
