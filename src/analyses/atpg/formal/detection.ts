import { IntList } from '../../../base/int-list.ts';
import { negated, signOf, variableOf } from '../../../base/literal.ts';
import { X } from '../../../circuit/test.ts';
import type { Miter } from '../../../logic/encode/miter.ts';
import type { TestCube } from '../../../logic/encode/unrolled.ts';
import type { AigLiteral } from '../../../solvers/aig/aig.ts';
import type { ExistsForall } from '../../../solvers/qbf/qbf.ts';

/** "One of these observations detects the fault", over a miter with the fault injected. */
export interface Detection extends ExistsForall {
  /** An input for each observation, which picks it, and the claim that must then hold for all unknowns. */
  readonly choices: readonly { readonly picked: AigLiteral; readonly claim: AigLiteral }[];
  /** An input for the value that the good circuit has at the picked observations. */
  readonly expected: AigLiteral;
}

/**
 * The exact condition of Erb et al., section IV-B. The observation and its good value are chosen with the test, before
 * the unknowns are. The D-chain is not: which path the effect takes, and from which frame, may depend on them.
 */
export function exactDetection(miter: Miter, pins: readonly number[] = miter.reachedPins): Detection {
  const { aig } = miter;
  const expected = aig.input();
  const shows = (pin: number, bit: number): AigLiteral => aig.and(miter.good(pin, bit), miter.faulty(pin, 1 - bit));
  const choices = pins.map((pin) => ({ picked: aig.input(), claim: aig.mux(expected, shows(pin, 0), shows(pin, 1)) }));
  const pickedAt = new Map(pins.map((pin, i) => [pin, choices[i].picked]));
  return {
    matrix: aig.and(
      aig.orAll(pickedAt.values()),
      aig.andAll(choices.map(({ picked, claim }) => aig.or(negated(picked), claim))),
    ),
    hint: miter.chain((pin) => pickedAt.get(pin) ?? 0),
    isUniversal: miter.isUnknown,
    choices,
    expected,
  };
}

/**
 * The part of a solver's model that `claim` rests on, found by tracing back from it: an AND that is 0 needs only one
 * operand. Whatever the other inputs are, the claim is the same function of the unknowns.
 */
export function cubeFor(miter: Miter, claim: AigLiteral, modelValue: (input: AigLiteral) => number): TestCube {
  const { aig, sources } = miter;
  const { left, right } = aig;
  const cone = aig.cone([claim]);
  const values = new Uint8Array(variableOf(claim) + 1);
  const read = (literal: AigLiteral): number => values[variableOf(literal)] ^ signOf(literal);
  for (const node of cone) {
    if (!aig.isAnd(node)) values[node] = miter.isUnknown(node) ? X : modelValue(2 * node);
    else values[node] = read(left[node]) && read(right[node]) && Math.max(read(left[node]), read(right[node]));
  }
  const needed = new Uint8Array(values.length);
  const cube = new IntList();
  needed[variableOf(claim)] = 1;
  for (const node of cone.reverse()) {
    if (!needed[node]) continue;
    if (!aig.isAnd(node)) {
      const source = sources[aig.inputIndex(node)];
      if (source !== undefined && values[node] < X) cube.push(2 * source + values[node]);
    } else if (values[node] !== 0) needed[variableOf(left[node])] = needed[variableOf(right[node])] = 1;
    else {
      const rightWillDo = read(right[node]) === 0 && (read(left[node]) !== 0 || needed[variableOf(right[node])]);
      needed[variableOf(rightWillDo ? right[node] : left[node])] = 1;
    }
  }
  return cube.toArray();
}
