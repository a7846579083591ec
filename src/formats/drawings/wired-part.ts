import { times } from '../../base/times.ts';
import { constant, constantOf, not, ONE } from '../../circuit/cells/expression.ts';
import { Op } from '../../circuit/op.ts';
import { SWITCH, TRI_STATE } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';
import { type Bit, type FlatDrawing, type Instance, isUndriven } from './flat.ts';
import { bitName } from './names.ts';
import type { Signal, Word } from './parts/bit-vectors.ts';
import type { PartMaker, PinBits } from './parts/maker.ts';
import type { Pin, SheetPart } from './sheet.ts';
import type { Line } from './wiring.ts';

/** One part of one instance, among the bits that its pins are on. */
export class WiredPart implements PartMaker {
  readonly isLabelled: boolean;
  readonly name: string;

  constructor(
    readonly design: Design,
    private readonly flat: FlatDrawing,
    private readonly instance: Instance,
    private readonly part: SheetPart,
    readonly warn: (reason: string) => void,
  ) {
    this.name = instance.path + instance.names.get(part);
    this.isLabelled = part.label !== '';
  }

  has(name: string): boolean {
    return this.part.pins.some((pin) => pin.name === name);
  }

  private pin(name: string): Pin {
    return this.part.pins.find((pin) => pin.name === name) as Pin;
  }

  nets(name: string): number[] {
    return this.bits(name).map(({ net }) => net as number);
  }

  isWired(name: string): boolean {
    const line = this.instance.lineOf.get(this.pin(name)) as Line | undefined;
    return line !== undefined && (line.hasWire || line.ends.length > 1);
  }

  isDriven(name: string): boolean {
    return !this.bits(name).every(isUndriven);
  }

  isOff(name: string): boolean {
    return !this.has(name) || this.bits(name).every((bit) => isUndriven(bit) || (bit.firm === 1 && bit.constant === 0));
  }

  word(name: string): Word {
    const { inverted, fallback } = this.pin(name);
    return this.bits(name).map((bit) => {
      const value = fallback !== undefined && isUndriven(bit) ? constant(fallback) : (bit.net as number);
      return inverted ? not(value) : value;
    });
  }

  bit(name: string, absent: Signal = ONE): Signal {
    return this.has(name) ? this.word(name)[0] : absent;
  }

  readonly keep = (value: Signal): Signal => (constantOf(value) >= 0 ? value : this.netOf(value));

  netOf(value: Signal): number {
    return this.design.netOf(value, this.name);
  }

  newNets(suffix: string, width: number): number[] {
    return times(width, (bit) => this.design.newNet(bitName(this.name + suffix, bit, width)));
  }

  drive(name: string, value: Word, enable: Signal | Word = ONE): void {
    const { design } = this;
    if (!this.isWired(name) && this.part.pins.filter(({ role }) => role !== 'input').length > 1) return;
    for (const [bit, net] of this.nets(name).entries()) {
      const [data, on] = [value[bit], Array.isArray(enable) ? enable[bit] : enable];
      if (constantOf(on) !== 1) design.instance(TRI_STATE, [this.netOf(data), this.netOf(on)], [net]);
      else if (typeof data === 'number') design.gate(net, Op.Buf, [data]);
      else design.assign(net, data, this.name);
    }
  }

  pass(from: PinBits, to: PinBits, closed: Signal): void {
    const [sources, targets] = [from, to].map((end) =>
      typeof end === 'string' ? this.bits(end) : [this.bits(end[0])[end[1]]],
    );
    for (const [index, target] of targets.entries())
      if (target.firm === 0 && sources[index] !== target)
        this.design.instance(SWITCH, [sources[index].net as number, this.netOf(closed)], [target.net as number]);
  }

  private bits(name: string): Bit[] {
    return this.flat.bitsOf(this.instance, this.pin(name));
  }
}
