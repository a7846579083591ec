import type { Names } from './tree.ts';

/** Notes, while a file is parsed, what elaboration must know of names before it comes to them. */
export class Uses {
  /** The names before a dot, in the module that is being read. An instance of such a name may be looked into. */
  dotted: Set<string> = new Set();
  /** For each open scope, the names that it has used but not declared, with the number of its imports at that time. */
  private readonly scopes: { names: Names; free?: Map<string, number> }[] = [];

  /** Forgets the scopes that an error has left open. */
  reset(): void {
    this.scopes.length = 0;
  }

  open(names: Names): void {
    this.scopes.push({ names });
  }

  note(name: string): void {
    const scope = this.scopes.at(-1);
    if (!scope || scope.names.declarations.has(name) || scope.free?.has(name)) return;
    scope.free ??= new Map();
    scope.free.set(name, scope.names.imports.length);
  }

  close(): void {
    const { names, free = [] } = this.scopes.pop() ?? {};
    if (!names) return;
    for (const [name, imports] of free) {
      const later = names.declarations.get(name);
      // A routine may be called before its text, and a header lists its ports before they are declared.
      if (later?.kind === 'routine' || (later?.kind === 'signal' && later.direction)) continue;
      if (later || imports < names.imports.length) names.usedEarly = (names.usedEarly ?? new Map()).set(name, imports);
      this.note(name);
    }
  }
}
