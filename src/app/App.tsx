/**
 * The page. `state/` holds the document and what follows from it, and the folders beside it are the parts of the
 * screen, which subscribe to that state and change it only through its actions. All but the first view is loaded on
 * demand.
 */
import { type ComponentType, lazy, type ReactNode } from 'react';
import { useOnShow } from './canvas/on-show.ts';
import { Boundary } from './kit/Boundary.tsx';
import { useClassroom } from './lessons/classroom.ts';
import { EmbedBar } from './shell/EmbedBar.tsx';
import { Header } from './shell/Header.tsx';
import { LadderBar } from './shell/LadderBar.tsx';
import { Notices } from './shell/Notices.tsx';
import { SidePanel } from './shell/SidePanel.tsx';
import { Stage } from './shell/Stage.tsx';
import { type DialogName, useStore } from './state/store.ts';
import { Timeline } from './timeline/Timeline.tsx';
import './shell/shell.css';
import './shell/phone.css';

const Editor = lazy(() => import('./editor/Editor.tsx'));
const LessonPlayer = lazy(() => import('./lessons/LessonPlayer.tsx'));
const Author = lazy(() => import('./lessons/author/Author.tsx'));
const PresenterBar = lazy(() => import('./present/PresenterBar.tsx'));

const DIALOGS: Readonly<Record<DialogName, ComponentType>> = {
  lessons: lazy(() => import('./dialogs/LessonsDialog.tsx')),
  samples: lazy(() => import('./dialogs/samples/SamplesDialog.tsx')),
  open: lazy(() => import('./dialogs/OpenDialog.tsx')),
  project: lazy(() => import('./dialogs/ProjectDialog.tsx')),
  patterns: lazy(() => import('./dialogs/PatternsDialog.tsx')),
  export: lazy(() => import('./export/ExportDialog.tsx')),
  share: lazy(() => import('./dialogs/ShareDialog.tsx')),
  assign: lazy(() => import('./homework/AssignDialog.tsx')),
  grade: lazy(() => import('./homework/GradeDialog.tsx')),
  help: lazy(() => import('./dialogs/HelpDialog.tsx')),
};

export function App(): ReactNode {
  const ready = useStore((state) => state.netlist !== undefined);
  const editing = useStore((state) => state.editing);
  const presenting = useStore((state) => state.presenting);
  const embedded = useStore((state) => state.embedded);
  const dialog = useStore((state) => state.dialog);
  const opened = useStore((state) => state.opened);
  const learning = useClassroom((classroom) => classroom.session !== undefined);
  const authoring = useClassroom((classroom) => classroom.authoring);
  const isWide = useOnShow((onShow) => onShow.isWide);
  const Dialog = dialog && (ready || (dialog !== 'patterns' && dialog !== 'export')) && DIALOGS[dialog];
  return (
    <div className={`app ${presenting ? 'presenting' : ''} ${embedded ? 'embedded' : ''}`}>
      {!presenting && (embedded ? <EmbedBar /> : <Header />)}
      <LadderBar />
      <div className="columns" data-wide={isWide || undefined}>
        <Boundary>{learning ? <LessonPlayer /> : authoring && !presenting && <Author />}</Boundary>
        <Boundary>{editing && <Editor />}</Boundary>
        <main>
          <Stage quiet={learning} />
          <Boundary key={opened}>{ready && <Timeline />}</Boundary>
        </main>
        <SidePanel />
      </div>
      <Boundary>{presenting && <PresenterBar />}</Boundary>
      <Boundary key={dialog}>{Dialog && <Dialog />}</Boundary>
      <Notices />
    </div>
  );
}
