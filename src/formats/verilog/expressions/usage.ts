import type { Body, Module, Names, Statement, Term } from '../syntax/tree.ts';

/** How a module's processes use its variables, by name. This is known before any of them is run. */
export interface Usage {
  /** Arrays that are written as a RAM is: on a clock's edge, by `<=`, at an address that is a signal. ROMs count too. */
  readonly memories: ReadonlySet<string>;
  /** What `for` loops count with. */
  readonly counters: ReadonlySet<string>;
  /** Variables that are assigned as a whole both on a rising edge and on a falling one, as in the model of a memory. */
  readonly onBothEdges: ReadonlySet<string>;
}

/** Whether a statement, or any part of the syntax tree, has an assignment: to `name`, if that is given. */
export function assigns(node: unknown, name?: string): boolean {
  if (typeof node !== 'object' || node === null) return false;
  const names = (term: Term): boolean => {
    if (typeof term === 'string') return name === undefined || term === name;
    if (term.kind === 'member' && term.name === name) return true;
    return 'of' in term && [term.of].flat().some(names);
  };
  return 'target' in node ? names(node.target as Term) : Object.values(node).some((part) => assigns(part, name));
}

const usages = new WeakMap<Module, Usage>();

export function usageOf(module: Module): Usage {
  const usage = usages.get(module) ?? new UsageFinder().find(module);
  usages.set(module, usage);
  return usage;
}

class UsageFinder {
  private readonly counters = new Set<string>();
  private readonly constants = new Set<string>();
  private readonly written = new Set<string>();
  /** Written in a way that no memory's port is. */
  private readonly scattered = new Set<string>();
  private readonly addresses: { name: string; index: Term }[] = [];
  /** Written by `=` on a clock's edge. */
  private readonly blocking = new Set<string>();
  /** By edge, the variables that the module's own blocks assign as a whole. */
  private readonly wholes = new Map(['posedge', 'negedge'].map((edge) => [edge, new Set<string>()]));
  private present: Set<string> | undefined;

  find(module: Module): Usage {
    this.body(module, true);
    const [rising, falling] = this.wholes.values();
    const isPlain = (name: string, one = module.declarations.get(name)): boolean =>
      one?.kind === 'signal' && !one.unpacked && !this.counters.has(name);
    const onBothEdges = new Set([...falling].filter((name) => rising.has(name) && isPlain(name)));
    // Such a model writes its array by `=`. Elsewhere that makes registers, on whose order stored documents rely.
    if (onBothEdges.size === 0) for (const name of this.blocking) this.scattered.add(name);
    for (const { name, index } of this.addresses) if (!this.mentionsSignal(index)) this.scattered.add(name);
    return {
      memories: new Set([...this.written].filter((name) => !this.scattered.has(name))),
      counters: this.counters,
      onBothEdges,
    };
  }

  private names({ declarations }: Names): void {
    for (const [name, declaration] of declarations)
      if (declaration.kind === 'parameter') this.constants.add(name);
      else if (declaration.kind === 'routine') for (const inner of declaration.body) this.statement(inner, 'other');
  }

  private body(body: Body | undefined, isOwn = false): void {
    if (!body) return;
    this.names(body);
    for (const item of body.items)
      if (item.kind === 'initial') this.statement(item.body, 'initial');
      else if (item.kind === 'always') {
        const events = item.body.kind === 'timed' ? item.body.events : undefined;
        const edge = events?.length === 1 ? events[0].edge : undefined;
        this.present = isOwn && edge ? this.wholes.get(edge) : undefined;
        this.statement(item.body, edge ? 'clocked' : 'other');
        this.present = undefined;
      } else if (item.kind === 'for') {
        this.constants.add(item.variable);
        this.body(item.body);
      } else if (item.kind === 'if' || item.kind === 'case') {
        for (const arm of item.arms) this.body(arm.body);
        this.body(item.otherwise);
      } else if (item.kind === 'assign') this.target(item.target, 'other');
  }

  private statement(statement: Statement | undefined, setting: string): void {
    switch (statement?.kind) {
      case 'assignment':
        this.target(statement.target, setting === 'clocked' && statement.isBlocking ? 'blocking' : setting);
        if (typeof statement.target === 'string') this.present?.add(statement.target);
        break;
      case 'block':
        this.names(statement);
        for (const inner of statement.body) this.statement(inner, setting);
        break;
      case 'if':
      case 'case':
        for (const arm of statement.arms) this.statement(arm.body, setting);
        this.statement(statement.otherwise, setting);
        break;
      case 'loop':
        for (const step of statement.step)
          if (step.kind === 'assignment' && typeof step.target === 'string') this.counters.add(step.target);
        this.statement(statement.body, setting);
        break;
      case 'timed':
        this.statement(statement.body, setting);
        break;
      case 'call':
        if (statement.name.startsWith('$readmem')) this.target(statement.actuals[1] ?? '', setting);
    }
  }

  private target(term: Term, setting: string, index?: Term): void {
    if (typeof term === 'string') {
      this.written.add(term);
      if (setting === 'blocking') this.blocking.add(term);
      if ((setting === 'clocked' || setting === 'blocking') && index !== undefined)
        this.addresses.push({ name: term, index });
      else if (setting !== 'initial') this.scattered.add(term);
    } else if (term.kind === 'concatenation') for (const part of term.of) this.target(part, setting);
    else if (term.kind === 'index') this.target(term.of, setting, term.index);
    else if (term.kind === 'slice') this.target(term.of, setting);
    else if (term.kind === 'member') {
      // The member may be an array in a generate block.
      this.scattered.add(term.name);
      this.target(term.of, setting);
    }
  }

  private mentionsSignal(term: Term | undefined): boolean {
    if (term === undefined) return false;
    if (typeof term === 'string') return !this.counters.has(term) && !this.constants.has(term);
    if (term.kind === 'call') return term.actuals.some((actual) => this.mentionsSignal(actual));
    return 'of' in term && [term.of].flat().some((part) => this.mentionsSignal(part));
  }
}
