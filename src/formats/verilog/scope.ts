import { quoted } from '../../base/errors.ts';
import {
  and,
  constant,
  type Expression,
  mux,
  not,
  ONE,
  opOf,
  or,
  unknown,
  xor,
  ZERO,
} from '../../circuit/cells/expression.ts';
import { LIMITS } from '../../circuit/limits.ts';
import { Op } from '../../circuit/op.ts';
import { NO_NET } from '../../circuit/structure.ts';
import { OPEN } from '../../elaborate/cell-type.ts';
import type { Design, NetKind } from '../../elaborate/design.ts';
import { tooWide } from './parse-term.ts';
import { type Direction, type Module, NeedsSynthesis, type Term } from './syntax.ts';

export type Bit = Expression<number>;

const NET_KINDS = new Map<string | undefined, NetKind>([
  ['tri0', 'pull0'],
  ['tri1', 'pull1'],
  ['wand', 'and'],
  ['triand', 'and'],
  ['wor', 'or'],
  ['trior', 'or'],
]);

const BITWISE: Readonly<Record<string, (of: Bit[]) => Bit>> = { '&': and, '|': or, '^': xor };

/** `&`, `~&`, `^~` and the like, over `of`. */
function combined(sign: string, of: Bit[]): Bit {
  const plain = BITWISE[sign.replace('~', '')[0]](of);
  return sign.includes('~') ? not(plain) : plain;
}

/** Whether a value is Z, or chooses between values of which one is. */
export function mayFloat(bit: Bit): boolean {
  if (typeof bit === 'number') return false;
  return bit.kind === 'floating' || (opOf(bit) === Op.Mux && bit.of.slice(1).some(mayFloat));
}

/** The signals of one instance of a module. A bit gets its net when it is first used. Lists have the lowest bit first. */
export class Scope {
  private readonly nets = new Map<string, number | number[]>();

  /** `initials` collects the values that registers start with, by net. */
  constructor(
    private readonly design: Design,
    readonly module: Module,
    readonly path: string,
    private readonly initials: Map<number, number>,
  ) {}

  /** The nets that `term` names, which must be something that can be driven. */
  targets(term: Term): number[] {
    return this.slots(term).map(([name, offset]) => this.net(name, offset));
  }

  /** Makes the bits of `term` the nets given, as a port does. */
  bind(term: Term, nets: readonly number[]): void {
    for (const [i, [name, offset]] of this.slots(term).entries()) {
      if ((nets[i] ?? OPEN) === OPEN) continue;
      const net = this.net(name, offset, nets[i]);
      if (net !== nets[i]) this.design.assign(nets[i], net);
    }
  }

  /** Enters this instance's ports and buses in the design's tables, as scope `index`. */
  describe(index: number, directionOf: (port: Term) => Direction): void {
    const { design, module, nets } = this;
    const netsOf = (term: Term): number[] =>
      this.slots(term)
        .map(
          ([name, offset]) =>
            [nets.get(name)].flat(0).map((net) => (typeof net === 'object' ? net[offset] : net))[0] ?? NO_NET,
        )
        .reverse();
    const ports = module.ports.map(({ name, inner = name }) => ({
      name,
      direction: directionOf(inner),
      nets: netsOf(inner),
    }));
    design.scopes[index] = { ...design.scopes[index], ports };
    for (const [name, { range }] of module.signals)
      if (range && nets.has(name))
        design.buses.push({
          name: this.path + name,
          nets: netsOf(name),
          left: range[0],
          right: range[1],
          scope: index,
        });
  }

  /** The signal and offset of each bit. */
  slots(term: Term): [string, number][] {
    if (typeof term === 'string') return Array.from({ length: this.width(term) }, (_, offset) => [term, offset]);
    if (term.kind === 'concatenation' && this.width(term) && term.times === 1)
      return term.of.toReversed().flatMap((part) => this.slots(part));
    if (term.kind !== 'select')
      return this.design.fail('Only a signal, a part of one or a concatenation can be driven.');
    const { name } = term;
    const declaration = this.module.signals.get(name);
    const [left, right] = declaration?.range ?? [0, 0];
    const [high, low] = [term.left, term.right].map((index) => (left >= right ? index - right : right - index));
    if (!declaration) this.design.fail(`${quoted(name)} is not declared.`);
    if (low < 0 || high < low || high > Math.abs(left - right)) {
      const select = `${name}[${term.left}${term.left === term.right ? '' : `:${term.right}`}]`;
      this.design.fail(
        `${quoted(select)} does not fit the declaration, which has ${declaration?.range ? `[${left}:${right}]` : 'one bit'}.`,
      );
    }
    return Array.from({ length: high - low + 1 }, (_, i) => [name, low + i]);
  }

