// Nets with several drivers in a twin (circuit/twin.ts), whose values can be Z while it runs.
import { and, type Expression, mux, not, ONE, or, substituted, unknown, ZERO } from '../circuit/cells/expression.ts';
import type { Driver } from '../circuit/cells/models.ts';
import { Op } from '../circuit/op.ts';
import { TwinOp } from '../circuit/twin.ts';
import { gateType } from './cell-type.ts';
import type { Design, Strengths } from './design.ts';

type Signal = Expression<number>;
type StrongDriver = Driver<number> & { readonly strengths: Strengths };

export const drivesInTwin = (value: Signal): Signal => not(mux<number>(value, ZERO, ZERO, TwinOp.Floats));

const gives = ({ data, enable }: StrongDriver, value: number): Signal => and([enable, value ? data : not(data)]);

const isOnAbove = (drivers: readonly StrongDriver[], level: number): Signal =>
  or(
    drivers.flatMap((driver) => {
      const values = [0, 1].filter((value) => driver.strengths[value] > level);
      return values.length === 2 ? driver.enable : values.map((value) => gives(driver, value));
    }),
  );

/** A net's drivers as a switch passes them on: one that is surely beaten there is off, even if the switch is unknown. */
export function unbeatenInTwin<Each extends StrongDriver>(drivers: readonly Each[]): Each[] {
  return drivers.map((driver) => {
    const isBeaten = mux<number>(isOnAbove(drivers, Math.max(...driver.strengths)), ZERO, ONE, TwinOp.Sure);
    return { ...driver, enable: and([driver.enable, not(isBeaten)]) };
  });
}

/** A net is 0 when some driver is surely on and none can give 1, however unsure it is which wins (IEEE 1364-2005, 7.10). */
export function driveInTwin(
  design: Design,
  net: number,
  drivers: readonly StrongDriver[],
  wiredAs?: 'and' | 'or',
): void {
  const givenAt = (level: number, value: number): Signal =>
    or(drivers.flatMap((driver) => (driver.strengths[value] === level ? gives(driver, value) : [])));
  const cannotBe = (value: number): Signal => {
    const yields = wiredAs === (value ? 'and' : 'or');
    const levels = new Set(drivers.map(({ strengths }) => strengths[value]).filter((level) => level > 0));
    const ways = [...levels].map((level) =>
      and([givenAt(level, value), not(isOnAbove(drivers, level)), yields ? not(givenAt(level, 1 - value)) : ONE]),
    );
    return mux<number>(or(ways), ONE, ZERO, TwinOp.Sure);
  };
  const driven = mux<number>(cannotBe(1), mux<number>(cannotBe(0), unknown('contention'), ONE), ZERO);
  // A plain multiplexer with a constant side would be folded to an AND, which makes X of the Z.
  const value = mux(isOnAbove(drivers, 0), unknown('floating'), driven, Op.Hold);
  const type = gateType('BUS', 'Y', substituted(value, String));
  design.instance(type, type.inputs.map(Number), [net]);
}
