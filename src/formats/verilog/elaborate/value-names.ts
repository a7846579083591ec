// Names for a register's values, for the state diagram: its enumeration's, or those of the constants that it is used with.
import { InputError } from '../../../base/errors.ts';
import { integerOf, isConstant } from '../../../elaborate/words/constants.ts';
import type { Word } from '../../../elaborate/words/gates.ts';
import type { Entity } from '../expressions/frame.ts';
import type { Signal } from '../expressions/signal.ts';
import type { Item, Module, Statement, Term } from '../syntax/tree.ts';

const WIDEST = 64;

const usesByModule = new WeakMap<Module, Map<string, Set<string>>>();

/** For each name, the names that it is assigned from, or compared with in a `case` or by `==`. */
function usesIn(module: Module): Map<string, Set<string>> {
  const uses = new Map<string, Set<string>>();
  const note = (subject: unknown, others: unknown[]): void => {
    if (typeof subject !== 'string') return;
    for (const other of others as Term[]) {
      if (typeof other === 'string') uses.set(subject, (uses.get(subject) ?? new Set()).add(other));
      else if (other.kind === 'operator' && other.sign === '?') others.push(...other.of.slice(1));
    }
  };
  const pending: unknown[] = module.items.filter(({ kind }) => kind !== 'instance' && kind !== 'gate');
  while (pending.length > 0) {
    const node = pending.pop() as Item | Statement | Term | undefined;
    if (typeof node !== 'object' || node === null) continue;
    if (node.kind === 'assignment' || node.kind === 'assign') note(node.target, [node.value]);
    else if (node.kind === 'case')
      note(
        node.subject,
        (node.arms as readonly { labels: readonly unknown[] }[]).flatMap(({ labels }) => labels),
      );
    else if (node.kind === 'operator' && /^[=!]==?$/.test(node.sign)) {
      note(node.of[0], [node.of[1]]);
      note(node.of[1], [node.of[0]]);
    }
    for (const part of Object.values(node)) pending.push(part);
  }
  return uses;
}

function constantsUsedWith(name: string, module: Module, find: (name: string) => Entity | undefined): [string, Word][] {
  if (!usesByModule.has(module)) usesByModule.set(module, usesIn(module));
  const uses = usesByModule.get(module) as Map<string, Set<string>>;
  // A register that takes its value from `next_state` has that one's constants too.
  const own = [...(uses.get(name) ?? [])];
  const through = own.flatMap((other) =>
    module.declarations.get(other)?.kind === 'signal' ? [...(uses.get(other) ?? [])] : [],
  );
  return [...own, ...through].flatMap((other): [string, Word][] => {
    const entity = module.declarations.get(other)?.kind === 'signal' ? undefined : find(other);
    return typeof entity === 'object' && 'bits' in entity ? [[other, entity.bits]] : [];
  });
}

/** Each value's bits, the leftmost first, with its name. Nothing, unless at least two values have one. */
export function valueNamesOf(
  { name, type, declaration }: Signal,
  module: Module,
  find: (name: string) => Entity | undefined,
): [string, string][] | undefined {
  if (!declaration.isVariable || type.isUnpacked || type.width < 2 || type.width > WIDEST) return undefined;
  try {
    const values = type.members?.() ?? [];
    const constants =
      type.memberNames?.map((member, i) => [member, values[i]] as const) ?? constantsUsedWith(name, module, find);
    const names = new Map<string, string>();
    for (const [word, bits] of constants) {
      const digits = bits && isConstant(bits) ? integerOf(bits).toString(2).padStart(type.width, '0') : '';
      if (digits.length === type.width && !names.has(digits)) names.set(digits, word);
    }
    return names.size > 1 ? [...names] : undefined;
  } catch (error) {
    // A constant that the circuit never needed may be one that cannot be worked out.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
