import { type ReactNode, useEffect, useState } from 'react';
import { prepared, withoutSolutions } from '../../../api/homework/prepare.ts';
import { problemOf } from '../../../base/errors.ts';
import { type Lesson, storedLesson } from '../../../document/lesson.ts';
import { LinkBox } from '../../dialogs/LinkBox.tsx';
import { Dialog } from '../../kit/Dialog.tsx';
import { download } from '../../kit/download.ts';
import { showDialog } from '../../state/store.ts';
import { PAGE_MARKER } from '../marking.ts';

/** Hands a lesson on, unless one of its questions cannot be answered. */
export function ShareLesson({ lesson, onClose }: { readonly lesson: Lesson; readonly onClose: () => void }): ReactNode {
  const [stored, setStored] = useState<object | string>();
  useEffect(() => {
    prepared(lesson, PAGE_MARKER).then(
      (ready) => setStored(storedLesson(withoutSolutions(ready))),
      (error) => setStored(problemOf(error).reason),
    );
  }, [lesson]);
  const setAsHomework = (): void => {
    onClose();
    showDialog('assign');
  };
  const saveOwn = (): void =>
    download('-solved.xlens.json', JSON.stringify(storedLesson(lesson), null, 2), 'application/json', lesson.title);
  return (
    <Dialog title="Share the lesson" onClose={onClose}>
      {stored === undefined && <progress aria-label="Checking the questions" />}
      {typeof stored === 'string' && (
        <p className="bad" role="alert">
          This lesson cannot be shared yet. {stored}
        </p>
      )}
      {typeof stored === 'object' && (
        <>
          <LinkBox stored={stored} />
          <div className="row">
            <button type="button" onClick={setAsHomework}>
              Set it as homework
            </button>
            {lesson.steps.some(({ solution }) => solution) && (
              <button type="button" title="The link and its file hold no solution to a lab" onClick={saveOwn}>
                Save my copy, with the solutions
              </button>
            )}
          </div>
        </>
      )}
    </Dialog>
  );
}
