import { createElement, type ReactNode } from 'react';
import type { Shape } from '../../schematic/figure/markup.ts';

const REACT_NAMES: Readonly<Record<string, string>> = {
  class: 'className',
  'stroke-dasharray': 'strokeDasharray',
  'stroke-dashoffset': 'strokeDashoffset',
  'font-size': 'fontSize',
  'fill-opacity': 'fillOpacity',
};

/** React passes over an element that it has seen before, so a shape that is used again costs nothing. */
const elements = new WeakMap<Shape, ReactNode>();

export function toReact(node: Shape['children'][number]): ReactNode {
  if (typeof node !== 'object') return node;
  if (elements.has(node)) return elements.get(node);
  const props: Record<string, unknown> = {};
  for (const name in node.attributes) props[REACT_NAMES[name] ?? name] = node.attributes[name];
  const element = createElement(node.tag, props, ...node.children.map(toReact));
  elements.set(node, element);
  return element;
}
