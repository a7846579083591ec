export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An SVG element as plain data. The page turns it into React elements, and an export into text. */
export interface Shape {
  readonly tag: string;
  readonly attributes: Attributes;
  readonly children: readonly (Shape | string)[];
}

export function shape(tag: string, attributes: Attributes, ...children: (Shape | string | false | undefined)[]): Shape {
  return { tag, attributes, children: children.filter((child) => child !== false && child !== undefined) };
}

export const path = (className: string, d: string | undefined): Shape | undefined =>
  d ? shape('path', { class: className, d }) : undefined;

/** XML has no way to write most control characters or half a surrogate pair, so those are replaced. */
const escaped = (text: string): string =>
  text
    .replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu, '\ufffd');

export function toMarkup(node: Shape | string): string {
  if (typeof node === 'string') return escaped(node);
  const attributes = Object.entries(node.attributes)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escaped(String(value))}"`))
    .join('');
  if (node.children.length === 0) return `<${node.tag}${attributes}/>`;
  return `<${node.tag}${attributes}>${node.children.map(toMarkup).join('')}</${node.tag}>${node.tag === 'g' ? '\n' : ''}`;
}
