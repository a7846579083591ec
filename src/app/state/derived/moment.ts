import { type State, useStore } from '../store.ts';
import type { Scene } from '../types.ts';
import { ladderOf } from './ladder.ts';
import { frameOf, sceneOf } from './scene.ts';

interface Moment {
  readonly scene: Scene;
  readonly frame: number;
}

let drawn: Moment | undefined;

function drawnMomentOf(state: State): Moment | undefined {
  const [scene, frame, ladder] = [sceneOf(state), frameOf(state), ladderOf(state)];
  if (!scene) return undefined;
  const isAwaited =
    scene.long !== undefined &&
    ladder?.scene.long === scene.long &&
    ladder.scene !== scene &&
    ladder.scene === drawn?.scene &&
    Object.values(ladder.runs).every(({ status }) => status !== 'stopped');
  if (!isAwaited && (drawn?.scene !== scene || drawn.frame !== frame)) drawn = { scene, frame };
  return drawn;
}

/**
 * The page and the frame to draw. After a jump in a long test they stay until a worker's first report, which comes
 * within a time slice. Drawing the new page without values in between would flicker, and double the jump's cost.
 */
export const useDrawnMoment = (): Moment => useStore(drawnMomentOf) as Moment;
