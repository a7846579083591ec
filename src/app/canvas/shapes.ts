import { createElement, type ReactNode } from 'react';
import type { Shape } from '../../schematic/markup.ts';

const REACT_NAMES: Readonly<Record<string, string>> = { class: 'className', 'font-size': 'fontSize' };

export function toReact(node: Shape | string): ReactNode {
  if (typeof node === 'string') return node;
  const props: Record<string, unknown> = {};
  for (const name in node.attributes) props[REACT_NAMES[name] ?? name] = node.attributes[name];
  return createElement(node.tag, props, ...node.children.map(toReact));
}
