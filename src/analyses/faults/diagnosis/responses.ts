import { Random } from '../../../base/random.ts';
import type { Fault } from '../../../circuit/faults.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { observationsOf, observedIn, type Response } from '../../../circuit/observations.ts';
import { bindTest, type Test } from '../../../circuit/test.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { assigned } from '../../../logic/values/ternary.ts';
import type { Analysis } from '../../analysis.ts';

/** A chip under a test: a good one, or one with `fault`. */
export interface Chip {
  readonly test: Test;
  readonly scan: readonly number[];
  readonly fault?: Fault;
}

function* run(
  netlist: Netlist,
  { test, scan, fault }: Chip,
  bit: (unknown: number) => number,
): Analysis<never, Response> {
  const observations = observationsOf(netlist, scan);
  const response: Uint8Array[] = [];
  for (const values of new Evaluator(netlist, assigned(bit)).frames(bindTest(netlist, test), fault ? [fault] : [])) {
    const nodes = observedIn(observations, response.length, test.frames.length);
    response.push(Uint8Array.from(nodes, (node) => values[node]));
    yield;
  }
  return response;
}

/** The response of a chip whose unknowns are drawn from `seed`. */
export function respond(netlist: Netlist, chip: Chip & { readonly seed: number }): Analysis<never, Response> {
  const random = new Random(chip.seed);
  const bits = bindTest(netlist, chip.test).unknowns.map(() => random.word() & 1);
  return run(netlist, chip, (unknown) => bits[unknown]);
}

/** Every distinct response of the good chip, then of the faulty one. It enumerates, so it is for few unknowns. */
export function* listResponses(netlist: Netlist, chip: Chip): Analysis<never, Response[][]> {
  const assignments = 2 ** bindTest(netlist, chip.test).unknowns.length;
  const lists: Response[][] = [];
  for (const fault of [undefined, chip.fault]) {
    const distinct = new Map<string, Response>();
    for (let assignment = 0; assignment < assignments; assignment++) {
      const response = yield* run(netlist, { ...chip, fault }, (unknown) => (assignment >> unknown) & 1);
      distinct.set(response.join(), response);
    }
    lists.push([...distinct].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, response]) => response));
  }
  return lists;
}
