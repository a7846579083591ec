import { quoted } from '../../../base/errors.ts';
import { LIMITS } from '../../../circuit/limits.ts';
import { constantWord } from '../../../elaborate/words/constants.ts';
import { isLevel, ONE } from '../../../elaborate/words/gates.ts';
import { integer, ownBits, textOf, truthOf } from '../expressions/context.ts';
import { Frame } from '../expressions/frame.ts';
import { vector } from '../expressions/types.ts';
import { type Body, type Call, type Case, type GenerateLoop, type If, type Item, noNames } from '../syntax/tree.ts';
import { Labels } from './cases.ts';
import { type Executor, endlessLoop } from './executor.ts';

const STEPS_PER_BLOCK = 100;
const GENVAR = vector(32, true);

/** Items that stand together in one frame. */
export interface ItemGroup {
  readonly frame: Frame;
  readonly items: readonly Item[];
  readonly checks?: Body['checks'];
}

/** The items of a body, with each generate construct replaced by those of the blocks that it makes. */
export function expand(executor: Executor, frame: Frame, { items, checks }: Body, runs: ItemGroup[] = []): ItemGroup[] {
  let [from, constructs] = [0, 0];
  if (checks) runs.push({ frame, items: [], checks });
  for (const [at, item] of items.entries()) {
    if (item.kind !== 'for' && item.kind !== 'if' && item.kind !== 'case' && item.kind !== 'call') continue;
    if (at > from) runs.push({ frame, items: items.slice(from, at) });
    from = at + 1;
    executor.frame = frame;
    executor.moveTo(item.line);
    if (item.kind === 'call') report(executor, item);
    else if (item.kind === 'for') unroll(executor, item, item.body.name ?? `genblk${constructs + 1}`, runs);
    else {
      const body = chosen(executor, item);
      const name = body?.name ?? `genblk${constructs + 1}`;
      if (body) {
        const block = new Frame(body, `${frame.path}${name}.`, frame);
        frame.entities.set(name, block);
        expand(executor, block, body, runs);
      }
    }
    if (item.kind !== 'call') constructs++;
  }
  if (from < items.length) runs.push({ frame, items: from === 0 ? items : items.slice(from) });
  executor.frame = frame;
  return runs;
}

function chosen(executor: Executor, construct: If<Body> | Case<Body>): Body | undefined {
  const labels = construct.kind === 'case' ? new Labels(executor, construct) : undefined;
  for (const arm of construct.arms) {
    executor.moveTo(arm.line);
    const holds = 'condition' in arm ? truthOf(executor, executor.operand(arm.condition)) : labels?.matches(arm.labels);
    if (holds === undefined || !isLevel(holds))
      executor.fail('Outside a process, a condition must be a constant without x or z.');
    if (holds === ONE) return arm.body;
  }
  return construct.otherwise;
}

function unroll(executor: Executor, loop: GenerateLoop, name: string, runs: ItemGroup[]): void {
  const { frame } = executor;
  const frames = new Map<number, Frame>();
  frame.entities.set(name, { kind: 'frames', frames });
  const withValue = (inner: Frame, value: number): Frame => {
    inner.entities.set(loop.variable, { kind: 'constant', type: GENVAR, bits: constantWord(value, 32) });
    return inner;
  };
  // All values are found first, so that a loop without end is refused before anything is built.
  const counting = new Frame(noNames(), frame.path, frame);
  const values = new Set<number>();
  for (let value = integer(executor, loop.start, 'The start of a generate loop') | 0; ; ) {
    executor.frame = withValue(counting, value);
    const goesOn = truthOf(executor, executor.operand(loop.condition));
    if (!isLevel(goesOn)) executor.fail('The condition of a generate loop must be a constant without x or z.');
    if (goesOn !== ONE) break;
    if (values.has(value))
      executor.fail(`The loop does not end: ${quoted(loop.variable)} is ${value} for a second time.`);
    if (values.add(value).size > LIMITS.loopRounds) executor.fail(endlessLoop());
    value = integer(executor, loop.next, 'The step of a generate loop') | 0;
  }
  for (const value of values) {
    executor.gates.budget.spend(STEPS_PER_BLOCK);
    const block = withValue(new Frame(loop.body, `${frame.path}${name}[${value}].`, frame), value);
    frames.set(value, block);
    expand(executor, block, loop.body, runs);
  }
}

/** `$error` among a module's items says that its parameters are wrong. */
function report(executor: Executor, { name, actuals }: Call): void {
  if (name !== '$error' && name !== '$fatal') return;
  const message = actuals.find((actual) => typeof actual === 'object' && actual.kind === 'number' && actual.isSized);
  executor.fail(
    `The design stops with ${name}${message ? `: ${quoted(textOf(ownBits(executor.operand(message))))}` : ''}.`,
  );
}
