import { quoted } from '../../base/errors.ts';
import { and, constantOf, mux, not, ONE, or, ZERO } from '../../circuit/cells/expression.ts';
import { Op } from '../../circuit/op.ts';
import { SWITCH, TRI_STATE } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';
import { type Bit, mayFloat, type Scope } from './scope.ts';
import { type Assignment, type Choice, type Gate, NeedsSynthesis, type Process } from './syntax.ts';

const GATES = new Map<string, Op>(
  Object.entries({ and: Op.And, nand: Op.Nand, or: Op.Or, nor: Op.Nor, xor: Op.Xor, xnor: Op.Xnor }),
);

/** A value, and when it applies. */
interface Guarded {
  readonly data: Bit;
  readonly enable: Bit;
}

const NEVER: Guarded = { data: ZERO, enable: ZERO };

function chosen(select: Bit, low: Guarded, high: Guarded): Guarded {
  const data =
    constantOf(low.enable) === 0
      ? high.data
      : constantOf(high.enable) === 0
        ? low.data
        : mux(select, low.data, high.data);
  return { data, enable: mux(select, low.enable, high.enable) };
}

function driverOf(bit: Bit): Guarded {
  if (typeof bit === 'number' || !mayFloat(bit)) return { data: bit, enable: ONE };
  return bit.op === Op.Mux ? chosen(bit.of[0], driverOf(bit.of[1]), driverOf(bit.of[2])) : NEVER;
}

/** Drives `net` with `bit`: through a tri-state driver where that may be Z. */
export function drive(design: Design, net: number, bit: Bit): void {
  if (!mayFloat(bit)) {
    design.assign(net, bit);
    return;
  }
  const { data, enable } = driverOf(bit);
  if (constantOf(enable) === 0) design.float(net);
  else
    design.instance(
      TRI_STATE,
      [data, enable].map((pin) => design.netOf(pin, design.names[net])),
      [net],
    );
}

export function addAssignment(design: Design, scope: Scope, { target, value }: Assignment): void {
  const nets = scope.targets(target);
  for (const [i, bit] of scope.bits(value, nets.length).entries()) drive(design, nets[i], bit);
}

export function addGate(design: Design, scope: Scope, { type, actuals }: Gate): void {
  const op = GATES.get(type);
  const isBuffer = type === 'buf' || type === 'not';
  const isPull = type.startsWith('pull');
  if (type.includes('tran')) design.fail(`The bidirectional switch ${quoted(type)} is not supported.`);
  const least = isPull ? 1 : op || isBuffer ? 2 : type.endsWith('cmos') ? 4 : 3;
  if (actuals.length < least || (least > 2 && actuals.length > least))
    design.fail(`${quoted(type)} takes ${least > 2 ? '' : 'at least '}${least} terminals, not ${actuals.length}.`);
  const count = isPull ? actuals.length : isBuffer ? actuals.length - 1 : 1;
  const nets = actuals.map((term, i) => {
    const scalar = scope.scalar(term);
    if (scalar !== undefined) return scalar;
    if (scope.width(term) > 1 && (typeof term === 'string' || term.kind !== 'number'))
      design.fail(`A terminal of ${quoted(type)} must be one bit wide.`);
    return i < count ? scope.targets(term)[0] : scope.pin(term, `${scope.path}${type}`);
  });
  for (const output of nets.slice(0, count)) {
    const near = design.names[output];
    const inputs = nets.slice(count);
    const [data, control, inverseControl] = inputs;
    if (op || isBuffer) design.gate(output, op ?? (type === 'buf' ? Op.Buf : Op.Not), inputs);
    else if (isPull) design.netKinds.set(output, type === 'pullup' ? 'pull1' : 'pull0');
    else {
      const on = type.endsWith('cmos')
        ? or([control, not(inverseControl)])
        : /0$|pmos/.test(type)
          ? not(control)
          : control;
      const pins = [type.startsWith('not') ? not(data) : data, on].map((pin) => design.netOf(pin, near));
      design.instance(type.endsWith('mos') ? SWITCH : TRI_STATE, pins, [output]);
    }
  }
}

export function addProcess(
  design: Design,
  scope: Scope,
  process: Process,
  initials: ReadonlyMap<number, number>,
): void {
  const nets = scope.targets(process.target);
  const guarded = (choice?: Choice): Guarded[] => {
    if (!choice) return nets.map(() => NEVER);
    if ('value' in choice) return scope.bits(choice.value, nets.length).map((data) => ({ data, enable: ONE }));
    const [select, yes] = [scope.truth(choice.condition), guarded(choice.yes)];
    return guarded(choice.no).map((no, i) => chosen(select, no, yes[i]));
  };
  const conditions = process.loads.map(({ condition }) => scope.truth(condition));
  const values = process.loads.map(({ value }) => scope.bits(value, nets.length));
  const clock = process.clock === undefined ? undefined : scope.bits(process.clock, 1)[0];
  // Flip-flops are listed as a bus is written, from left to right.
  for (const [i, { data, enable }] of [...guarded(process.body).entries()].reverse()) {
    const initial = initials.get(nets[i]);
    // A reset wins over a set by itself, so only a reset must wait for the sets before it.
    const sets = conditions.map((condition, k) => and([condition, values[k][i]]));
    const resets = conditions.map((condition, k) => and([condition, not(values[k][i]), ...sets.slice(0, k).map(not)]));
    const [reset, set] = [or(resets), or(sets)].map((control) => (constantOf(control) === 0 ? undefined : control));
    const isAlwaysOn = constantOf(enable) === 1;
    if (clock === undefined && isAlwaysOn) drive(design, nets[i], data);
    else if (mayFloat(data)) throw new NeedsSynthesis();
    else if (clock === undefined) design.storage(nets[i], { isLatch: true, data, clock: enable, initial });
    else
      design.storage(nets[i], {
        isLatch: false,
        data,
        clock,
        enable: isAlwaysOn ? undefined : enable,
        reset,
        set,
        initial,
      });
  }
}
