// Tells RTL from a netlist. The two differ in the names of generated nets and in the order of flip-flops. Stored documents
// and pattern files rely on both, so the line between them is fixed.
import type { Item, Module, Term } from './tree.ts';

const ARITHMETIC = /^([-+*/%]|\*\*|[<>]=?|<<<?|>>>?)$/;

interface Node {
  readonly kind?: string;
  readonly sign?: string;
  readonly of?: readonly Term[];
  readonly target?: Term;
  readonly index?: Term;
}

/** Whether an assignment or a process has arithmetic, a `case`, an index that is no number, or several targets. */
function computes(item: Item): boolean {
  const targets = new Set<string>();
  for (const pending: unknown[] = [item]; pending.length > 0; ) {
    const node = pending.pop();
    if (typeof node !== 'object' || node === null) continue;
    const { kind, sign, of, target, index } = node as Node;
    if (kind === 'case' || (kind === 'operator' && of?.length === 2 && ARITHMETIC.test(sign ?? ''))) return true;
    if (index !== undefined && (typeof index === 'string' || index.kind !== 'number')) return true;
    if (target !== undefined && targets.add(JSON.stringify(target)).size > 1) return true;
    for (const key in node) if (key !== 'delay') pending.push((node as Record<string, unknown>)[key]);
  }
  return false;
}

const known = new WeakMap<Module, boolean>();

export function isRtl(module: Module): boolean {
  if (!known.has(module)) known.set(module, goesBeyondNetlist(module));
  return known.get(module) as boolean;
}

function goesBeyondNetlist({ items, declarations }: Module): boolean {
  for (const one of declarations.values()) if (one.kind !== 'signal' || one.unpacked?.length) return true;
  return items.some((item) =>
    item.kind === 'assign' || item.kind === 'always'
      ? computes(item)
      : !['instance', 'gate', 'initial', 'defparam', 'call'].includes(item.kind),
  );
}
