import { quoted } from '../../base/errors.ts';
import type { GridPoint, PartKind } from '../drawings/sheet.ts';
import { childrenOf, type Element, type XmlFile } from '../drawings/xml.ts';

/** Which program wrote a file. That decides the shapes of some parts, and the defaults that the file leaves out. */
export interface Dialect {
  /** Evolution, or a fork of it. */
  readonly isEvolution: boolean;
  /** Logisim itself, up to 2.7.1. */
  readonly isOriginal: boolean;
  readonly isHolyCross: boolean;
  /** The project's option that makes an open input of a gate an error. Otherwise the gate does without it. */
  readonly openIsError: boolean;
  /** Whether its version is at most this one. */
  isUpTo(...version: number[]): boolean;
}

export function dialectOf(root: Element): Dialect {
  const source = root.attributes.source ?? '';
  const own = (source.match(/\d+/g) ?? []).map(Number);
  const isUpTo = (...version: number[]): boolean => {
    const differs = version.findIndex((number, at) => number !== (own[at] ?? 0));
    return differs < 0 || (own[differs] ?? 0) < version[differs];
  };
  const remark = String(root.children.find(({ type }) => type === 'text')?.toJSON().text);
  const isEvolution = /evolution/i.test(remark) || !isUpTo(2, 99);
  const options = childrenOf(root, 'options').flatMap((element) => childrenOf(element, 'a'));
  const openIsError = options.some(({ attributes: { name, val } }) => name === 'gateUndefined' && val === 'error');
  return {
    isEvolution,
    openIsError,
    isOriginal: !isEvolution && isUpTo(2, 7, 1),
    isHolyCross: source.endsWith('-HC'),
    isUpTo,
  };
}

/** Anticlockwise, so that a direction's index is its number of quarter turns from east. */
export const DIRECTIONS: readonly string[] = ['east', 'north', 'west', 'south'];

/** Settings that change how a part looks, how it is worked by hand, or nothing that a circuit can see. */
const HARMLESS =
  /^(label|show|sim|negate\d|bit\d|circuit|clabel|halign|valign)|font|colou?r|^(active|appearance|behavior|facing|size|selloc|radix|tristate|pull|initial|type|press|bg|decimalPoint|ramType|misaligned|enables|width|xor|negateDummy|value)$/i;

/** The settings of a part or of a circuit. `assumed` stands in for those that the file leaves out. */
export class Attributes {
  private readonly values: ReadonlyMap<string, string>;

  constructor(
    private readonly file: XmlFile,
    private readonly element: Element,
    readonly dialect: Dialect,
    private readonly assumed: Readonly<Record<string, string>> = {},
    private readonly asked = new Set<string>(),
  ) {
    this.values = new Map(childrenOf(element, 'a').map(({ attributes: { name, val }, text }) => [name, val ?? text]));
  }

  assuming(assumed: Readonly<Record<string, string>>): Attributes {
    return new Attributes(this.file, this.element, this.dialect, assumed, this.asked);
  }

  /** Those that the file gives, and that nothing has asked for. */
  get unknown(): string[] {
    return [...this.values.keys()].filter((key) => !this.asked.has(key) && !HARMLESS.test(key));
  }

  text(key: string, fallback = ''): string {
    this.asked.add(key);
    return this.values.get(key) ?? this.assumed[key] ?? fallback;
  }

  flag(key: string, fallback = false): boolean {
    return this.text(key, String(fallback)) === 'true';
  }

  whole(key: string, fallback: number, least: number, most: number): number {
    return this.file.whole(this.text(key, String(fallback)), `The setting ${quoted(key)}`, this.element, least, most);
  }

  width(fallback = 1, key = 'width'): number {
    return this.whole(key, fallback, 1, 64);
  }

  value(key: string, fallback: bigint): bigint {
    const text = this.text(key, String(fallback)).trim();
    return /^(-?\d{1,20}|0x[\da-f]{1,16})$/i.test(text) ? BigInt(text) : this.fail(`${quoted(text)} is not a number.`);
  }

  /** In quarter turns from east. */
  get facing(): number {
    const turns = DIRECTIONS.indexOf(this.text('facing', 'east'));
    return turns >= 0 ? turns : this.fail(`${quoted(this.text('facing'))} is not a direction.`);
  }

  /** Whether a part that has two looks has the small one of Logisim 2.7. Evolution calls that classic. */
  get isClassic(): boolean {
    return this.text('appearance', 'classic') === 'classic';
  }

  fail(reason: string): never {
    return this.file.fail(reason, this.element);
  }
}

export type PartTable = Readonly<Record<string, (attributes: Attributes) => PartKind>>;

/**
 * Faces a point of a gate or plexer that points east. Such a part is mirrored and not turned, so that its first input
 * is always the top one or the left one.
 */
export function faced({ x, y }: GridPoint, facing: number): GridPoint {
  return [
    { x, y },
    { x: y, y: -x },
    { x: -x, y },
    { x: y, y: x },
  ][facing];
}
