export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An SVG element as plain data. The page turns it into React elements, and an export into text. */
export interface Shape {
  readonly tag: string;
  readonly attributes: Attributes;
  /** An absent child keeps its place, so that its coming and going leaves the page's other elements as they are. */
  readonly children: readonly (Shape | string | false | undefined)[];
}

export function shape(tag: string, attributes: Attributes, ...children: Shape['children']): Shape {
  return { tag, attributes, children };
}

export const path = (className: string, d: string | undefined): Shape | undefined =>
  d ? shape('path', { class: className, d }) : undefined;

/** XML has no way to write most control characters or half a surrogate pair, so those are replaced. */
const escaped = (text: string): string =>
  text
    .replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu, '\ufffd');

export function toMarkup(node: Shape['children'][number]): string {
  if (typeof node !== 'object') return escaped(node || '');
  const attributes = Object.entries(node.attributes)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escaped(String(value))}"`))
    .join('');
  if (node.children.length === 0) return `<${node.tag}${attributes}/>`;
  return `<${node.tag}${attributes}>${node.children.map(toMarkup).join('')}</${node.tag}>${node.tag === 'g' ? '\n' : ''}`;
}
