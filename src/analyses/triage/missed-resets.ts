// An asynchronous reset that is active from time 0 has no edge, so `always @(posedge clk or negedge rst_n)` does not
// run for it, and a simulator keeps the register's first value until the clock ticks. The hardware resets at once.
import { constant, constantOf, substituted } from '../../circuit/cells/expression.ts';
import { withXSources } from '../../circuit/graph.ts';
import type { Cell, Netlist } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import { TernaryRun } from './follow/ternary.ts';

/** Whether a flip-flop's asynchronous reset or set is active in the frame that `run` has reached. */
function isHeld({ model, inputs }: Cell, run: TernaryRun): boolean {
  if (!model || !('storage' in model)) return false;
  const levelOf = (pin: string): number => {
    const input = inputs[model.inputs.indexOf(pin)];
    return input ? run.valueOf(input.net) : X;
  };
  return model.storage
    .flatMap(({ isLatch, reset, set }) => (isLatch ? [] : [reset ?? [], set ?? []].flat()))
    .some(
      (control) => constantOf(substituted(control, (pin) => (levelOf(pin) < X ? constant(levelOf(pin)) : pin))) === 1,
    );
}

/** Runs beside our own simulation with X on the flip-flops that a simulator has yet to reset, to see what they reach. */
export class MissedResets {
  private shadow?: TernaryRun;
  /** The outputs of those flip-flops. */
  private waiting: readonly number[] = [];
  /** The shadow's state has no X that ours lacks. */
  private hasCaughtUp = false;

  constructor(private readonly ours: TernaryRun) {}

  /**
   * Follows a step of our own run. `init` is given in the first frame of the dump. `differs` says whether the dump has
   * another value on a net than we have, and nothing if it lacks the net.
   */
  step(inputs: Int32Array, differs: (net: number) => boolean | undefined, init?: Int32Array | Uint8Array): void {
    const { ours } = this;
    const { netlist } = ours;
    const state = init ?? this.shadow?.state;
    if (!state) return;
    const waiting = init
      ? outputsOfHeld(netlist, ours).filter((net) => differs(net) ?? true)
      : this.waiting.filter((net) => differs(net) && isHeld(netlist.cells[netlist.cellOf[net]], ours));
    if (waiting.length !== this.waiting.length) {
      this.shadow = new TernaryRun(withXSources(netlist, waiting));
      this.shadow.start(state);
    } else if (waiting.length === 0 && this.hasCaughtUp) this.shadow = undefined;
    this.waiting = waiting;
    this.shadow?.step(inputs);
    this.hasCaughtUp = this.shadow?.unknownBits === ours.unknownBits;
  }

  /** Whether they account for `dumped` on a net. While they are X, an `if` may make any value of them. */
  explains(net: number, dumped: number): boolean {
    const isReached = this.shadow?.valueOf(net) === X && this.ours.valueOf(net) < X;
    return isReached && (dumped === X || (dumped < X && this.waiting.length > 0));
  }

  /** A dump that was switched off goes on from another state. */
  stop(): void {
    this.shadow = undefined;
  }
}

const outputsOfHeld = ({ cells }: Netlist, run: TernaryRun): number[] =>
  cells.filter((cell) => isHeld(cell, run)).flatMap(({ outputs }) => outputs.map(({ net }) => net));
