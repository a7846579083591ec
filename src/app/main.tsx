import './theme.css';
import './kit/elements.css';
import './kit/kit.css';
import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { warmUpLayout } from './canvas/Schematic.tsx';
import { followClassroom, useClassroom } from './lessons/classroom.ts';
import { listenToWindow } from './shell/keys.ts';
import { restoreTheme } from './shell/theme.ts';
import { followAutosave } from './state/autosave.ts';
import { followCircuit } from './state/circuit.ts';
import { followGuest } from './state/guest.ts';
import { followLadder } from './state/ladder.ts';
import { followLargeCircuits } from './state/large.ts';
import { pool } from './state/pool.ts';
import { followAddress } from './state/routes.ts';
import { useStore } from './state/store.ts';

pool.warmUp();
warmUpLayout();
restoreTheme();
followCircuit();
followGuest();
followLadder();
followLargeCircuits();
followClassroom();
followAutosave(() => {
  const { embedded, document: shown } = useStore.getState();
  const { session } = useClassroom.getState();
  // An embedded figure should come back as its author made it, and answering a lesson's question is not work to keep.
  return !embedded && shown.circuit !== session?.start.circuit;
});
listenToWindow();
followAddress();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
// Fetching the whole site can wait until the first view has had the network to itself.
setTimeout(() => import('./state/offline.ts').then(({ keepOffline }) => keepOffline()).catch(() => {}), 1000);
