import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { InputError, quoted } from '../../base/errors.ts';
import type { SourceFile } from '../source.ts';

export type Element = XmlElement;

export const childrenOf = (parent: Element | undefined, name?: string): Element[] =>
  (parent?.children ?? []).filter(
    (child): child is Element => child instanceof XmlElement && (name === undefined || child.name === name),
  );

/** The first element down this path of names. */
export const childOf = (parent: Element | undefined, ...path: string[]): Element | undefined =>
  path.reduce((element, name) => childrenOf(element, name)[0], parent);

/** A parsed file that knows the line of each element. The parser expands no entities but the standard ones. */
export class XmlFile {
  readonly name: string;
  readonly root: Element;
  private readonly lineStarts = [0];

  constructor({ name, text }: SourceFile, rootName: string, tool: string) {
    this.name = name;
    const content = text.trimStart();
    const skipped = text.length - content.length;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1 - skipped);
    try {
      this.root = parseXml(content, { includeOffsets: true }).root as Element;
    } catch (error) {
      if (error instanceof RangeError) throw new InputError('The XML is nested too deeply.', name, 1);
      if (!(error instanceof XmlError)) throw error;
      const cause = error.message.split(/ \(line \d+/, 1)[0];
      throw new InputError(`This drawing is cut off or damaged: ${cause}.`, name, this.lineAt(error.pos));
    }
    if (this.root.name !== rootName)
      this.fail(`This is no drawing of ${tool}'s, which would start with <${rootName}>.`, this.root);
  }

  lineOf(element: Element): number {
    return this.lineAt(element.start);
  }

  fail(reason: string, element: Element): never {
    throw new InputError(reason, this.name, this.lineOf(element));
  }

  /** `text` as a whole number in a range, where `what` is its name for the error. */
  whole(text: string | undefined, what: string, element: Element, least = -(2 ** 30), most = 2 ** 30): number {
    const value = /^\s*(-?\d+|0x[\da-f]+)\s*$/i.test(text ?? '') ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most < 2 ** 30 ? ` from ${least} to ${most}` : '';
    return this.fail(`${what} is ${quoted(text ?? '')}, but must be a whole number${range}.`, element);
  }

  private lineAt(offset: number): number {
    let [low, high] = [1, this.lineStarts.length];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.lineStarts[middle - 1] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
