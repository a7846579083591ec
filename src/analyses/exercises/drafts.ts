/**
 * The random circuits from which practice exercises are chosen. Only one in some hundreds is worth asking about, so they
 * are drawn and sifted as numbers, and only the promising ones are written out. Links name an exercise by level and seed,
 * so the order of random draws may never change.
 */
import type { Random } from '../../base/random.ts';
import { X } from '../../circuit/test.ts';

export interface Shape {
  readonly inputs: number;
  readonly flipFlops: number;
  readonly gates: number;
  readonly types: readonly string[];
}

/** Nets are numbered: the inputs, the flip-flops, the gates. A gate with one input has it twice. */
export interface Draft {
  readonly gates: readonly { readonly type: string; readonly first: number; readonly second: number }[];
  /** What each flip-flop captures. */
  readonly data: readonly number[];
  readonly outputs: readonly number[];
}

/** A random circuit, unless it has idle inputs, a gate twice over, or too many loose ends. */
export function draft({ inputs, flipFlops, gates: count, types }: Shape, random: Random): Draft | undefined {
  const sources = inputs + flipFlops;
  let unread = Array.from({ length: sources }, (_, net) => net);
  const gates: Draft['gates'][number][] = [];
  for (let net = sources; net < sources + count; net++) {
    const type = random.pick(types);
    const one = random.pick(unread);
    const drawn = type === 'NOT' ? -1 : random.below(net - 1);
    const other = drawn < 0 ? one : drawn + Number(drawn >= one);
    const [first, second] = [Math.min(one, other), Math.max(one, other)];
    if (gates.some((gate) => gate.first === first && gate.second === second)) return undefined;
    gates.push({ type, first, second });
    unread = unread.filter((left) => left !== first && left !== second);
    unread.push(net);
  }
  const data = random.sample(
    Array.from({ length: count - 1 }, (_, gate) => sources + gate),
    flipFlops,
  );
  const outputs = unread.filter((net) => !data.includes(net));
  return outputs.length > 2 || outputs[0] < sources ? undefined : { gates, data, outputs };
}

export function textOf({ inputs, flipFlops }: Shape, { gates, data, outputs }: Draft): string {
  const names = [...'abcd'.slice(0, inputs), ...'pq'.slice(0, flipFlops), ...gates.map((_, at) => `n${at + 1}`)];
  return [
    ...names.slice(0, inputs).map((name) => `INPUT(${name})`),
    ...outputs.map((net) => `OUTPUT(${names[net]})`),
    ...data.map((net, at) => `${names[inputs + at]} = DFF(${names[net]})`),
    ...gates.map(
      ({ type, first, second }, at) =>
        `n${at + 1} = ${type}(${[...new Set([names[first], names[second]])].sort().join(', ')})`,
    ),
    '',
  ].join('\n');
}

/** The truth tables of two unknowns, which is the most that an exercise has. */
const UNKNOWNS = [0b1010, 0b1100];
const ALL = 0b1111;
/** Above a net's truth table, this bit says that three-valued logic has an X there. */
const SHOWS_X = 0b10000;

function output(type: string, a: number, b: number): number {
  const isXor = type[0] === 'X';
  const controlling = type.endsWith('AND') ? 0 : ALL;
  const value = isXor ? ((a ^ b) & ALL) | ((a | b) & SHOWS_X) : type.endsWith('AND') ? a & b & ALL : (a | b) & ALL;
  const isForced = isXor || a === controlling || b === controlling;
  return (isForced ? value : value | ((a | b) & SHOWS_X)) ^ (type.includes('N') && type !== 'AND' ? ALL : 0);
}

/** The numbers of the gates that are real X's in the last frame, and of those that are false ones. The state starts unknown. */
export function unknownGates(
  { gates, data }: Draft,
  frames: readonly Int32Array[],
): { real: number[]; fake: number[] } {
  let drawn = 0;
  const unknown = (): number => UNKNOWNS[drawn++] | SHOWS_X;
  let state = data.map(unknown);
  let values: number[] = [];
  for (const vector of frames) {
    values = [...Array.from(vector, (entry) => (entry === X ? unknown() : entry * ALL)), ...state];
    for (const { type, first, second } of gates) values.push(output(type, values[first], values[second]));
    state = data.map((net) => values[net]);
  }
  const shown = values.slice(-gates.length);
  const isFalse = (value: number): boolean => value === SHOWS_X || value === (SHOWS_X | ALL);
  return {
    real: [...shown.keys()].filter((at) => shown[at] >= SHOWS_X && !isFalse(shown[at])),
    fake: [...shown.keys()].filter((at) => isFalse(shown[at])),
  };
}
