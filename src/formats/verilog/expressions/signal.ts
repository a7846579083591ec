import { constant } from '../../../circuit/cells/expression.ts';
import { type Bus, NO_NET } from '../../../circuit/structure.ts';
import { type Design, type NetKind, STRENGTH } from '../../../elaborate/design.ts';
import type { Word } from '../../../elaborate/words/gates.ts';
import type { Memory } from '../../../elaborate/words/memory.ts';
import type { SignalDeclaration } from '../syntax/tree.ts';
import { membersOf } from './members.ts';
import { bitRangeOf, indexAt, isTwoStateAt, rangeOf, type Type } from './types.ts';

const NET_KINDS = new Map<string | undefined, NetKind>([
  ['tri0', 'pull0'],
  ['tri1', 'pull1'],
  ['wand', 'and'],
  ['triand', 'and'],
  ['wor', 'or'],
  ['trior', 'or'],
]);

export const isPlainNetType = (netType?: string): boolean =>
  netType === undefined || netType === 'wire' || netType === 'tri' || netType === 'uwire';

/** What drives a bit of a variable. */
export const Driver = { None: 0, Continuous: 1, Process: 2 } as const;

/** A net, a variable or an array of them, in one instance. A bit gets its net when it is first used. */
export class Signal {
  /** It lives only while a function, a task or a loop runs, and has no nets. */
  isLocal = false;
  /** For a static variable of a routine: its first value, and what this call has done with it. */
  kept: { first?: Word; isRead?: boolean; isAssigned?: boolean } | undefined = undefined;
  /** The instance of a module that it belongs to, by its index in the design's scopes. An interface's belong to none. */
  owner: number | undefined = undefined;
  /** A loop's counter, or a variable inside a block: it becomes hardware only if something reads its old value. */
  isScratch = false;
  /** A range such as `[WIDTH-1:0]` that has come to `[0:0]` names a plain bit. */
  hasIndices = true;
  /** For each bit 0, 1, or 2 for unknown. */
  initial: Uint8Array | undefined = undefined;
  memory: Memory | undefined = undefined;
  /** By bit, for a variable. */
  drivers: Uint8Array | undefined = undefined;
  /** The line of the last assignment that was run, and that of the one by which a process drives it. */
  lastAssigned = 0;
  drivenAt = 0;
  private hinted: Map<number, number> | undefined = undefined;
  private nets: number[] | undefined = undefined;

  /** The bits are numbered from `id`, and no other signal has those numbers. */
  constructor(
    private readonly home: { readonly design: Design; readonly hints: Map<number, number> },
    readonly id: number,
    readonly name: string,
    readonly type: Type,
    readonly declaration: SignalDeclaration,
  ) {}

  /** The net of a bit, or `NO_NET` if nothing has used it. */
  usedNet(offset: number): number {
    return this.nets?.[offset] ?? NO_NET;
  }

  /** The net of a bit. One that has none yet becomes `given`, as a port does. */
  net(offset: number, given?: number): number {
    this.nets ??= new Array<number>(this.type.width).fill(NO_NET);
    if (this.nets[offset] !== NO_NET) return this.nets[offset];
    const { design, hints } = this.home;
    const { netType, direction } = this.declaration;
    const net = given ?? design.newNet(this.nameOf(offset));
    this.nets[offset] = net;
    if (given === undefined) design.twin?.declared.push(net);
    const hint = this.hinted?.get(offset);
    if (hint !== undefined) hints.set(net, hint);
    const kind = NET_KINDS.get(netType);
    if (kind) design.netKinds.set(net, kind);
    if (netType?.startsWith('supply') && (direction ?? 'output') === 'output') {
      design.assign(net, constant(netType === 'supply1'));
      design.drivesWith([STRENGTH.supply, STRENGTH.supply]);
    }
    return net;
  }

  markDriven(offset: number, driver: number): void {
    if (!this.declaration.isVariable && driver !== Driver.Process) return;
    this.drivers ??= new Uint8Array(this.type.width);
    this.drivers[offset] = driver;
    if (driver === Driver.Process) this.drivenAt = this.lastAssigned;
  }

  /** 0, 1, or 2 for unknown. A register asks this only in a twin, for hardware powers up unknown whatever its type. */
  startOf(offset: number): number {
    return this.initial?.[offset] ?? (this.declaration.isVariable && isTwoStateAt(this.type, offset) ? 0 : 2);
  }

  /** What the text starts a bit with: 0, 1, or 2 for unknown. */
  givenStart(offset: number): number {
    return this.memory?.startOf(...this.placeIn(this.memory, offset)) ?? this.initial?.[offset] ?? 2;
  }

  private placeIn({ width }: Memory, offset: number): [address: number, bit: number] {
    return [indexAt(rangeOf(this.type), Math.floor(offset / width)), offset % width];
  }

  startAt(offset: number, value: number): void {
    if (this.memory) {
      this.memory.startAt(...this.placeIn(this.memory, offset), value);
      return;
    }
    this.initial ??= new Uint8Array(this.type.width).fill(2);
    this.initial[offset] = value;
  }

  /** What an `init` attribute says, which counts only if a register turns out to drive the bit's net. */
  hint(offset: number, value: number): void {
    this.hinted ??= new Map();
    this.hinted.set(offset, value);
  }

  nameOf(offset: number): string {
    let { name, type } = this;
    let rest = offset;
    for (; type.isUnpacked && type.element; type = type.element) {
      name += `[${indexAt(rangeOf(type), Math.floor(rest / type.element.width))}]`;
      rest %= type.element.width;
    }
    const range = this.hasIndices ? bitRangeOf(type) : undefined;
    return range ? `${name}[${indexAt(range, rest)}]` : name;
  }

  /** Enters the signal, or each word of an array, in the design's buses. */
  addBuses(scope: number, valueNames?: Bus['valueNames']): void {
    const { nets } = this;
    let word = this.type;
    while (word.isUnpacked && word.element) word = word.element;
    const range = this.hasIndices ? bitRangeOf(word) : undefined;
    if (!nets || !range) return;
    const members = membersOf(word);
    for (let offset = nets.length - word.width; offset >= 0; offset -= word.width) {
      const own = nets.slice(offset, offset + word.width).reverse();
      const name = this.nameOf(offset).replace(/\[-?\d+\]$/, '');
      if (own.some((net) => net !== NO_NET))
        this.home.design.buses.push({
          name,
          nets: own,
          left: range[0],
          right: range[1],
          scope,
          ...(members && { members }),
          ...(valueNames && { valueNames }),
        });
    }
  }
}
