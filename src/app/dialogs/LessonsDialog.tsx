import type { ReactNode } from 'react';
import { Dialog } from '../kit/Dialog.tsx';
import { startAuthoring } from '../lessons/authoring.ts';
import { LESSONS, PRACTICE_LEVELS, practiceAddress } from '../lessons/catalogue.ts';
import { stepsDone } from '../lessons/progress.ts';
import { go } from '../state/document/routes.ts';
import { Tile } from './Tile.tsx';

export default function LessonsDialog(): ReactNode {
  return (
    <Dialog title="Lessons" wide>
      <section className="tiles">
        {[...LESSONS].map(([id, { title, summary, steps }], place) => {
          const done = stepsDone(id);
          const next = steps.findIndex((_, step) => !done.includes(step));
          const progress = next < 0 ? 'done' : `${done.length} of ${steps.length}`;
          return (
            <Tile
              key={id}
              title={`${place + 1}. ${title}`}
              text={summary}
              badge={done.length > 0 && <span className={next < 0 ? 'badge good' : 'badge'}>{progress}</span>}
              onClick={() => go(next > 0 ? `lesson=${id}&step=${next + 1}` : `lesson=${id}`)}
            />
          );
        })}
      </section>
      <section className="tiles">
        <h3>Practise on a new circuit each time, or write your own</h3>
        {PRACTICE_LEVELS.map(([title, summary], index) => (
          <Tile
            key={title}
            title={`Practice: ${title.toLowerCase()}`}
            text={summary}
            onClick={() => go(practiceAddress(index + 1))}
          />
        ))}
        <Tile
          title="Write a lesson"
          text="Turn what is on the page into a lesson or an exercise, and share its link."
          onClick={startAuthoring}
        />
      </section>
    </Dialog>
  );
}
