/**
 * The one elaborator of Verilog. For each instance it first expands the generate constructs, then runs the `initial`
 * blocks for the first values of variables, and then enters each item into a flat `Design`: assignments and gates as
 * they stand (wiring.ts), `always` blocks by running them on symbols (executor.ts, processes.ts), and instances by
 * going down into them. A netlist and RTL go the same way, so what one module does never depends on another's style.
 */

import { quoted, suggestion } from '../../../base/errors.ts';
import { LIMITS, pastLimit } from '../../../circuit/limits.ts';
import { Op } from '../../../circuit/op.ts';
import { NO_NET } from '../../../circuit/structure.ts';
import { OPEN } from '../../../elaborate/cell-type.ts';
import type { Design } from '../../../elaborate/design.ts';
import { Budget } from '../../../elaborate/words/budget.ts';
import { Emitter } from '../../../elaborate/words/emitter.ts';
import { FourStateGates } from '../../../elaborate/words/four-state.ts';
import { Gates } from '../../../elaborate/words/gates.ts';
import { finishMemories } from '../../../elaborate/words/memory.ts';
import type { CellLibrary } from '../../cells/library.ts';
import type { Port } from '../../cells/ports.ts';
import { integer } from '../expressions/context.ts';
import { Frame, type Override, type Reachable, type Unit } from '../expressions/frame.ts';
import { resolveRange } from '../expressions/resolve-type.ts';
import type { Signal } from '../expressions/signal.ts';
import { State } from '../expressions/state.ts';
import { indexAt, lengthOf } from '../expressions/types.ts';
import type { Places } from '../syntax/places.ts';
import { isRtl } from '../syntax/style.ts';
import {
  type Connections,
  type Instance,
  type Item,
  type Module,
  type Names,
  noNames,
  type Term,
} from '../syntax/tree.ts';
import { assertionOf, type DesignAssertion } from './assertions.ts';
import { Cells, isIscasFlipFlop, type Share } from './cells.ts';
import { checkLateReads } from './delays.ts';
import { Executor } from './executor.ts';
import { expand, type ItemGroup } from './generate.ts';
import type { FindFile } from './memory-file.ts';
import { connect, type InnerPort, innerPort, inPortOrder, interfacePorts, leaveOpen, scopePort } from './ports.ts';
import { addInitial, addProcess } from './processes/processes.ts';
import type { Test } from './unreset.ts';
import { valueNamesOf } from './value-names.ts';
import { addAssignment, addGate } from './wiring.ts';

const STEPS_PER_INSTANCE = 200;
/** The gates that a plain statement of a netlist may come to without counting as an expansion. */
const GATES_PER_ITEM = 4;

/** The parsed files of a design. */
export interface Project {
  readonly modules: ReadonlyMap<string, Module>;
  /** What stands outside all modules. */
  readonly shared: Names;
  readonly places: Places;
  /** The length of all text. */
  readonly characters: number;
  readonly findFile: FindFile;
}

/** It only declares ports, as a vendor's stub does. */
export const isStub = ({ items, declarations, table, error, kind }: Module): boolean =>
  items.length === 0 &&
  table === undefined &&
  !error &&
  kind === 'module' &&
  ![...declarations.values()].some(
    (one) =>
      one.kind === 'signal' &&
      one.direction === 'output' &&
      (one.value !== undefined || /^(supply|tri[01])/.test(one.netType ?? '')),
  );

/** The parameters that an instance may set, in order. */
export const parametersOf = ({ declarations }: Module): string[] =>
  [...declarations].flatMap(([name, one]) =>
    (one.kind === 'parameter' || one.kind === 'type') && !one.isLocal ? name : [],
  );

export class Elaborator {
  readonly emitter: Emitter;
  /** By scope, the line of the nearest instance around it that is in the main file. */
  readonly scopeLines = new Map<number, number>();
  readonly assertions: DesignAssertion[] = [];
  private readonly executor: Executor;
  private readonly cells: Cells;
  /** By the path of an instance. */
  private readonly defparams = new Map<string, Map<string, Override>>();
  /** The names that stand before a dot in any module but a testbench. */
  private readonly dotted: ReadonlySet<string>;
  /** An instance that a path may look into stays open until the whole design is in. */
  private readonly closings: (() => void)[] = [];
  private depth = 0;
  /** How many generate blocks and arrays of instances lie around the present item. */
  private repeats = 0;

