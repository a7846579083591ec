import { indexAt, rangeOf, type Type } from './types.ts';

/** How the text selects one bit of a type, such as `.data[2]` or `[1][0]`. Of a union it takes the first field. */
function memberAt(type: Type, offset: number): string {
  for (const [name, field] of type.fields ?? [])
    if (offset >= field.offset && offset < field.offset + field.type.width)
      return `.${name}${memberAt(field.type, offset - field.offset)}`;
  const { element } = type;
  if (!element) return type.width > 1 ? `[${offset}]` : '';
  return `[${indexAt(rangeOf(type), Math.floor(offset / element.width))}]${memberAt(element, offset % element.width)}`;
}

/** The same for each bit of a struct or of an array of several dimensions, the leftmost first. */
export function membersOf(type: Type): string[] | undefined {
  if (!type.fields && (type.element?.width ?? 1) === 1) return undefined;
  return Array.from({ length: type.width }, (_, position) => memberAt(type, type.width - 1 - position));
}
