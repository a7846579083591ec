// Continuous assignments, the gates of the language, and the nets on an instance's pins.
import { quoted } from '../../../base/errors.ts';
import { Op } from '../../../circuit/op.ts';
import { OPEN, SWITCH, TRI_STATE } from '../../../elaborate/cell-type.ts';
import { STRENGTH } from '../../../elaborate/design.ts';
import { isConstant } from '../../../elaborate/words/constants.ts';
import { Demand } from '../../../elaborate/words/emitter.ts';
import { type Bit, floats, type Gate, type Word } from '../../../elaborate/words/gates.ts';
import { ownBits } from '../expressions/context.ts';
import type { Evaluator } from '../expressions/evaluator.ts';
import { slotsOf, targetsOf, typeOfTargets } from '../expressions/parts.ts';
import { resolveRange } from '../expressions/resolve-type.ts';
import { Driver } from '../expressions/signal.ts';
import { lengthOf, type Type } from '../expressions/types.ts';
import type { ContinuousAssignment, GateItem, Strengths, Term } from '../syntax/tree.ts';

const GATES = new Map<string, Op>(
  Object.entries({ and: Op.And, nand: Op.Nand, or: Op.Or, nor: Op.Nor, xor: Op.Xor, xnor: Op.Xnor }),
);

/** The nets that `term` names as something to drive, with `OPEN` for a bit that is out of range. */
export function drivenNets(evaluator: Evaluator, term: Term): { nets: number[]; type: Type } {
  const parts = targetsOf(evaluator, term);
  const type = typeOfTargets(evaluator, parts);
  const nets = slotsOf(evaluator, parts).map((slot) => {
    slot?.signal.markDriven(slot.offset, Driver.Continuous);
    return slot ? slot.signal.net(slot.offset) : OPEN;
  });
  return { nets, type };
}

/** A net for a pin. Any gates that it takes are named after `near`, and a Z stays one. */
export function netOfPin({ emitter, design }: Evaluator, bit: Bit, near: string): number {
  if (typeof bit === 'number') return bit;
  if (!floats(bit) && !bit.choice && (bit as Gate).op !== Op.Buf) return emitter.netOf(bit, near);
  const net = design.newNet(near);
  emitter.drive(net, bit);
  return net;
}

export function addAssignment(evaluator: Evaluator, { target, value, strengths }: ContinuousAssignment): void {
  const { emitter, design } = evaluator;
  const { nets, type } = drivenNets(evaluator, target);
  for (const [at, bit] of evaluator.assigned(value, type).entries()) {
    if (nets[at] === OPEN) continue;
    emitter.drive(nets[at], strengths && bit instanceof Demand ? emitter.netOf(bit, design.names[nets[at]]) : bit);
    if (strengths) design.drivesWith(strengths);
  }
}

/** What each instance of an array gets of a connection: all of it, or its own slice. The leftmost instance comes first. */
export function dealt<Piece>(
  evaluator: Evaluator,
  whole: readonly Piece[],
  width: number,
  count: number,
): (readonly Piece[])[] {
  evaluator.gates.budget.spend(count * width);
  if (whole.length !== width * count && whole.length !== width)
    evaluator.fail(
      `A connection of ${whole.length} bits fits neither one instance of the array nor all ${count} of them.`,
    );
  return Array.from({ length: count }, (_, at) =>
    whole.length === width ? whole : whole.slice((count - 1 - at) * width, (count - at) * width),
  );
}

export function addGate(evaluator: Evaluator, { type, actuals, more }: GateItem): void {
  const isBuffer = type === 'buf' || type === 'not';
  const isPull = type.startsWith('pull');
  if (type.includes('tran')) evaluator.fail(`The bidirectional switch ${quoted(type)} is not supported.`);
  const least = isPull ? 1 : GATES.has(type) || isBuffer ? 2 : type.endsWith('cmos') ? 4 : 3;
  if (actuals.length < least || (least > 2 && actuals.length > least))
    evaluator.fail(`${quoted(type)} takes ${least > 2 ? '' : 'at least '}${least} terminals, not ${actuals.length}.`);
  const outputs = isPull ? actuals.length : isBuffer ? actuals.length - 1 : 1;
  const near = `${evaluator.frame.path}${type}`;
  const netsOf = (term: Term, at: number): number[] => {
    if (at < outputs) return drivenNets(evaluator, term).nets;
    const bits: Word = ownBits(evaluator.operand(term));
    const isNumber = isConstant(bits) || (typeof term === 'object' && term.kind === 'number');
    return (isNumber && (!more?.array || bits.length === 32) ? bits.slice(0, 1) : bits).map((bit) =>
      netOfPin(evaluator, bit, near),
    );
  };
  if (more?.array) {
    const count = lengthOf(resolveRange(evaluator, more.array));
    evaluator.gates.budget.keep(count);
    const terminals = actuals.map((term, at) => dealt(evaluator, netsOf(term, at), 1, count));
    for (let at = 0; at < count; at++)
      addOneGate(
        evaluator,
        type,
        terminals.map((nets) => nets[at][0]),
        outputs,
        more.strengths,
      );
    return;
  }
  const only = (nets: number[]): number[] =>
    nets.length === 1 || isPull ? nets : evaluator.fail(`A terminal of ${quoted(type)} must be one bit wide.`);
  const nets = isPull
    ? actuals.flatMap(netsOf)
    : actuals.map((term, at) => evaluator.scalar(term) ?? only(netsOf(term, at))[0]);
  addOneGate(evaluator, type, nets, isPull ? nets.length : outputs, more?.strengths);
}

function addOneGate(
  { design, gates, emitter }: Evaluator,
  type: string,
  nets: number[],
  outputs: number,
  strengths?: Strengths,
): void {
  const op = GATES.get(type) ?? (type === 'buf' ? Op.Buf : type === 'not' ? Op.Not : undefined);
  for (let at = 0; at < outputs; at++) {
    const [output, inputs] = [nets[at], nets.slice(outputs)];
    if (output === OPEN) continue;
    if (type.startsWith('pull')) {
      const value = Number(type === 'pullup');
      design.pull(output, value, strengths?.[value] ?? STRENGTH.pull);
      continue;
    }
    if (op !== undefined) design.gate(output, op, inputs);
    else {
      const [data, control, inverseControl] = inputs;
      const isInverse = /0$|pmos/.test(type);
      const on = type.endsWith('cmos')
        ? gates.or([control, gates.not(inverseControl)])
        : isInverse
          ? gates.not(control)
          : control;
      const pins = [type.startsWith('not') ? gates.not(data) : data, on].map((pin) =>
        emitter.netOf(pin, design.names[output]),
      );
      design.instance(type.endsWith('mos') ? SWITCH : TRI_STATE, pins, [output]);
      if (type.startsWith('r')) design.drivesWith('reduced');
    }
    if (strengths) design.drivesWith(strengths);
  }
}
