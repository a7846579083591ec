// Tells RTL from a netlist. Stored documents mention a netlist's generated nets, such as `y$1`, so those names are fixed.
import type { Item, Module } from './tree.ts';

const ARITHMETIC = /^([-+*/%]|\*\*|[<>]=?|<<<?|>>>?)$/;

/** Whether an assignment or a process has arithmetic, a `case` or several targets. */
function computes(item: Item): boolean {
  const targets = new Set<string>();
  for (const pending: unknown[] = [item]; pending.length > 0; ) {
    const node = pending.pop();
    if (typeof node !== 'object' || node === null) continue;
    const { kind, sign, of, target } = node as { kind?: string; sign?: string; of?: unknown[]; target?: unknown };
    if (kind === 'case' || (kind === 'operator' && of?.length === 2 && ARITHMETIC.test(sign ?? ''))) return true;
    if (typeof target === 'string' && targets.add(target).size > 1) return true;
    for (const part of Object.values(node)) pending.push(part);
  }
  return false;
}

const known = new WeakMap<Module, boolean>();

export function isRtl(module: Module): boolean {
  if (!known.has(module)) known.set(module, goesBeyondNetlist(module));
  return known.get(module) as boolean;
}

function goesBeyondNetlist({ items, declarations }: Module): boolean {
  for (const { kind } of declarations.values()) if (kind !== 'signal') return true;
  return items.some((item) =>
    item.kind === 'assign' || item.kind === 'always'
      ? computes(item)
      : !['instance', 'gate', 'initial', 'defparam', 'call'].includes(item.kind),
  );
}
