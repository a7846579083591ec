import type { Obstacle } from '../../../analyses/atpg/formal/obstacle.ts';
import { type FaultVerdict, REASONS } from '../../../analyses/atpg/verdict.ts';
import { counted } from '../../../base/wording.ts';

const OBSTACLES: Readonly<Record<Obstacle, string>> = {
  distance: 'Its effect needs more frames to reach an output or a scan flip-flop.',
  logic: 'In so few frames, no inputs and no start make it show at an output or a scan flip-flop.',
  unknowns: 'It can show, but only by luck: under every test, some values of the unknowns spoil each observation.',
};

/** A verdict in a word or two. */
export function briefly(verdict: FaultVerdict | undefined): string {
  if (!verdict) return '…';
  if (verdict.status === 'detected') return counted(verdict.frames, 'frame');
  if (verdict.status === 'untestable') return verdict.reason ? 'never testable' : 'no test';
  return verdict.status === 'aborted' ? 'aborted' : 'no test';
}

/** What the exact verdict means, and how three-valued logic compares, as a line of prose. */
export function explained(
  exact: FaultVerdict,
  ternary: FaultVerdict | undefined,
  frames: number,
  obstacle?: Obstacle,
): string {
  if (exact.status === 'untestable')
    return exact.reason
      ? `**No test exists**, of any length: ${REASONS[exact.reason]}.`
      : `**No test exists within ${counted(frames, 'frame')}.** ${obstacle ? OBSTACLES[obstacle] : ''}`;
  if (exact.status !== 'detected') return '**Undecided**: the budget ran out. Raise it in the expert settings.';
  const length = `**${counted(exact.frames, 'frame')}**`;
  const found =
    exact.shortest === false
      ? `It has a test of ${length}, and perhaps a shorter one.`
      : `Its shortest test has ${length}.`;
  if (ternary?.status === 'no-test') return `${found} Three-valued logic finds none, because an X has to cancel.`;
  const slower = ternary?.status === 'detected' && ternary.frames > exact.frames;
  return slower ? `${found} Three-valued logic needs ${ternary.frames}.` : found;
}
