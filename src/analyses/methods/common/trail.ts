// The gates that an engine of the ladder visits on its way to a net.
import { counted } from '../../../base/wording.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { faninOf, type Netlist, Role } from '../../../circuit/netlist.ts';
import { isSource, Op } from '../../../circuit/op.ts';
import { type BoundTest, bindTest, type Test } from '../../../circuit/test.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { unknownNames } from '../../../logic/values/names.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import type { NetInFrame } from '../../unknowns/story/story.ts';
import { inputsOf, netNamed, valueLook } from './looks.ts';
import { obstacleTo, type Painter, TOO_LARGE, type Walk } from './walk.ts';

export interface NetQuestion {
  readonly test: Test;
  /** Without it the last output that is X, and in a small circuit every other X too. */
  readonly net?: number;
  readonly frame: number;
}

/** A circuit of no more nets is drawn whole. */
const WHOLE = 32;
/** Of the gates before the net, so many get a step each: in a whole drawing, and in a part. The rest are folded. */
const [MOST_VISITS, MOST_IN_PART] = [32, 16];
const MOST_VALUES = 4_000_000;

export function obstacleToTrail(netlist: Netlist, { frame }: NetQuestion): string | undefined {
  return obstacleTo(netlist) ?? (netlist.size * (frame + 1) > MOST_VALUES ? TOO_LARGE : undefined);
}

export class Trail {
  readonly test: BoundTest;
  /** By unknown. */
  readonly names: readonly string[];
  /** By frame and node, its three-valued value. */
  readonly ternary: Int32Array[] = [];
  /** By frame, the nodes that reach the net through X's alone, ascending. */
  readonly cone: number[][];
  /** The last gates and flip-flops among them, in the order of evaluation. */
  readonly visits: NetInFrame[];
  /** The net that was asked about, or else the last output that is X. */
  readonly end: NetInFrame;
  private readonly folded: number;
  private readonly inCone = new Set<number>();

  constructor(
    private readonly netlist: Netlist,
    { test, net, frame }: NetQuestion,
  ) {
    const { size, op, role, flipFlops, nets, outputs } = netlist;
    const whole = bindTest(netlist, test);
    this.names = unknownNames(netlist, whole);
    this.test = { ...whole, frames: whole.frames.slice(0, frame + 1) };
    for (const values of new Evaluator(netlist, ternary).frames(this.test)) this.ternary.push(values.slice());
    const isX = (node: number, at = frame): boolean => this.ternary[at][node] > 1;
    this.end = {
      net: net ?? outputs.findLast((one) => isX(one)) ?? nets.findLast((one) => isX(one)) ?? nets[0],
      frame,
    };
    const { inCone } = this;
    const isWhole = nets.length <= WHOLE;
    for (const root of [this.end.net, ...(net === undefined && isWhole ? nets.filter((one) => isX(one)) : [])])
      inCone.add(frame * size + root);
    const placeOf = (key: number): NetInFrame => ({ net: key % size, frame: Math.floor(key / size) });
    for (const key of inCone) {
      const { net: node, frame: at } = placeOf(key);
      for (const read of faninOf(netlist, node)) if (isX(read, at)) inCone.add(at * size + read);
      if (op[node] === Op.State && at > 0 && isX(node, at))
        inCone.add((at - 1) * size + flipFlops.next[flipFlopOfNode(netlist)[node]]);
    }
    const inOrder = (keys: Iterable<number>): NetInFrame[] => [...keys].sort((a, b) => a - b).map(placeOf);
    this.cone = this.ternary.map(() => []);
    for (const place of inOrder(inCone)) this.cone[place.frame].push(place.net);
    const gates = [...inCone].filter((key) => role[key % size] === Role.Net && !this.isStart(placeOf(key)));
    this.visits = inOrder(gates.slice(0, isWhole ? MOST_VISITS : MOST_IN_PART));
    this.folded = gates.length - this.visits.length;
  }

  /** Whether a value enters the circuit here. */
  isStart({ net, frame }: NetInFrame): boolean {
    const op = this.netlist.op[net];
    return isSource(op) && (op !== Op.State || frame === 0);
  }

  /** The net that was asked about, for a sentence. */
  get endWords(): string {
    return (
      netNamed(this.netlist, this.end.net) + (this.test.frames.length > 1 ? ` in frame ${this.end.frame + 1}` : '')
    );
  }

  /** To follow the first sentence. */
  get foldWords(): string {
    return this.folded > 0 ? ` The steps leave out ${counted(this.folded, 'evaluation')} further back.` : '';
  }

  /** Sets the walk's backdrop, which in a large circuit is only the gates that are visited. */
  begin(walk: Walk): void {
    const { netlist, visits, end } = this;
    this.turnTo(walk, visits.at(0)?.frame ?? end.frame);
    if (netlist.nets.length <= WHOLE) return;
    const window = new Set([end, ...visits].map(({ net }) => net));
    walk.drawOn({ window }, new Set([...window].flatMap((net) => [net, ...inputsOf(netlist, net)])));
  }

  turnTo(walk: Walk, frame: number): void {
    walk.frame = this.test.frames.length > 1 ? frame : undefined;
  }

  /** The drawing once `done` visits are over: `paint` on what has been evaluated, and nothing on what is to come. */
  after(done: number, paint: Painter): Painter {
    const { netlist, visits, ternary: values, inCone } = this;
    const current = visits[done - 1] as NetInFrame | undefined;
    return (net, frame) => {
      const isHere = (place?: NetInFrame): boolean => place?.net === net && place.frame === frame;
      if (visits.slice(done).some(isHere)) return undefined;
      const isKnown = values[frame][net] < 2;
      if (!isKnown && !inCone.has(frame * netlist.size + net)) return { label: 'X', mark: 'faded' };
      const look = isKnown ? valueLook(values[frame][net]) : paint(net, frame);
      if (isHere(current)) return { ...look, mark: 'focus' };
      return current && inputsOf(netlist, current.net).includes(net) ? { ...look, mark: 'path' } : look;
    };
  }
}
