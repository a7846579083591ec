import { type Expression, mux, not, xor } from '../../circuit/cells/expression.ts';
import type { LogicModel, Storage } from '../../circuit/cells/models.ts';

export type ControlPin = 'CK' | 'EN' | 'R' | 'S';

/** The data pins of each type, and what it stores next. */
const KINDS = {
  DFF: { pins: ['D'], data: 'D' },
  LATCH: { pins: ['D'], data: 'D' },
  TFF: { pins: ['T'], data: xor(['T', 'IQ']) },
  // As a multiplexer, so that J alone sets it and K alone resets it even from an unknown state.
  JKFF: { pins: ['J', 'K'], data: mux('IQ', 'J', not('K')) },
} satisfies Record<string, { pins: string[]; data: Expression }>;

export type StorageType = keyof typeof KINDS;

export interface StorageShape extends Pick<Storage, 'initial' | 'scannable'> {
  readonly controls: readonly ControlPin[];
  readonly capturesOnFall: boolean;
  readonly hasInverse: boolean;
}

/** A flip-flop or latch with its data pins and then those of `controls`, the output Q, and perhaps its inverse QN. */
export function storageModel(
  type: StorageType,
  { controls, capturesOnFall, hasInverse, ...start }: StorageShape,
): LogicModel {
  const { pins, data } = KINDS[type];
  const isLatch = type === 'LATCH';
  const [pin, enable, reset, set] = (['CK', 'EN', 'R', 'S'] as const).map((one) =>
    controls.includes(one) ? one : undefined,
  );
  const clock = pin && { clock: capturesOnFall ? not(pin) : pin };
  return {
    type,
    symbol: isLatch ? 'latch' : 'flip-flop',
    inputs: [...pins, ...controls],
    outputs: hasInverse ? ['Q', 'QN'] : ['Q'],
    functions: hasInverse ? ['IQ', not('IQ')] : ['IQ'],
    storage: [{ ...start, ...clock, isLatch, name: 'IQ', data, enable, reset, set }],
  };
}