  constructor(
    private readonly design: Design,
    private readonly project: Project,
    library: CellLibrary,
  ) {
    const budget = new Budget((reason) => this.executor.fail(reason));
    budget.allow(project.characters / 8);
    // A twin needs a few gates for each of the hardware's, which has kept within the limits.
    if (design.twin) budget.allow(4 * LIMITS.expandedGates);
    this.emitter = new Emitter(design, new (design.twin ? FourStateGates : Gates)(budget));
    this.executor = new Executor(this.emitter, project.shared, project.modules);
    this.executor.findFile = project.findFile;
    const designs = [...project.modules.values()].filter(({ ports, dotted }) => ports.length > 0 && dotted.size > 0);
    this.dotted = new Set(designs.flatMap(({ dotted }) => [...dotted]));
    this.cells = new Cells(this.executor, library, project.places);
  }

  get tests(): readonly Test[] {
    return this.executor.tests;
  }

  /** Enters the top module, and returns its ports. */
  top(module: Module, parameters: ReadonlyMap<string, Term>): Port[] {
    const { executor } = this;
    executor.moveTo(module.line);
    executor.gates.namesExpressions = isRtl(module);
    const frame = this.open(
      module,
      '',
      0,
      new Map([...parameters].map(([name, term]) => [name, { term, frame: executor.root }])),
    );
    const interfaces = new Map(module.ports.map(({ name }) => [name, this.outerInterface(frame, module, name)]));
    const ports = module.ports.flatMap((port) =>
      interfaces.get(port.name) ? [] : innerPort(executor, frame, module, port),
    );
    const found = ports.map(({ direction, slots }) => {
      executor.gates.budget.keep(slots.length);
      return { direction, nets: slots.map(({ signal, offset }) => signal.net(offset)).reverse() };
    });
    this.contents(frame, module);
    for (const close of this.closings.splice(0)) close();
    this.close(frame, ports);
    return [...found, ...interfacePorts(this.design, [...interfaces.values()])];
  }

  /** Makes the instance that a port of the top module is connected to, if it takes an interface. */
  private outerInterface(frame: Frame, { declarations }: Module, name: string): Frame | undefined {
    const declaration = declarations.get(name);
    const type = declaration?.kind === 'signal' ? declaration.type.base : undefined;
    const module = typeof type === 'string' ? this.project.modules.get(type) : undefined;
    if (module?.kind !== 'interface') return undefined;
    const instance: Instance = { kind: 'instance', line: module.line, type: module.name, name, pins: [], actuals: [] };
    this.executor.within(frame, () => this.submodule(module, instance, name));
    return frame.entities.get(name) as Frame;
  }

  /** Enters an instance that another format asks for, on nets with the leftmost first. */
  instantiate(
    type: string,
    name: string,
    pins: ReadonlyMap<string, readonly number[]>,
    parameters: ReadonlyMap<string, Term>,
  ): void {
    const { design, executor } = this;
    const frame = new Frame(noNames(), name.slice(0, name.lastIndexOf('.') + 1), executor.root);
    const actuals = [...pins].map(([pin, nets]): Term => {
      const of = nets.map((_, at) => `${pin} ${at}`);
      for (const [at, net] of nets.entries())
        frame.entities.set(of[at], net === OPEN ? design.newNet(`${name}.${pin}`) : net);
      return { kind: 'concatenation', of };
    });
    const more = { parameters: { pins: [...parameters.keys()], actuals: [...parameters.values()] } };
    const { line } = design;
    executor.frame = frame;
    executor.moveTo(line);
    this.instance(
      { kind: 'instance', line, type, name, pins: [...pins.keys()], actuals, more },
      name.slice(frame.path.length),
    );
    design.line = line;
  }

  /** Call it once all instances are in. */
  finish(): void {
    for (const close of this.closings) close();
    for (const signal of this.executor.shared) this.settle(signal);
    finishMemories(this.executor.memories);
    checkLateReads(this.design, this.executor.clockedBlocks);
    this.emitter.finish();
    // The syntax tree is as large as the netlist, and both need not be in memory at once.
    for (const { items, declarations } of this.project.modules.values()) {
      items.length = 0;
      declarations.clear();
    }
  }

