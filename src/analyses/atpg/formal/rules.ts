import { type Fault, faultNet } from '../../../circuit/faults.ts';
import { faninCone } from '../../../circuit/graph.ts';
import { type Netlist, Role } from '../../../circuit/netlist.ts';
import { observationsOf } from '../../../circuit/observations.ts';
import { Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import type { Access, Logic } from '../../../logic/encode/access.ts';
import { unrolled } from '../../../logic/encode/unrolled.ts';
import type { QbfBudget } from '../../../solvers/qbf/qbf.ts';
import { hasStructuralTest } from '../structural/podem.ts';
import type { Reason } from '../verdict.ts';
import { exactDetection } from './detection.ts';
import { proverFor, type Search } from './prover.ts';

/**
 * Proves faults untestable for any number of frames: the rules of Erb et al., section III-C, made safe for partial
 * scan. Each rule looks at one frame in which every flip-flop can be set and seen. If the two circuits can be kept in
 * the same state through any such frame with no detection, then by induction they can through any test.
 */
export class Rules {
  private readonly frame: Netlist;
  private readonly seen: ReadonlySet<number>;
  private readonly observable: Uint8Array;

  constructor(
    private readonly netlist: Netlist,
    access: Access,
    private readonly logic: Logic,
  ) {
    this.frame = unrolled(netlist, { ...access, scan: [...netlist.flipFlops.state.keys()] }, 1).circuit;
    this.observable = new Uint8Array(netlist.size);
    this.seen = new Set(observationsOf(netlist, access.scan).last);
    for (const node of faninCone(netlist, this.seen, () => true)) this.observable[node] = 1;
  }

  /** For a fault that has no test of one frame in this logic, and that in that frame `meetsUnknowns` or not. */
  *reasonFor(fault: Fault, meetsUnknowns: boolean, budget: QbfBudget): Search<Reason | undefined> {
    const { frame, netlist } = this;
    if (!this.observable[fault.node]) return 'unobservable';
    if (frame.op[faultNet(netlist, fault)] === Op.Unknown) return 'x-source';
    const prover = proverFor.exact(frame);
    // The paper's first rule: with no X and no hidden flip-flop in play, the search that failed was this very one.
    // It was a narrower one if a bit that tells a clock's edges had its fixed start there.
    const { names, initial } = netlist.flipFlops;
    const startsFixed = initial.subarray(names.length).some((value) => value < X);
    const settled = !startsFixed && !meetsUnknowns && !prover.reachesPin([fault], (pin) => !this.seen.has(pin));
    // Most other faults only lack scan access, and a structural test of the open frame shows that cheaply.
    if (!settled && hasStructuralTest(frame, [fault])) return undefined;
    if ((yield* prover.activate(fault, budget)) === 'unsat') return 'constant';
    if (settled || (yield* prover.distinguish([fault], budget)) === 'unsat') return 'redundant';
    if (this.logic === 'ternary' || !prover.meetsUnknowns([fault])) return undefined;
    return netlist.flipFlops.state.length === 0 || (yield* this.canBeMasked(fault, budget)) ? 'masked' : undefined;
  }

  /** Whatever the inputs, the state and the observation, can the X sources spoil it and keep the states equal? */
  private *canBeMasked(fault: Fault, budget: QbfBudget): Search<boolean> {
    const prover = proverFor.exact(this.frame);
    const { miter } = prover;
    miter.inject([fault]);
    const isOutput = (pin: number): boolean => this.netlist.role[pin] === Role.Output;
    const { matrix, isUniversal } = exactDetection(miter, miter.reachedPins.filter(isOutput));
    const statesPart = miter.chain((pin) => (isOutput(pin) ? 0 : 1));
    const escapes = { matrix: miter.aig.or(matrix, statesPart), hint: miter.chain(), isUniversal };
    return (yield* prover.decide(escapes, budget)) === 'unsat';
  }
}
