import { FourStateGates } from '../../../elaborate/words/four-state.ts';
import { type Bit, isLevel, ONE, unbuffered, type Word } from '../../../elaborate/words/gates.ts';
import { type Context, type Operand, selfDetermined } from '../expressions/context.ts';
import { commonType, isInside, isWildcard, literalOf, matches } from '../expressions/operators.ts';
import { spelling } from '../expressions/spelling.ts';
import { vector } from '../expressions/types.ts';
import type { Case, Member, Term } from '../syntax/tree.ts';

/** The values that some of the subject's bits must have for a label to match. */
type Cube = Map<Bit, boolean>;

const isRange = (member: Member): member is Exclude<Member, Term> =>
  typeof member === 'object' && member.kind === 'range';

/** Works out when each arm of a `case` matches, and what can be said of the labels together. */
export class Labels {
  private readonly subject: Word;
  private readonly type: { width: number; isSigned: boolean };
  private readonly operands = new Map<Member, Operand>();
  private readonly cubes: Cube[] = [];
  private areConstant = true;

  constructor(
    private readonly context: Context,
    readonly statement: Case<unknown>,
  ) {
    const subject = context.operand(statement.subject);
    for (const label of statement.arms.flatMap(({ labels }) => labels)) {
      const operand = isRange(label) ? undefined : context.operand(label);
      if (operand && !(statement.style === 'inside' && operand.type?.isUnpacked)) this.operands.set(label, operand);
    }
    this.type = commonType([subject, ...this.operands.values()]);
    this.subject = subject.bits(this.type.width, this.type.isSigned);
  }

  matches(labels: readonly Member[]): Bit {
    const { context, subject, type } = this;
    const { style } = this.statement;
    const each = labels.map((label) => {
      const bits = this.operands.get(label)?.bits(type.width, type.isSigned);
      if (bits) this.note(bits);
      else this.areConstant = false;
      if (bits && !isRange(label)) {
        const { path } = context.frame;
        const name = (): string => path + spelling('==', [this.statement.subject, label]);
        return context.gates.named(name, () => [matches(context.gates, style, subject, bits)])[0];
      }
      return isInside(
        context,
        selfDetermined(context, vector(type.width, type.isSigned), () => subject),
        label,
      );
    });
    return context.gates.or(each);
  }

  /** Whether no two of the labels so far can match at once. */
  get areExclusive(): boolean {
    const { cubes } = this;
    // In a simulator, an X in the subject matches every label of these.
    if (this.context.gates instanceof FourStateGates && /case[xz]/.test(this.statement.style)) return false;
    const width = new Set(this.subject.map(unbuffered).filter((bit) => !isLevel(bit))).size;
    const values = cubes.map((cube) => [...cube.values()].map(Number).join(''));
    return this.areConstant && cubes.every(({ size }) => size === width) && new Set(values).size === cubes.length;
  }

  /** Whether one of the labels so far matches any value, so that the lack of a `default` makes no latch. */
  get areComplete(): boolean {
    // In a simulator, an X in the subject may match none.
    if (this.context.gates instanceof FourStateGates) return false;
    const { budget } = this.context.gates;
    const covers = (cubes: readonly Cube[], decided: ReadonlySet<Bit>): boolean => {
      budget.spend(cubes.length * (decided.size + 1));
      const open = cubes.map((cube) => [...cube.keys()].filter((bit) => !decided.has(bit)));
      if (open.some(({ length }) => length === 0)) return true;
      if (open.reduce((share, { length }) => share + 2 ** -length, 0) < 1) return false;
      const [bit] = open.reduce((a, b) => (b.length < a.length ? b : a));
      const more = new Set([...decided, bit]);
      return [false, true].every((value) =>
        covers(
          cubes.filter((cube) => cube.get(bit) !== !value),
          more,
        ),
      );
    };
    return covers(this.cubes, new Set());
  }

  private note(label: Word): void {
    const cube: Cube = new Map();
    for (const [at, wanted] of label.entries()) {
      const bit = unbuffered(this.subject[at]);
      if (isWildcard(this.statement.style, bit, wanted)) continue;
      if (literalOf(wanted)) return;
      if (!isLevel(wanted) || literalOf(bit)) {
        this.areConstant = false;
        return;
      }
      if (isLevel(bit) ? bit !== wanted : cube.get(bit) === (wanted !== ONE)) return;
      if (!isLevel(bit)) cube.set(bit, wanted === ONE);
    }
    this.cubes.push(cube);
  }
}
