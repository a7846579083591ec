// A frame holds the inputs just before an edge, so it cannot show an asynchronous reset that comes and goes between two.
import { constant, constantOf, leavesOf, substituted } from '../../circuit/cells/expression.ts';
import { faninOf, type Netlist } from '../../circuit/netlist.ts';
import { controllingValue, isInverting, Op } from '../../circuit/op.ts';
import { asWritten } from '../../circuit/written.ts';

/** An input, by its position, and the level at which it alone sets or resets something at once. */
interface Control {
  readonly input: number;
  readonly active: number;
}

function asynchronousControls(netlist: Netlist): Control[] {
  const written = asWritten(netlist);
  // Each entry is twice a node plus a value that is enough.
  const enough = new Set<number>();
  for (const { model, inputs } of written.cells) {
    if (!model || !('storage' in model)) continue;
    for (const control of model.storage.flatMap(({ reset, set }) => [reset ?? [], set ?? []].flat()))
      for (const pin of leavesOf([control]))
        for (const level of [0, 1]) {
          const value = constantOf(substituted(control, (other) => (other === pin ? constant(level) : other)));
          const net = inputs[model.inputs.indexOf(pin)]?.net;
          if (value === 1 && net !== undefined) enough.add(2 * net + level);
        }
  }
  for (const entry of enough) {
    const op = written.op[entry >> 1];
    const level = (entry & 1) ^ Number(isInverting(op));
    if (op === Op.Buf || op === Op.Not || controllingValue(op) === level)
      for (const read of faninOf(written, entry >> 1)) enough.add(2 * read + level);
  }
  return [...netlist.inputs].flatMap((net, input) =>
    [0, 1].filter((active) => enough.has(2 * net + active)).map((active) => ({ input, active })),
  );
}

/** A reset that no frame shows, and the time at which it came. */
export interface Pulse {
  readonly input: number;
  readonly time: number;
}

export class PulseFinder {
  private readonly controls: (Control & { since?: number; wasActive?: boolean })[];

  /** `slots` says where each input is among the values of a dump. */
  constructor(
    netlist: Netlist,
    private readonly slots: Int32Array,
  ) {
    this.controls = asynchronousControls(netlist);
  }

  /** Takes the values that hold from `time` on. */
  see(values: Uint8Array, time: number): void {
    for (const control of this.controls)
      if (values[this.slots[control.input]] !== control.active) control.wasActive = false;
      else if (!control.wasActive) control.since ??= time;
  }

  /** Takes the values of a frame, and gives a reset that came after the frame before and has gone again. */
  endFrame(values: Uint8Array): Pulse | undefined {
    let lost: Pulse | undefined;
    for (const control of this.controls) {
      const { input, active, since } = control;
      control.wasActive = values[this.slots[input]] === active;
      control.since = undefined;
      if (since !== undefined && !control.wasActive) lost ??= { input, time: since };
    }
    return lost;
  }
}
