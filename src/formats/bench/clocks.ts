import type { ClockMode } from '../../circuit/clocking.ts';
import type { NetlistBuilder } from '../../elaborate/builder.ts';

/** The clock inputs of a `.bench` file, which `CLOCK` declares, and the clock pins that its statements connect. */
export class BenchClocks {
  private readonly declared = new Map<string, { line: number }>();
  /** Under `edges`, those that became inputs without an `INPUT`. */
  private readonly madeInputs = new Set<number>();
  private readonly inputs = new Set<number>();
  /** By net on a clock pin, whether any such pin captures on its rising edge. */
  private readonly rises = new Map<number, boolean>();

  constructor(
    private readonly builder: NetlistBuilder,
    private readonly mode: ClockMode,
  ) {}

  declare(name: string): void {
    const { builder } = this;
    this.declared.set(name, { line: builder.line });
    if (this.mode === 'cycle' || builder.isDriven(builder.net(name))) return;
    builder.input(builder.net(name));
    this.madeInputs.add(builder.net(name));
  }

  /** A net may be declared as an input and as a clock, in either order. It then has a column in the patterns too. */
  input(net: number): void {
    if (!this.madeInputs.delete(net)) this.builder.input(net);
    this.inputs.add(net);
  }

  /** The net on a clock pin, from the one that the statement names. Under `edges`, the default is the first clock. */
  pin(named: string | undefined, falls: boolean): number | undefined {
    const [first] = this.mode === 'edges' || falls ? this.declared.keys() : [];
    const name = named ?? first;
    if (name === undefined && falls) this.builder.fail('Option "edge" needs a clock, as in clock=ck.');
    if (name === undefined) return undefined;
    const net = this.builder.net(name);
    this.rises.set(net, this.rises.get(net) || !falls);
    return net;
  }

  finish(): void {
    const { builder, mode, declared, rises } = this;
    if (declared.size + rises.size === 0) return;
    const inputs = [...declared.keys()];
    const falling = inputs.filter((name) => builder.has(name) && rises.get(builder.net(name)) === false);
    builder.clocking = { mode, inputs, falling };
    if (mode === 'edges') return;
    for (const [name, { line }] of declared) {
      builder.line = line;
      const net = builder.has(name) ? builder.net(name) : undefined;
      const hasColumn = net !== undefined && this.inputs.has(net);
      if (!hasColumn) builder.clocks.push(name);
      if (net !== undefined && (hasColumn || !builder.isDriven(net))) builder.clockInput(net, hasColumn);
    }
  }
}