  private open(
    module: Module,
    path: string,
    scope: number,
    overrides: ReadonlyMap<string, Override>,
    outer?: Frame,
  ): Frame {
    if (module.error) throw module.error;
    const unit: Unit = { module, scope, overrides, outer, signals: [], afterwards: [] };
    return new Frame(module, path, this.executor.root, unit);
  }

  private contents(frame: Frame, module: Module): void {
    const { executor } = this;
    const outer = executor.frame;
    const runs = expand(executor, frame, module);
    const isInterface = (item: Item): boolean =>
      item.kind === 'instance' && this.project.modules.get(item.type)?.kind === 'interface';
    const isEarly = (item: Item): boolean => item.kind === 'initial' || item.kind === 'defparam' || isInterface(item);
    if (this.dotted.size + module.dotted.size > 0) for (const run of runs) this.offer(run, module);
    this.each(runs, frame, isInterface);
    this.each(runs, frame, (item) => item.kind === 'initial' || item.kind === 'defparam');
    this.each(runs, frame, (item) => !isEarly(item));
    for (const run of this.design.twin ? [] : runs)
      for (const check of run.checks ?? [])
        frame.unit?.afterwards.push(() =>
          executor.aside(run.frame, () => this.assertions.push(assertionOf(executor, check))),
        );
    executor.frame = outer;
  }

  /** Lets paths find the instances and the named blocks of processes, also from further up in the text. */
  private offer({ frame, items }: ItemGroup, { dotted }: Module): void {
    const { executor } = this;
    for (const item of items) {
      const named = item.kind === 'always' && item.body.kind === 'timed' ? item.body.body : item;
      if ((named.kind !== 'instance' && named.kind !== 'block') || named.name === undefined) continue;
      if (!(this.dotted.has(named.name) || dotted.has(named.name)) || frame.reachable?.has(named.name)) continue;
      frame.reachable ??= new Map();
      if (named.kind === 'block') frame.reachable.set(named.name, { entity: executor.frameOf(named, frame) });
      else if (this.project.modules.get(named.type)?.kind !== 'interface') {
        const reachable: Reachable = { item: named };
        reachable.enter = () => {
          reachable.enter = undefined;
          executor.aside(frame, () => {
            executor.moveTo(named.line);
            this.instances(named);
          });
        };
        frame.reachable.set(named.name, reachable);
      }
    }
  }

  private each(runs: readonly ItemGroup[], home: Frame, isWanted: (item: Item) => boolean): void {
    const { executor } = this;
    const { budget } = executor.gates;
    for (const { frame, items } of runs) {
      const isGenerated = Number(frame !== home);
      this.repeats += isGenerated;
      for (const item of items) {
        if (!isWanted(item)) continue;
        executor.frame = frame;
        executor.moveTo(item.line);
        if (this.repeats === 0) budget.allow(item.kind === 'always' || item.kind === 'initial' ? 0 : GATES_PER_ITEM);
        else budget.keep();
        const reachable = item.kind === 'instance' ? frame.reachable?.get(item.name) : undefined;
        if (reachable?.item === item) reachable.enter?.();
        else if (item.kind === 'instance') this.instances(item);
        else if (item.kind === 'gate') addGate(executor, item);
        else if (item.kind === 'assign') addAssignment(executor, item);
        else if (item.kind === 'always') addProcess(executor, item);
        else if (item.kind === 'initial') addInitial(executor, item);
        else if (item.kind === 'defparam') this.defparam(item.target, { term: item.value, frame });
        if (executor.state.held.size > 0) this.dropEffects();
      }
      this.repeats -= isGenerated;
    }
  }

  /** What a function has assigned outside a process is kept nowhere. So it is X to others, and must have no first value. */
  private dropEffects(): void {
    const { executor } = this;
    for (const { signal } of executor.state.held.values())
      if (!signal.isScratch && !signal.isLocal)
        for (let offset = 0; offset < signal.type.width; offset++) signal.startAt(offset, 2);
    executor.state = new State(executor.gates);
  }

