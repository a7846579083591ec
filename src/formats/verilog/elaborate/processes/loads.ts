/**
 * A simulator runs a block once at each of its edges, and a flip-flop's reset acts for as long as it lasts. The two agree
 * where a reset gives a constant. Anything else is either an asynchronous load or, far more often, a slip in the block's
 * form. This file tells them apart, and says how to mend the slip.
 */
import { quoted } from '../../../../base/errors.ts';
import { looksLikeClock } from '../../../../elaborate/clocks/network.ts';
import { type Bit, coneOf, isLevel, level, ONE, ZERO } from '../../../../elaborate/words/gates.ts';
import type { Guarded } from '../../../../elaborate/words/guarded.ts';
import { truthOf } from '../../expressions/context.ts';
import type { Frame } from '../../expressions/frame.ts';
import type { Held } from '../../expressions/state.ts';
import { assigns } from '../../expressions/usage.ts';
import type { Statement, Term } from '../../syntax/tree.ts';
import type { Executor } from '../executor.ts';
import type { Outcome } from './outcome.ts';

/** An edge in a block's list. `active` rises with it. */
export interface Edge {
  readonly active: Bit;
  readonly name: string;
  /** The bit that has the edge, and the level that it goes to, unless the edge is that of an expression. */
  readonly key?: number;
  readonly level: boolean;
}

/** A statement that runs at the edge, and why: its test holds, its test is the wrong way round, or it has none. */
interface Piece {
  readonly statement: Statement;
  readonly test: 'holds' | 'inverse' | 'none';
}

/** Checks the bits to which one edge of a block gives something other than a constant. */
export class LoadChecker {
  private readonly frame: Frame;
  private pieces: Piece[] | undefined;
  private ownNets: Set<Bit> | undefined;

  /** `earlier` has the edges that are tested before this one, each at rest. */
  constructor(
    private readonly executor: Executor,
    private readonly body: Statement,
    private readonly whole: Outcome,
    private readonly edges: { edge: Edge; clock: Edge; earlier: ReadonlyMap<number, Bit> },
  ) {
    this.frame = executor.frame;
  }

  check(slot: Held, load: Guarded): void {
    const { executor } = this;
    const { edge, clock } = this.edges;
    const [name, reset] = [quoted(slot.signal.name), quoted(edge.name)];
    const test = `"if (${edge.level ? '' : '!'}${edge.name})"`;
    if (looksLikeClock(edge.name) && !looksLikeClock(clock.name))
      executor.fail(
        `This block tests its clock ${reset}, which would then be no clock. Test the reset and not the clock: "if (${clock.level ? '' : '!'}${clock.name}) … else …".`,
      );
    this.pieces ??= this.piecesOf(this.body, this.frame);
    const own = slot.signal.name.slice(slot.signal.name.lastIndexOf('.') + 1);
    const last = this.pieces.findLast(({ statement }) => assigns(statement, own));
    if (last?.test === 'inverse')
      executor.fail(
        `The block waits for ${reset} to ${edge.level ? 'rise' : 'fall'}, but its "if" tests for ${edge.level ? 0 : 1}. Write ${test}, or wait for "${edge.level ? 'negedge' : 'posedge'} ${edge.name}".`,
      );
    if (!this.coneOf(slot).has(typeof edge.active === 'number' ? edge.active : edge.active.of[0]))
      executor.fail(
        `${name} is assigned outside the test of the reset, and so on the reset's edge too. Give it a block of its own.`,
      );
    if (last?.test === 'none')
      executor.fail(
        `${reset} does not decide ${name} alone, as a flip-flop's reset does. Begin the block with ${test}, and put all the rest after its "else".`,
      );
    this.ownNets ??= new Set([...this.whole.assigned.values()].map(({ signal, offset }) => signal.usedNet(offset)));
    if ([...this.coneOf(load)].some((bit) => this.ownNets?.has(bit)))
      executor.fail(
        `At the edge of ${reset}, ${name} takes a value that depends on this block's own registers, so it would need two clocks. Wait for one clock, and test ${reset} inside the block.`,
      );
    executor.warn(
      `What ${reset} gives ${name} is no constant. It is taken to follow that value for as long as ${reset} lasts, as its hardware would.`,
    );
  }

  private coneOf({ data, enable }: Guarded): Set<Bit> {
    const cone = coneOf([data, enable]);
    this.executor.gates.budget.spend(cone.size);
    return cone;
  }

  /** A condition's truth while the edge is active, and while it is not. */
  private truths(condition: Term, frame: Frame): Bit[] {
    const { executor } = this;
    const { edge, earlier } = this.edges;
    return [edge.level, !edge.level].map((value) =>
      executor.within(frame, () =>
        executor.afresh(false, () => {
          executor.watched = { reads: new Map(), forced: new Map(earlier).set(edge.key ?? 0, level(value)) };
          return truthOf(executor, executor.operand(condition));
        }),
      ),
    );
  }

  private piecesOf(statement: Statement, frame: Frame): Piece[] {
    if (statement.kind === 'timed' || statement.kind === 'loop') return this.piecesOf(statement.body, frame);
    if (statement.kind === 'block')
      return statement.body.flatMap((inner) => this.piecesOf(inner, this.executor.frameOf(statement, frame)));
    if (statement.kind === 'case')
      return [{ statement, test: isLevel(this.truths(statement.subject, frame)[0]) ? 'holds' : 'none' }];
    const value = statement.kind === 'assignment' ? statement.value : '';
    if (typeof value === 'object' && value.kind === 'operator' && value.sign === '?') {
      const [active] = this.truths(value.of[0], frame);
      return [{ statement, test: active === ONE ? 'holds' : active === ZERO ? 'inverse' : 'none' }];
    }
    if (statement.kind !== 'if') return [{ statement, test: 'none' }];
    for (const { condition, body } of statement.arms) {
      const [active, atRest] = this.truths(condition, frame);
      if (active === ONE) return atRest === ONE ? this.piecesOf(body, frame) : [{ statement: body, test: 'holds' }];
      if (active !== ZERO || atRest === ONE) return [{ statement, test: active === ZERO ? 'inverse' : 'none' }];
    }
    return statement.otherwise ? this.piecesOf(statement.otherwise, frame) : [];
  }
}
