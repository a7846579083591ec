import type { ReactNode } from 'react';
import { counted } from '../../base/wording.ts';
import { storedLesson } from '../../document/lesson.ts';
import { packFragment } from '../../document/link.ts';
import { keptAssignments } from '../homework/kept.ts';
import { Dialog } from '../kit/Dialog.tsx';
import { startAuthoring } from '../lessons/author/authoring.ts';
import { hasLab, LESSONS, PRACTICE_LEVELS, practiceAddress, REPAIR_LEVELS } from '../lessons/catalogue.ts';
import { outcomesOf, stepsDone } from '../lessons/progress.ts';
import { go } from '../state/document/routes.ts';
import { showDialog } from '../state/store.ts';
import { Tile } from './Tile.tsx';

/** The homework whose links were opened in this browser. */
function OwnHomework(): ReactNode {
  const all = keptAssignments('homework');
  if (all.length === 0) return null;
  return (
    <div className="row">
      <span className="soft">Your homework:</span>
      {all.map((each) => (
        <button
          key={each.homework.id}
          type="button"
          className="primary"
          onClick={() => go(packFragment(storedLesson(each)))}
        >
          {each.title || 'Homework'}
        </button>
      ))}
    </div>
  );
}

function Lessons({ areLabs }: { readonly areLabs: boolean }): ReactNode {
  return [...LESSONS]
    .filter(([, lesson]) => hasLab(lesson) === areLabs)
    .map(([id, { title, summary, steps }], place) => {
      const done = stepsDone(id);
      const next = steps.findIndex((_, step) => !done.includes(step));
      const shown = Object.values(outcomesOf(id)).filter((outcome) => outcome === 'shown').length;
      const progress = next < 0 ? 'done' : `${done.length} of ${steps.length}`;
      return (
        <Tile
          key={id}
          title={`${areLabs ? 'Lab ' : ''}${place + 1}. ${title}`}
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
    });
}

export default function LessonsDialog(): ReactNode {
  return (
    <Dialog title="Lessons" wide>
      <div className="row">
        <span className="soft">For lecturers:</span>
        <button type="button" title="Turn what is on the page into a lesson" onClick={startAuthoring}>
          Write a lesson
        </button>
        <button type="button" title="One link, and a variant for each student" onClick={() => showDialog('assign')}>
          Set homework
        </button>
        <button type="button" title="From hand-ins to a table of marks" onClick={() => showDialog('grade')}>
          Mark homework
        </button>
      </div>
      <OwnHomework />
      <section className="tiles">
        <Lessons areLabs={false} />
      </section>
      <section className="tiles">
        <h3>Labs: repair, design and test, and a proof marks your work</h3>
        <Lessons areLabs />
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
        {REPAIR_LEVELS.map(([title, summary], index) => (
          <Tile
            key={title}
            title={`Repair: ${title.toLowerCase()}`}
            text={summary}
            onClick={() => go(practiceAddress(index + 1, 'repair'))}
          />
        ))}
      </section>
    </Dialog>
  );
}