  private defparam(target: Term, override: Override): void {
    const { executor } = this;
    const pathOf = (term: Term): string => {
      if (typeof term === 'string') return term;
      if (term.kind === 'member') return `${pathOf(term.of)}.${term.name}`;
      if (term.kind === 'index') return `${pathOf(term.of)}[${integer(executor, term.index, 'An index in a path')}]`;
      return executor.fail('A defparam must name a parameter of an instance.');
    };
    if (typeof target === 'string' || target.kind !== 'member')
      throw executor.fail('A defparam must name a parameter of an instance.');
    const written = pathOf(target.of);
    const own = `${override.frame.unit?.module.name}.`;
    const paths = written.startsWith(own) ? [written, written.slice(own.length)] : [written];
    for (let frame: Frame | undefined = override.frame; frame?.unit; frame = frame.parent)
      for (const path of paths.map((rest) => frame?.path + rest))
        this.defparams.set(path, (this.defparams.get(path) ?? new Map()).set(target.name, override));
  }

  private instances(instance: Instance): void {
    const { executor } = this;
    const { frame } = executor;
    const { name, more } = instance;
    if (!more?.array) {
      this.instance(instance, name);
      return;
    }
    const range = resolveRange(executor, more.array);
    const count = lengthOf(range);
    executor.gates.budget.keep(count);
    this.repeats++;
    for (let at = 0; at < count; at++) {
      executor.frame = frame;
      executor.moveTo(instance.line);
      this.instance(instance, `${name}[${indexAt(range, count - 1 - at)}]`, { at, count });
    }
    this.repeats--;
  }

  private instance(instance: Instance, ownName: string, share?: Share): void {
    const { executor, cells } = this;
    const { type, pins, actuals, more } = instance;
    const module = this.project.modules.get(type);
    const name = executor.frame.path + ownName;
    const lacksClock = actuals.length === 2 && (!module || module.ports.length === 3);
    if (type === 'dff' && !pins && (lacksClock || (!module && actuals.length === 3))) {
      const clock = lacksClock ? (executor.frame.names.declarations.has('CK') ? 'CK' : undefined) : actuals[0];
      cells.flipFlop(name, [clock, ...actuals.slice(-2)], share);
    } else if (!module) cells.cell(instance, name, share);
    else if (module.error) throw module.error;
    else if (isIscasFlipFlop(module)) cells.flipFlop(name, inPortOrder(executor, module, instance), share);
    else if (module.table !== undefined) {
      cells.primitive(module, name, inPortOrder(executor, module, instance), share);
      if (more?.strengths) this.design.drivesWith(more.strengths);
    } else if (isStub(module)) {
      const ports = module.ports.map((port) => port.name);
      const outputs = ports.filter((port) => {
        const declaration = module.declarations.get(port);
        return declaration?.kind === 'signal' && declaration.direction === 'output';
      });
      const named = { ...instance, pins: ports, actuals: inPortOrder(executor, module, instance) };
      if (outputs.length > 0) cells.cell(named, name, share, outputs);
    } else this.submodule(module, instance, ownName, share);
  }

  private overridesOf(module: Module, path: string, given?: Connections): Map<string, Override> {
    const { executor } = this;
    const { frame } = executor;
    const overrides = new Map<string, Override>();
    const later = this.defparams.get(path);
    if (!given && !later) return overrides;
    const known = parametersOf(module);
    // On a module without parameters, `#5` is meant as a delay.
    for (const [at, term] of (known.length > 0 || given?.pins ? (given?.actuals ?? []) : []).entries()) {
      const name =
        given?.pins?.[at] ??
        known[at] ??
        executor.fail(`Module ${quoted(module.name)} has fewer parameters than this sets.`);
      if (term !== undefined) overrides.set(name, { term, frame });
    }
    for (const [name, override] of later ?? []) overrides.set(name, override);
    for (const name of overrides.keys())
      if (!known.includes(name)) {
        executor.warn(
          `Module ${quoted(module.name)} has no parameter ${quoted(name)} that can be set.${suggestion(name, known)}`,
        );
        overrides.delete(name);
      }
    return overrides;
  }

