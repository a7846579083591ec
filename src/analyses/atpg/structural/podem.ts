/**
 * The structural search for a test, which works on the gates and needs no solver. It simulates the good and the faulty
 * circuit as a pair, is guided by testability measures, and packs many faults into one test.
 */
import { IntList } from '../../../base/int-list.ts';
import { type Fault, faultNet, STEM } from '../../../circuit/faults.ts';
import { type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { controllingValue, isInverting, Op } from '../../../circuit/op.ts';
import type { TestCube } from '../../../logic/encode/unrolled.ts';
import { differs, FAULTY, GOOD, isSettled, PairSimulation } from './pair-simulation.ts';
import { testability } from './testability.ts';

const BACKTRACKS = 12;
const STUCK = -1;
const DETECTED = -2;

/** `blocked`: the cube so far rules the fault out at a glance. `failed`: a search found nothing, which proves nothing. */
export type Attempt = 'found' | 'blocked' | 'failed';

export interface PodemObserver {
  /** Before each decision, and at the end: the pair simulation's states, and the open gates at the fault or its effect. */
  looked(states: Uint8Array, open: number[], detected: boolean): void;
  /** The value that is traced back for the sake of `gate`. The last aim before a decision is the one that led to it. */
  aimed(node: number, value: number, gate: number): void;
  /** An input gets a value. If it has one already, that is a backtrack, and the later decisions are undone. */
  assigned(literal: number): void;
}

/**
 * Goel's PODEM in three-valued logic on a circuit without state: the cheap first try before SAT. It grows one cube
 * fault by fault, which is dynamic compaction.
 */
export class Podem {
  private readonly simulation: PairSimulation;
  private readonly states: Uint8Array;
  private readonly control: Float64Array;
  private readonly observe: Float64Array;
  private readonly visited: Int32Array;
  private visit = 0;
  private readonly stack = new IntList();
  private readonly frontier = new IntList();
  /** In pairs: a decision's literal, or -1 once both values were tried, and its mark for undoing. */
  private readonly decisions = new IntList();
  /** The gate that the next decision is for. */
  private gate = 0;

  constructor(
    private readonly circuit: Netlist,
    private readonly observer?: PodemObserver,
  ) {
    this.simulation = new PairSimulation(circuit);
    this.states = this.simulation.states;
    ({ control: this.control, observe: this.observe } = testability(circuit));
    this.visited = new Int32Array(circuit.size);
  }

  /** Gives the cube so far, and starts an empty one. */
  takeCube(): TestCube {
    return this.simulation.takeCube();
  }

  /** Tries to extend the cube so that it also detects the fault that is present at all of `sites`. */
  extend(sites: readonly Fault[], backtracks = BACKTRACKS, keep = true): Attempt {
    if (!sites.some((site) => this.mayActivate(site))) return 'blocked';
    const { simulation, decisions } = this;
    simulation.inject(sites);
    decisions.length = 0;
    let literal = this.nextDecision(sites);
    const blocked = literal === STUCK;
    for (let left = backtracks; literal !== DETECTED; literal = this.nextDecision(sites)) {
      decisions.push(literal);
      while (literal === STUCK && decisions.length > 1) {
        decisions.pop();
        simulation.undo(decisions.pop());
        const tried = decisions.pop();
        decisions.push(STUCK);
        if (tried !== STUCK && left-- > 0) literal = tried ^ 1;
      }
      if (literal === STUCK) break;
      this.observer?.assigned(literal);
      decisions.push(simulation.assign(literal));
    }
    simulation.release(keep && literal === DETECTED);
    return literal === DETECTED ? 'found' : blocked ? 'blocked' : 'failed';
  }

  private mayActivate(site: Fault): boolean {
    const net = faultNet(this.circuit, site);
    return (this.states[net] & 3) !== 1 + site.value && this.control[2 * net + 1 - site.value] < Infinity;
  }

  /** The input to set next, or `DETECTED`, or `STUCK`. */
  private nextDecision(sites: readonly Fault[]): number {
    const { frontier, observe } = this;
    const detected = this.findFrontier(sites);
    this.observer?.looked(this.states, [...frontier.toArray()], detected);
    if (detected) return DETECTED;
    this.visit++;
    while (frontier.length > 0) {
      const gates = frontier.data;
      let best = 0;
      for (let i = 1; i < frontier.length; i++) if (observe[gates[i]] < observe[gates[best]]) best = i;
      const gate = gates[best];
      gates[best] = frontier.pop();
      if (!this.hasOpenPath(gate)) continue;
      this.gate = gate;
      const literal = this.pushThrough(gate, sites);
      if (literal !== STUCK) return literal;
      this.visit++;
    }
    return STUCK;
  }

  /** Collects the open gates that the fault's effect has reached. Returns whether it has reached an output pin. */
  private findFrontier(sites: readonly Fault[]): boolean {
    const { stack, frontier, states, visited, observe } = this;
    const { fanoutStart, fanout } = this.circuit;
    const visit = ++this.visit;
    stack.length = frontier.length = 0;
    for (const site of sites)
      if (this.mayActivate(site)) {
        visited[site.node] = visit;
        stack.push(site.node);
      }
    while (stack.length > 0) {
      const node = stack.pop();
      if (observe[node] === Infinity) continue;
      if (!isSettled(states[node])) frontier.push(node);
      if (!differs(states[node])) continue;
      if (observe[node] === 0) return true;
      for (let i = fanoutStart[node]; i < fanoutStart[node + 1]; i++) {
        if (visited[fanout[i]] !== visit) stack.push(fanout[i]);
        visited[fanout[i]] = visit;
      }
    }
    return false;
  }

  /** Whether open nodes lead from `gate` to an output pin. Nodes that an earlier call saw in vain stay marked. */
  private hasOpenPath(gate: number): boolean {
    const { stack, states, visited, observe, visit } = this;
    const { fanoutStart, fanout } = this.circuit;
    stack.length = 0;
    stack.push(gate);
    while (stack.length > 0) {
      const node = stack.pop();
      if (observe[node] === 0) return true;
      for (let i = fanoutStart[node]; i < fanoutStart[node + 1]; i++) {
        const reader = fanout[i];
        if (visited[reader] !== visit && !isSettled(states[reader]) && observe[reader] < Infinity) stack.push(reader);
        visited[reader] = visit;
      }
    }
    return false;
  }

  /** An input that helps to make the good and the faulty value of `gate` differ. */
  private pushThrough(gate: number, sites: readonly Fault[]): number {
    const { states, control } = this;
    const { op, faninStart, fanin } = this.circuit;
    for (const site of sites) {
      if (site.node !== gate || site.pin === STEM) continue;
      const net = faultNet(this.circuit, site);
      if ((states[net] & 3) === 0) return this.backtrace(net, 1 - site.value, GOOD);
    }
    const good = states[gate] & 3;
    const faulty = states[gate] >> FAULTY;
    if (good !== 0) return this.backtrace(gate, 2 - good, FAULTY);
    if (faulty !== 0) return this.backtrace(gate, 2 - faulty, GOOD);
    const first = faninStart[gate];
    if (op[gate] >= Op.Mux && (this.simulation.read(first) & 3) === 0)
      return this.backtrace(fanin[first], differs(this.simulation.read(first + 1)) ? 0 : 1, GOOD);
    return this.backtrace(gate, control[2 * gate + 1] < control[2 * gate] ? 1 : 0, GOOD);
  }

  /** Follows X nodes of one of the two circuits back to a free input that works towards `value` at `start`. */
  private backtrace(start: number, value: number, half: number): number {
    const { op } = this.circuit;
    this.observer?.aimed(start, value, this.gate);
    let goal = 2 * start + value;
    while (goal !== STUCK && op[goal >> 1] >= Op.Buf)
      goal = op[goal >> 1] >= Op.Mux ? this.behindMultiplexer(goal, half) : this.behindGate(goal, half);
    return goal !== STUCK && op[goal >> 1] === Op.Input ? goal : STUCK;
  }

  /** Where all inputs are needed the hardest goes first, to fail early; where one is enough, the easiest. */
  private behindGate(goal: number, half: number): number {
    const { control, simulation } = this;
    const { op, faninStart, fanin } = this.circuit;
    const node = goal >> 1;
    const decisive = controllingValue(op[node]);
    let wanted = (goal & 1) ^ (isInverting(op[node]) ? 1 : 0);
    let best = STUCK;
    let open = 0;
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) {
      const known = (simulation.read(edge) >> half) & 3;
      if (known !== 0) {
        if (decisive < 0) wanted ^= known - 1;
        continue;
      }
      let literal = 2 * fanin[edge] + wanted;
      if (decisive < 0 && control[literal ^ 1] < control[literal]) literal ^= 1;
      if (open++ === 0 || control[literal] < control[best] === (wanted === decisive)) best = literal;
    }
    if (decisive < 0 && open === 1) best = (best & ~1) | wanted;
    return best !== STUCK && control[best] < Infinity ? best : STUCK;
  }

  private behindMultiplexer(goal: number, half: number): number {
    const { control, simulation } = this;
    const { faninStart, fanin } = this.circuit;
    const first = faninStart[goal >> 1];
    const known = (pin: number): number => (simulation.read(first + pin) >> half) & 3;
    const data = (side: number): number => 2 * fanin[first + 1 + side] + (goal & 1);
    if (known(0) !== 0) return data(known(0) - 1);
    const select = 2 * fanin[first];
    const cost = (side: number): number =>
      control[select + side] +
      (known(1 + side) === 0 ? control[data(side)] : known(1 + side) - 1 === (goal & 1) ? 0 : Infinity);
    const side = cost(1) < cost(0) ? 1 : 0;
    if (cost(side) < Infinity) return select + side;
    // The select cannot help, but data inputs that agree do without it.
    return known(1) === 0 ? data(0) : known(2) === 0 ? data(1) : STUCK;
  }
}

const sharedPodem = perNetlist((circuit) => new Podem(circuit));

/** Whether a short search finds a three-valued test. */
export function hasStructuralTest(circuit: Netlist, sites: readonly Fault[]): boolean {
  return sharedPodem(circuit).extend(sites, BACKTRACKS, false) === 'found';
}
