import { quoted } from '../../base/errors.ts';
import { type Contents, contentsOf } from '../drawings/parts/memory.ts';
import { childOf, childrenOf, type Element, type XmlFile } from '../drawings/xml.ts';

/** The entries of a map as Digital writes one: a key, and then an element that is the value. */
export const entriesOf = (map: Element | undefined): Map<string, Element> =>
  new Map(
    childrenOf(map, 'entry').flatMap((entry) => {
      const [key, value] = childrenOf(entry);
      return value ? [[key.text, value]] : [];
    }),
  );

/** The settings of a part or of a circuit. A file leaves out those that have their default. */
export class Attributes {
  private readonly entries: Map<string, Element>;

  constructor(
    private readonly file: XmlFile,
    element: Element | undefined,
  ) {
    this.entries = entriesOf(element);
  }

  get bits(): number {
    return this.whole('Bits', 1, 1, 64);
  }

  element(key: string): Element | undefined {
    const element = this.entries.get(key);
    return element && this.followed(element);
  }

  text(key: string, fallback = ''): string {
    return this.element(key)?.text.trim() ?? fallback;
  }

  flag(key: string, fallback = false): boolean {
    return this.text(key, String(fallback)) === 'true';
  }

  whole(key: string, fallback: number, least: number, most: number): number {
    const element = this.element(key);
    return element ? this.file.whole(element.text, `The setting ${quoted(key)}`, element, least, most) : fallback;
  }

  /** A value of up to 64 bits. */
  value(key: string, fallback = 0n): bigint {
    const element = this.element(key);
    return element ? this.big(element.attributes.v ?? element.text, element) : fallback;
  }

  get rotation(): number {
    const element = this.element('rotation');
    return element ? this.file.whole(element.attributes.rotation ?? '0', 'The rotation', element, 0, 3) : 0;
  }

  /** The names of the inputs that have a bubble. */
  get invertedInputs(): string[] {
    return childrenOf(this.element('inverterConfig'), 'string').map(({ text }) => text);
  }

  contents(element = this.element('Data')): Contents {
    if (!element) return [];
    const listed = childrenOf(element);
    // The oldest files list the size, and then each word.
    if (listed.length > 0) return listed.slice(1).map((word) => this.big(word.text, word));
    const words = contentsOf(element.text.split(/[\s,]+/).filter(Boolean), 2 ** 24);
    return words ?? this.file.fail('The contents of this memory are not words in hexadecimal.', element);
  }

  fail(key: string, reason: string): never {
    return this.file.fail(reason, this.entries.get(key) ?? this.file.root);
  }

  private big(text: string, element: Element): bigint {
    if (!/^\s*-?\d{1,20}\s*$/.test(text)) this.file.fail(`${quoted(text)} is not a whole number.`, element);
    return BigInt(text.trim());
  }

  /** A value that several parts share is written once. The others give the path to it. */
  private followed(element: Element): Element {
    const path = element.attributes.reference;
    if (path === undefined) return element;
    const target = path.split('/').reduce((at: Element | undefined, step) => {
      if (step === '..') return at === this.file.root ? undefined : (at?.parent as Element | undefined);
      const [, name, place] = /^(.*)\[(\d+)\]$/.exec(step) ?? [];
      return name === undefined ? childOf(at, step) : childrenOf(at, name)[Number(place) - 1];
    }, element);
    return target ?? this.file.fail('This setting refers to one that the file does not have.', element);
  }
}
