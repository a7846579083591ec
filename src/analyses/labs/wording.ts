import { counted, listed } from '../../base/wording.ts';
import { listedNames } from '../../circuit/buses.ts';
import type { Goal } from '../../document/lab.ts';

/** What a test must do to a fault, in order. */
export const STAGES = ['activated', 'propagated', 'observed'] as const;

const STRATEGY_WORDS = { sot: '', rmot: ' under rMOT', mot: ' under MOT' };

const underEngine = (engine: string): string =>
  engine === 'ternary' ? ' in a simulator' : ` under the ${engine} engine`;

/** A goal in a few words, as it stands beside its tick. Without state, `overTime` is false and a frame is a pattern. */
export function describeGoal(goal: Goal, overTime = true): string {
  switch (goal.kind) {
    case 'same':
      return goal.as === 'start' ? 'The same function' : 'The function that is asked for';
    case 'known':
      return `No X on ${listedNames(goal.nets, 4) || 'an output'}${underEngine(goal.engine)}`;
    case 'hazard-free':
      return 'No hazard';
    case 'verified':
      return goal.engine === 'exact' ? 'No real X can ever get out' : 'No X can ever get out in a simulator';
    case 'gates':
      if (goal.more && goal.most < 2) return goal.most === 0 ? 'No more gates than before' : 'At most one more gate';
      return `At most ${counted(goal.most, goal.more ? 'more gate' : 'gate')}`;
    case 'resets':
      return `At most ${counted(goal.most, 'flip-flop')} with a reset`;
    case 'parts':
      return `Only these parts: ${listed(goal.parts, 20) || 'none'}`;
    case 'detects':
      return `Detects ${goal.fault}${STRATEGY_WORDS[goal.strategy]}`;
    case 'coverage':
      return `Detects ${goal.percent === 100 ? 'every fault' : `${goal.percent}% of the faults`}${STRATEGY_WORDS[goal.strategy]}`;
    case 'synchronises':
      return goal.engine === 'exact' ? 'Every start ends in one state' : 'No X is left in the state in a simulator';
    case 'frames':
      return `At most ${counted(goal.most, overTime ? 'frame' : 'pattern')}`;
  }
}
