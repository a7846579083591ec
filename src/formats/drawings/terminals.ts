import { not } from '../../circuit/cells/expression.ts';
import type { DrawnSignal } from '../../circuit/drawing.ts';
import { Op } from '../../circuit/op.ts';
import { TRI_STATE, WIRE } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';
import type { Bit, FlatDrawing, Instance } from './flat.ts';
import { bitName, pinName } from './names.ts';
import type { Pin, SheetPart, Terminal } from './sheet.ts';

/** One pin of a terminal. Its `nets` are those of its `bits`, unless they need names or drivers of their own. */
interface Port {
  readonly name: string;
  readonly terminal: Terminal;
  readonly bits: readonly Bit[];
  readonly nets: readonly number[];
  readonly release?: number;
}

/**
 * The inputs and outputs of the whole circuit. They are named before all else, so that they keep their labels. An input
 * `D` that can let go of its wire has a second input, `D_z`, to make it do so, and the wire itself is the output `D_out`.
 */
export class Terminals {
  private readonly ports = new Map<Instance, Map<SheetPart, Port[]>>();
  private readonly all: Port[] = [];
  private readonly buses = new Set<string>();

  constructor(
    private readonly design: Design,
    private readonly flat: FlatDrawing,
  ) {
    const shared = new Set<string | undefined>();
    for (const isInput of [true, false])
      for (const instance of flat.instances)
        for (const part of instance.parts) {
          const terminal = flat.terminalOf(instance, part);
          if (terminal?.isInput !== isInput || shared.has(terminal.sharedAs)) continue;
          if (terminal.sharedAs) shared.add(terminal.sharedAs);
          const pins = part.pins.filter((pin) => isInput || part.pins.length === 1 || this.isDriven(instance, pin));
          const ports = pins.map((pin) => this.portOf(instance, part, pin, terminal));
          this.ports.set(instance, (this.ports.get(instance) ?? new Map()).set(part, ports));
          this.all.push(...ports);
        }
    for (const { name, terminal, bits } of this.all)
      if (terminal.canFloat)
        for (const [index, bit] of bits.entries())
          bit.net ??= design.newNet(bitName(`${name}_out`, index, bits.length));
  }

  isBus(name: string): boolean {
    return this.buses.has(name);
  }

  /** Adds a terminal to the design, and gives its nets. */
  connect(instance: Instance, part: SheetPart): number[] {
    const { design } = this;
    return (this.ports.get(instance)?.get(part) ?? []).flatMap(({ terminal, bits, nets, release }) => {
      for (let index = bits.length - 1; index >= 0; index--) {
        const [own, wire] = [nets[index], bits[index].net as number];
        if (!terminal.isInput) {
          if (own !== wire) design.instance(WIRE, [wire], [own]);
          design.output(own);
          continue;
        }
        design.input(own);
        if (release !== undefined) {
          design.instance(TRI_STATE, [own, design.netOf(not(release), '')], [wire]);
          design.output(wire);
        } else if (own !== wire) design.gate(wire, Op.Buf, [own]);
      }
      if (release !== undefined) design.input(release);
      return nets;
    });
  }

  signals(): DrawnSignal[] {
    const { design, flat } = this;
    const namesOf = (nets: readonly (number | undefined)[]): string[] => nets.map((net) => design.names[net as number]);
    const wireOf = (name: string, bits: readonly Bit[]): DrawnSignal => ({
      name,
      isInput: false,
      nets: namesOf(bits.map(({ net }) => net)),
    });
    const ports = this.all.flatMap(({ name, terminal: { isInput, idle, pinNumber }, nets, bits, release }) => {
      const signal = {
        name,
        isInput,
        idle,
        pinNumber,
        isCaptured: bits.some((bit) => bit.isCaptured),
        isStrobe: bits.some((bit) => bit.isStrobe),
        nets: namesOf(nets),
      };
      if (release === undefined) return signal;
      return [{ ...signal, release: design.names[release] }, wireOf(`${name}_out`, bits)];
    });
    const probes = flat.instances.flatMap((instance) =>
      instance.parts.flatMap(({ naming, label, pins, probed }) => {
        const pin = pins.find(({ name }) => (probed ?? name) === name) as Pin;
        return naming === 'probe' && label !== '' ? wireOf(label, flat.bitsOf(instance, pin)) : [];
      }),
    );
    return [...ports, ...probes];
  }

  private isDriven(instance: Instance, pin: Pin): boolean {
    return this.flat.bitsOf(instance, pin).some(({ firm, weak }) => firm + weak > 0);
  }

  private portOf(instance: Instance, part: SheetPart, pin: Pin, terminal: Terminal): Port {
    const { design } = this;
    const name = terminal.sharedAs ? part.label || terminal.sharedAs : pinName(instance, part, pin);
    const bits = this.flat.bitsOf(instance, pin);
    const nets = bits.map((bit, index) => {
      const net = design.newNet(bitName(name, index, bits.length));
      const isAlone = bit.weak === 0 && !bit.clashes && (bit.firm === 1 || terminal.sharedAs !== undefined);
      if (!terminal.isInput || isAlone) bit.net ??= net;
      return net;
    });
    if (nets.length > 1) {
      design.buses.push({ name, nets: nets.toReversed(), left: nets.length - 1, right: 0, scope: 0 });
      this.buses.add(name);
    }
    return { name, terminal, bits, nets, release: terminal.canFloat ? design.newNet(`${name}_z`) : undefined };
  }
}
