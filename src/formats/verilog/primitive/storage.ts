import {
  and,
  constantOf,
  type Expression,
  mux,
  not,
  or,
  substituted,
  unknown,
  xor,
  ZERO,
} from '../../../circuit/cells/expression.ts';
import type { ClockedStorage } from '../../../elaborate/cell-type.ts';
import type { Behaviour, Trigger } from './behaviour.ts';
import { simplest, withUnknowns } from './functions.ts';
import { type Level, X } from './table.ts';

export interface Stored {
  readonly value: Expression;
  readonly storage: readonly ClockedStorage[];
}

type Forced = Behaviour['forced'];

const unlessNever = (control: Expression): Expression | undefined => (constantOf(control) === 0 ? undefined : control);

/** The asynchronous reset and set that force these levels. For an x both are on, and an unknown says which wins. */
function controlsOf(forced: Forced, inputs: readonly string[]): Pick<ClockedStorage, 'reset' | 'set'> {
  const isUnknown = simplest(
    forced.map((level) => level === X),
    inputs,
  );
  const [low, high] = [0, 1].map((wanted) =>
    simplest(
      forced.map((level) => (level === X ? undefined : level === wanted)),
      inputs,
    ),
  );
  return { reset: unlessNever(mux(isUnknown, low, unknown('constant'))), set: unlessNever(or([high, isUnknown])) };
}

/** A latch of the input that is loaded, where there is one. What holds whatever that input is, is a reset or set. */
function latchOf(name: string, forced: Forced, inputs: readonly string[], initial?: Level): Stored {
  const loadedBy = (input: number): boolean[] =>
    forced.map((level, point) => level !== undefined && level !== X && forced[point ^ (1 << input)] === 1 - level);
  const isLoaded = inputs
    .map((_, input) => loadedBy(input))
    .sort((a, b) => b.filter(Boolean).length - a.filter(Boolean).length)[0];
  const isOpen = isLoaded.includes(true) ? isLoaded : forced.map((level) => level !== undefined && level !== X);
  const enable = simplest(
    forced.map((level, point) => (isOpen[point] ? true : level === undefined ? false : undefined)),
    inputs,
  );
  const data = simplest(
    forced.map((level, point) => (isOpen[point] ? level === 1 : undefined)),
    inputs,
  );
  const controls = controlsOf(
    forced.map((level, point) => (isOpen[point] ? undefined : level)),
    inputs,
  );
  return { value: name, storage: [{ name, isLatch: true, enable, data, ...controls, initial }] };
}

/** The inputs that act as clocks: those whose edge loads either level, or else the only one whose edge gives a level. */
function clocksOf(triggers: readonly Trigger[]): number[] {
  const changesTo = ({ next }: Trigger, level: Level): boolean =>
    next.some((after, at) => after === level && (at < next.length / 2 ? 0 : 1) !== level);
  const inputsWhere = (holds: (trigger: Trigger) => boolean): number[] => [
    ...new Set(triggers.filter(holds).map(({ input }) => input)),
  ];
  const loading = inputsWhere((trigger) => changesTo(trigger, 0) && changesTo(trigger, 1));
  const giving = inputsWhere((trigger) => changesTo(trigger, 0) || changesTo(trigger, 1));
  const follows = (level: Level): number[] => inputsWhere((trigger) => changesTo(trigger, level));
  // Where the state follows a data input too, the table is a latch, and its gate is no clock.
  if (follows(0).some((input) => follows(1).includes(input) && !loading.includes(input))) return [];
  return loading.length > 0 || giving.length > 1 ? loading : giving;
}

/**
 * The bits that behave as a table does. Each trigger has a flip-flop, and the output shows the one that captured last.
 * To tell which, each pair of triggers has two marks: one edge makes them differ, and the other makes them agree.
 */
export function storageOf(
  name: string,
  { forced, triggers, actsOnRelease }: Behaviour,
  inputs: readonly string[],
  initial?: Level,
): Stored {
  if (triggers.length === 0) return latchOf(name, forced, inputs, initial);
  const clocks = clocksOf(triggers);
  const edgeOf = ({ input, rises }: Trigger): Pick<ClockedStorage, 'isLatch' | 'clock' | 'watchesData'> => ({
    isLatch: false,
    clock: rises ? inputs[input] : not(inputs[input]),
    watchesData: clocks.includes(input) ? undefined : true,
  });
  const labels = triggers.map(({ input, rises }) => `${inputs[input]}${rises ? '+' : '-'}`);
  const bitOf = (i: number): string => (triggers.length > 1 ? `${name}@${labels[i]}` : name);
  const markOf = (i: number, other: number): string => `${labels[i]}>${labels[other]}`;
  const others = (i: number): number[] => [...triggers.keys()].filter((other) => other !== i);
  const isLater = (i: number, other: number): Expression => {
    const differ = xor([markOf(i, other), markOf(other, i)]);
    return i < other ? differ : not(differ);
  };
  let value: Expression = bitOf(0);
  for (let i = 1; i < triggers.length; i++) {
    const earlier = others(i).filter((other) => other < i);
    value = mux(and(earlier.map((other) => isLater(i, other))), value, bitOf(i));
  }
  let controls = controlsOf(forced, inputs);
  // A flip-flop misses an edge that comes as its reset goes, so here the controls act on the output alone.
  if (actsOnRelease) {
    value = and([or([value, controls.set ?? ZERO]), not(controls.reset ?? ZERO)]);
    controls = {};
  }
  const bits = triggers.map((trigger, i): ClockedStorage => {
    const data = substituted(withUnknowns(trigger.next, [...inputs, name]), (pin) => (pin === name ? value : pin));
    return { name: bitOf(i), ...edgeOf(trigger), data, ...controls, initial };
  });
  const marks = triggers.flatMap((trigger, i) =>
    others(i).map((other): ClockedStorage => {
      const data = i < other ? not(markOf(other, i)) : markOf(other, i);
      return { name: markOf(i, other), ...edgeOf(trigger), data, initial: 0 };
    }),
  );
  return { value, storage: [...bits, ...marks] };
}