  private submodule(module: Module, instance: Instance, ownName: string, share?: Share): void {
    const { executor, design } = this;
    const outer = executor.frame;
    const name = outer.path + ownName;
    if (++this.depth > LIMITS.hierarchyDepth)
      executor.fail(pastLimit('A module contains itself, or the hierarchy is deeper', LIMITS.hierarchyDepth, 'levels'));
    if (this.repeats > 0) executor.gates.budget.spend(STEPS_PER_INSTANCE);
    else executor.gates.budget.allow(module.ports.length);
    const parent = design.scope;
    const scope = design.scopes.length;
    let home = outer;
    while (outer.unit && home.parent?.unit === outer.unit) home = home.parent;
    design.scopes.push({ name: name.slice(home.path.length), type: module.name, kind: 'module', parent, ports: [] });
    this.scopeLines.set(scope, instance.line > 0 ? instance.line : (this.scopeLines.get(parent) ?? 0));
    const frame = this.open(
      module,
      `${name}.`,
      scope,
      this.overridesOf(module, name, instance.more?.parameters),
      outer,
    );
    const actuals = inPortOrder(executor, module, instance);
    const ports = module.ports.flatMap((port, at) => {
      const actual = actuals[at];
      const joined = actual !== undefined && this.interfaceOf(module, port.name, actual);
      if (joined) frame.entities.set(port.name, joined);
      if (joined) return [];
      const inner = innerPort(executor, frame, module, port);
      if (actual === undefined) leaveOpen(executor, frame, module, inner);
      else connect(executor, inner, actual, name, share);
      return inner;
    });
    const inside = (work: () => void): void => {
      const { gates } = executor;
      const { namesExpressions } = gates;
      design.scope = scope;
      gates.namesExpressions = isRtl(module);
      work();
      gates.namesExpressions = namesExpressions;
      design.scope = parent;
    };
    const reachable = outer.reachable?.get(instance.name);
    if (reachable?.item === instance) {
      const { entity } = reachable;
      const frames = new Map(entity && 'frames' in entity ? entity.frames : []);
      reachable.entity = share
        ? { kind: 'frames', frames: frames.set(Number(ownName.slice(instance.name.length + 1, -1)), frame) }
        : frame;
    }
    inside(() => this.contents(frame, module));
    if (module.kind === 'interface') {
      // Other modules go on to drive its signals.
      outer.entities.set(ownName, frame);
      outer.unit?.afterwards.push(() => inside(() => this.close(frame, ports)));
    } else if (reachable?.item === instance) this.closings.push(() => inside(() => this.close(frame, ports)));
    else inside(() => this.close(frame, ports));
    this.depth--;
  }

  /** The instance of an interface that `actual` names, with or without a modport, if the port takes one. */
  private interfaceOf({ declarations }: Module, port: string, actual: Term): Frame | undefined {
    const declaration = declarations.get(port);
    const base = declaration?.kind === 'signal' ? declaration.type.base : undefined;
    if (typeof base !== 'string' || (base !== 'interface' && this.project.modules.get(base)?.kind !== 'interface'))
      return undefined;
    const entity = this.executor.entity(typeof actual === 'object' && actual.kind === 'member' ? actual.of : actual);
    return entity instanceof Frame
      ? entity
      : this.executor.fail(`Port ${quoted(port)} must be connected to an interface.`);
  }

  private close(frame: Frame, ports: readonly InnerPort[]): void {
    const [{ design }, { unit }] = [this, frame];
    if (!unit) return;
    for (const work of unit.afterwards) work();
    for (const signal of unit.signals) {
      if (signal.declaration.isVariable && signal.declaration.direction !== 'input') this.settle(signal);
      signal.addBuses(
        unit.scope,
        valueNamesOf(signal, unit.module, (name) => this.executor.find(name, frame)),
      );
    }
    design.scopes[unit.scope] = { ...design.scopes[unit.scope], ports: ports.map(scopePort) };
  }

  /** A variable that nothing assigns keeps what it starts with. Unlike a net that nothing drives, it is never Z. */
  private settle(signal: Signal): void {
    const { design, executor } = this;
    const { memory, drivers, type } = signal;
    if (memory) return;
    executor.moveTo(signal.declaration.line);
    for (let offset = 0; offset < type.width; offset++) {
      const value = signal.startOf(offset);
      if (!drivers?.[offset] && signal.usedNet(offset) !== NO_NET) {
        if (value < 2) design.gate(signal.net(offset), value ? Op.One : Op.Zero, []);
        else if (design.twin)
          this.emitter.drive(signal.net(offset), executor.gates.unknown('variable that nothing assigns'));
        else design.variables.add(signal.net(offset));
      }
    }
  }
}
