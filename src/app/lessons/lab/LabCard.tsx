import { type ReactNode, useCallback, useState } from 'react';
import type { Lab } from '../../../document/lab.ts';
import { Line, Prose } from '../../kit/Prose.tsx';
import { setMode, useStore } from '../../state/store.ts';
import type { Session } from '../classroom.ts';
import { Hints } from '../Hints.tsx';
import { shownText } from '../renames.ts';
import { askForHint, check, recordSolved, replaceWork } from '../session.ts';
import { Goals } from './Goals.tsx';

const HOW: Readonly<Record<Lab['task'], string>> = {
  circuit: '',
  test: 'Click the inputs to change them, and add to the patterns below the circuit.',
  drive: 'Set the inputs frame by frame, below the circuit.',
};

function Tools(): ReactNode {
  const [drawing, editing] = [useStore((state) => state.drawing), useStore((state) => state.editing)];
  return (
    <div className="row">
      <button type="button" aria-pressed={drawing} onClick={() => setMode('drawing', !drawing)}>
        Draw on it
      </button>
      <button type="button" aria-pressed={editing} onClick={() => setMode('editing', !editing)}>
        Edit its text
      </button>
    </div>
  );
}

export function LabCard({ session, lab }: { readonly session: Session; readonly lab: Lab }): ReactNode {
  const { start, answer, renamed, asked, lesson, reviewed, hints, isShown } = session;
  const { solution, after, hints: written = [] } = asked;
  const [isSolved, setSolved] = useState(false);
  const onJudged = useCallback((solved: boolean): void => {
    setSolved(solved);
    if (solved) recordSolved();
  }, []);
  const isReady = useStore((state) => state.netlist !== undefined);
  const isRedrawn = useStore((state) => state.document.circuit.text !== start.circuit.text);
  return (
    <>
      <section className="card stack question" aria-label="Question">
        <p>
          <Line text={shownText(session, lab.prompt)} />
        </p>
        <Goals {...{ lab, start, solution, answer, renamed, onJudged }} />
        {lab.task !== 'circuit' && isRedrawn && (
          <p className="soft">Your patterns are marked on the circuit as it was given.</p>
        )}
        {!reviewed && (lab.task === 'circuit' ? <Tools /> : !isSolved && <p className="soft">{HOW[lab.task]}</p>)}
      </section>
      <div className="stack" role="status" data-verdict={isSolved ? 'right' : undefined}>
        {isSolved && !isShown && <b className="good">Every goal is met.</b>}
        {isSolved ? <Prose text={shownText(session, after)} /> : isReady && <Hints hints={hints} />}
      </div>
      {!reviewed && (
        <div className="row lab-help">
          {!isSolved && hints.length < written.length && (
            <button type="button" className="quiet soft" onClick={askForHint}>
              Hint
            </button>
          )}
          {!isSolved && solution && !lesson.homework && (
            <button type="button" className="quiet soft" onClick={() => check(true)}>
              Show the answer
            </button>
          )}
          <button type="button" className="quiet soft" onClick={() => replaceWork()}>
            Start again
          </button>
        </div>
      )}
    </>
  );
}
