import { placeText } from '../../../circuit/sources/wording.ts';
import type { Decision, DecisionKind } from '../../../circuit/twin.ts';

/** Each ends a sentence that starts with a place. `met` is such as "an X on armed". */
const DEEDS: Readonly<Record<DecisionKind, readonly [subject: string, deed: (met: string) => string]>> = {
  if: ['the if', (met) => `met ${met} and took it as false`],
  case: ['the case', (met) => `met ${met} and compared it with its labels like any other value`],
  loop: ['the loop', (met) => `met ${met} in its condition and stopped`],
  comparison: ['the comparison', (met) => `met ${met} and still answered 0 or 1`],
  index: ['the assignment', (met) => `met ${met} in its index and wrote nothing`],
  'two-state': ['the statement', (met) => `counted ${met} as 0`],
  start: ['the two-state variable', () => 'started at 0, though nothing resets it'],
  edge: ['the always block', (met) => `took ${met} for a definite level of its clock or reset`],
  operator: ['the operator', (met) => `met ${met} and made its whole result X`],
  asleep: ['the always block', () => 'had not run yet: all that it reads had only ever been X'],
};

/** Such as "the if at t.v:6 met an X on armed and took it as false". `names` are those of the X's, where they are known. */
export function describeDecision(decision: Decision, names?: string): string {
  const [subject, deed] = DEEDS[decision.kind];
  const place = placeText(decision);
  return `${subject}${place ? ` at ${place}` : ''} ${deed(names ? `an X on ${names}` : 'an X')}`;
}