  /** The width that `term` has by itself. */
  width(term: Term): number {
    if (typeof term === 'string') {
      const range = this.module.signals.get(term)?.range;
      return range ? Math.abs(range[0] - range[1]) + 1 : 1;
    }
    if (term.kind === 'select') return Math.abs(term.left - term.right) + 1;
    if (term.kind === 'number') return term.bits.length;
    if (term.kind === 'concatenation') {
      const width = term.times * term.of.reduce<number>((sum, part) => sum + this.width(part), 0);
      return width > LIMITS.busWidth ? this.design.fail(tooWide()) : width;
    }
    const { sign, of } = term;
    if (of.length === 1 ? sign !== '~' : /&&|\|\||=/.test(sign)) return 1;
    return of.slice(sign === '?' ? 1 : 0).reduce<number>((widest, part) => Math.max(widest, this.width(part)), 0);
  }

  /** The lowest `width` bits of `term`, where its operands are first extended to that width. */
  bits(term: Term, width = this.width(term)): Bit[] {
    const each = (bit: (i: number) => Bit): Bit[] => Array.from({ length: width }, (_, i) => bit(i));
    const extended = (bits: Bit[]): Bit[] => (bits.length === width ? bits : each((i) => bits[i] ?? ZERO));
    if (typeof term === 'string' && width > this.width(term) && this.module.signals.get(term)?.signed)
      throw new NeedsSynthesis();
    if (typeof term === 'string' || term.kind === 'select') return extended(this.targets(term));
    if (term.kind === 'number') return each((i) => literal(term.bits[i] ?? term.fill));
    if (term.kind === 'concatenation') {
      const total = this.width(term);
      const once = term.of.toReversed().flatMap((part) => this.bits(part));
      return each((i) => (i < total ? once[i % once.length] : ZERO));
    }
    const { sign, of } = term;
    if (sign === '?') {
      const [select, high, low] = [this.truth(of[0]), this.bits(of[1], width), this.bits(of[2], width)];
      return each((i) =>
        mayFloat(low[i]) || mayFloat(high[i])
          ? { op: Op.Mux, of: [select, low[i], high[i]] }
          : mux(select, low[i], high[i]),
      );
    }
    if (sign === '~') return this.bits(of[0], width).map(not);
    if (sign === '!') return extended([not(this.truth(of[0]))]);
    if (of.length === 1) return extended([combined(sign, this.bits(of[0]))]);
    if (sign === '&&' || sign === '||')
      return extended([
        combined(
          sign,
          of.map((part) => this.truth(part)),
        ),
      ]);
    if (sign === '==' || sign === '!=') {
      const [a, b] = of.map((part) => this.bits(part, Math.max(this.width(of[0]), this.width(of[1]))));
      const differs = or(a.map((bit, i) => xor([bit, b[i]])));
      return extended([sign === '==' ? not(differs) : differs]);
    }
    const operands = of.map((part) => this.bits(part, width));
    return each((i) =>
      combined(
        sign,
        operands.map((bits) => bits[i]),
      ),
    );
  }

  /** Whether `term` is not zero. */
  truth(term: Term): Bit {
    return or(this.bits(term));
  }

  /** The net of `term`, if that is the name of a one-bit signal. Most terms are, so this takes the fewest look-ups. */
  scalar(term: Term): number | undefined {
    if (typeof term !== 'string') return undefined;
    const known = this.nets.get(term);
    if (typeof known === 'number') return known;
    return this.width(term) === 1 ? this.net(term, 0) : undefined;
  }

  /** The net of a one-bit pin. Any gates that it takes are named after `near`. */
  pin(term: Term, near: string): number {
    if (typeof term === 'string') return this.net(term, 0);
    return this.design.netOf(this.bits(term, 1)[0], near);
  }

  /** Gives registers their initial values: the bits of `value`, from `offset` up. */
  startAt(nets: readonly number[], value: Term, offset = 0): void {
    if (typeof value === 'string' || value.kind !== 'number') throw new NeedsSynthesis();
    for (const [i, net] of nets.entries()) {
      const bit = '01'.indexOf(value.bits[offset + i] ?? value.fill);
      if (bit >= 0) this.initials.set(net, bit);
    }
  }

  private net(name: string, offset: number, given?: number): number {
    const known = this.nets.get(name);
    const found = typeof known === 'object' ? known[offset] : known;
    if (found !== undefined) return found;
    const { design } = this;
    const { range, netType, initial, direction } = this.module.signals.get(name) ?? {};
    const suffix = range ? `[${range[0] >= range[1] ? range[1] + offset : range[1] - offset}]` : '';
    const net = given ?? design.newNet(this.path + name + suffix);
    if (!range) this.nets.set(name, net);
    else if (typeof known === 'object') known[offset] = net;
    else this.nets.set(name, Object.assign([], { [offset]: net }));
    const kind = NET_KINDS.get(netType);
    if (kind) design.netKinds.set(net, kind);
    if (netType === 'trireg')
      design.fail(`${quoted(name)} is a trireg net, and stored charge is not supported. Use a latch.`);
    if (netType?.startsWith('supply') && (direction ?? 'output') === 'output')
      design.assign(net, constant(netType === 'supply1'));
    if (initial !== undefined) this.startAt([net], initial, offset);
    return net;
  }
}

function literal(digit: string): Bit {
  return digit === '0' ? ZERO : digit === '1' ? ONE : unknown(digit === 'x' ? 'constant' : 'floating');
}
