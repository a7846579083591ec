import { followRecording } from './state/recording/recorded.ts';
import './theme.css';
import './kit/elements.css';
import './kit/kit.css';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { warmUpLayout } from './canvas/Schematic.tsx';
import { followClassroom, useClassroom } from './lessons/classroom.ts';
import { listenToWindow } from './shell/keys.ts';
import { restoreTheme } from './shell/theme.ts';
import { followCircuit } from './state/derived/circuit.ts';
import { followLadder } from './state/derived/ladder.ts';
import { followLargeCircuits } from './state/derived/large.ts';
import { followGuest } from './state/document/guest.ts';
import { followAddress } from './state/document/routes.ts';
import { pool } from './state/pool.ts';
import { followAutosave } from './state/storage/autosave.ts';
import { resumeAfterReload } from './state/storage/reload.ts';
import { useStore } from './state/store.ts';

pool.warmUp();
resumeAfterReload();
warmUpLayout();
restoreTheme();
followCircuit(async (...stub) => (await import('./state/derived/memories.ts')).followMemories(...stub));
followGuest();
followRecording();
followLadder();
followLargeCircuits();
followClassroom();
followAutosave(() => {
  const { embedded, document: shown } = useStore.getState();
  const { session } = useClassroom.getState();
  // An embedded figure should come back as its author made it, and answering a lesson's question is not work to keep.
  // Homework and labs keep their own work, under their own address.
  const isKept = session?.lesson.homework || session?.asked.question?.kind === 'lab';
  return !embedded && !isKept && shown.circuit !== session?.start.circuit;
});
listenToWindow();
followAddress();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
// Fetching the whole site can wait until the first view has had the network to itself.
setTimeout(() => import('./state/storage/offline.ts').then(({ keepOffline }) => keepOffline()).catch(() => {}), 1000);
