import { Op } from '../../circuit/op.ts';
import { type Handle, HIGH, LOW, type Nodes } from '../time/nodes.ts';
import { bitOfAddress } from './stub.ts';

/** Some neighbouring addresses, which agree on the lines from `top` down to above `fork`. A single one has `fork` -1. */
interface Branch {
  /** The index of the first. */
  readonly from: number;
  readonly top: number;
  readonly fork: number;
  /** Those with 0 and with 1 on the line `fork`. */
  readonly sides: readonly Branch[];
}

/** Decodes a few of very many addresses, at a cost that follows their number. */
export class AddressTree {
  private readonly root?: Branch;
  private readonly inverses = new Map<Handle, Handle>();

  /** `addresses` ascend. */
  constructor(
    private readonly nodes: Nodes,
    private readonly addresses: readonly number[],
    lines: number,
  ) {
    if (addresses.length > 0) this.root = this.branch(0, addresses.length, lines - 1);
  }

  /** Whether `address` is one of them. */
  hit(address: readonly Handle[]): Handle {
    const { nodes } = this;
    const under = (branch: Branch): Handle => {
      const [low, high] = branch.sides.map(under);
      return nodes.and([
        ...this.agreed(branch, address),
        branch.fork < 0 ? HIGH : nodes.mux(address[branch.fork], low, high),
      ]);
    };
    return this.root ? under(this.root) : LOW;
  }

  /** For each of them, whether it is `address` while `enable` is 1. */
  selects(address: readonly Handle[], enable: Handle): Handle[] {
    const under = (branch: Branch, above: readonly Handle[]): Handle[] => {
      const here = this.nodes.and([...above, ...this.agreed(branch, address)]);
      if (branch.fork < 0) return [here];
      return branch.sides.flatMap((side, value) => under(side, [here, this.literal(address[branch.fork], value)]));
    };
    return this.root ? under(this.root, [enable]) : [];
  }

  /** The one of `words` at `address`, if that is a `hit`. */
  read(address: readonly Handle[], words: readonly (readonly Handle[])[], isRom: boolean): readonly Handle[] {
    // A ROM's columns repeat themselves, so its lower multiplexers are shared.
    const made = new Map<string, Handle>();
    const mux = (select: Handle, low: Handle, high: Handle): Handle => {
      if (!isRom) return this.nodes.mux(select, low, high, Op.Read);
      const key = `${select} ${low} ${high}`;
      if (!made.has(key)) made.set(key, this.nodes.mux(select, low, high, Op.Read));
      return made.get(key) as Handle;
    };
    const under = ({ from, fork, sides }: Branch): readonly Handle[] => {
      if (fork < 0) return words[from];
      const [low, high] = sides.map(under);
      return low.map((bit, at) => mux(address[fork], bit, high[at]));
    };
    return this.root ? under(this.root) : [];
  }

  private branch(from: number, to: number, top: number): Branch {
    const { addresses } = this;
    let fork = top;
    while (fork >= 0 && bitOfAddress(addresses[from], fork) === bitOfAddress(addresses[to - 1], fork)) fork--;
    if (fork < 0) return { from, top, fork, sides: [] };
    let middle = from;
    while (bitOfAddress(addresses[middle], fork) === 0) middle++;
    return { from, top, fork, sides: [this.branch(from, middle, fork - 1), this.branch(middle, to, fork - 1)] };
  }

  private agreed({ from, top, fork }: Branch, address: readonly Handle[]): Handle[] {
    return address
      .slice(fork + 1, top + 1)
      .map((line, at) => this.literal(line, bitOfAddress(this.addresses[from], fork + 1 + at)));
  }

  private literal(line: Handle, value: number): Handle {
    if (value === 1) return line;
    if (!this.inverses.has(line)) this.inverses.set(line, this.nodes.gate(Op.Not, [line]));
    return this.inverses.get(line) as Handle;
  }
}
