import type { ReactNode } from 'react';
import { counted } from '../../base/words.ts';
import { Dialog } from '../kit/Dialog.tsx';
import { startAuthoring } from '../lessons/author/authoring.ts';
import { LESSONS, PRACTICE_LEVELS, practiceAddress } from '../lessons/catalogue.ts';
import { outcomesOf, stepsDone } from '../lessons/progress.ts';
import { go } from '../state/document/routes.ts';
import { showDialog } from '../state/store.ts';
import { Tile } from './Tile.tsx';

export default function LessonsDialog(): ReactNode {
  return (
    <Dialog title="Lessons" wide>
      <section className="tiles">
        {[...LESSONS].map(([id, { title, summary, steps }], place) => {
          const done = stepsDone(id);
          const next = steps.findIndex((_, step) => !done.includes(step));
          const shown = Object.values(outcomesOf(id)).filter((outcome) => outcome === 'shown').length;
          const progress = next < 0 ? 'done' : `${done.length} of ${steps.length}`;
          return (
            <Tile
              key={id}
              title={`${place + 1}. ${title}`}
              text={summary}
              badge={
                done.length > 0 && (
                  <>
                    <span className={next < 0 && shown === 0 ? 'badge good' : 'badge'}>{progress}</span>
                    {shown > 0 && <span className="soft"> {counted(shown, 'answer')} shown</span>}
                  </>
                )
              }
              onClick={() => go(next > 0 ? `lesson=${id}&step=${next + 1}` : `lesson=${id}`)}
            />
          );
        })}
      </section>
      <section className="tiles">
        <h3>Practise on a new circuit each time</h3>
        {PRACTICE_LEVELS.map(([title, summary], index) => (
          <Tile
            key={title}
            title={`Practice: ${title.toLowerCase()}`}
            text={summary}
            onClick={() => go(practiceAddress(index + 1))}
          />
        ))}
      </section>
      <section className="tiles">
        <h3>For lecturers</h3>
        <Tile
          title="Write a lesson"
          text="Turn what is on the page into a lesson or an exercise, and share its link."
          onClick={startAuthoring}
        />
        <Tile
          title="Set homework"
          text="Give a class one link, and each student a variant of their own."
          onClick={() => showDialog('assign')}
        />
        <Tile
          title="Mark homework"
          text="Drop the hand-ins here, and get a table of marks."
          onClick={() => showDialog('grade')}
        />
      </section>
    </Dialog>
  );
}
