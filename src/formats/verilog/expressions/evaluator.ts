/**
 * What Verilog's expressions mean. The `Evaluator` knows what each name stands for in the present frame, and turns a term
 * into an `Operand`, whose bits are gates over the design's nets. Constants are the same thing with every gate folded
 * away, so parameters, constant functions and hardware share one meaning of each operator.
 */
import { quoted, suggestion } from '../../../base/errors.ts';
import type { Design } from '../../../elaborate/design.ts';
import type { Emitter } from '../../../elaborate/words/emitter.ts';
import {
  type Bit,
  type Gates,
  isLevel,
  level,
  ONE,
  Unknown,
  unbuffered,
  type Word,
  ZERO,
} from '../../../elaborate/words/gates.ts';
import { Memory } from '../../../elaborate/words/memory.ts';
import { IMPLICIT } from '../syntax/declarations.ts';
import type {
  Call,
  Declaration,
  Dimension,
  Import,
  Lifetime,
  Module,
  Names,
  ParameterDeclaration,
  SignalDeclaration,
  Term,
  TypeSyntax,
} from '../syntax/tree.ts';
import { assignedValue } from './assigned.ts';
import { type Context, integer, numberOf, type Operand, ownBits } from './context.ts';
import { type Constant, type Entity, Frame } from './frame.ts';
import { operandOf } from './operands.ts';
import { namedType, resolveType, suitsMemory } from './resolve-type.ts';
import { isPlainNetType, Signal } from './signal.ts';
import { keyOf, State } from './state.ts';
import { BIT, isTwoState, lengthOf, rangeOf, type Type, vector } from './types.ts';
import { usageOf } from './usage.ts';

const MOST_WARNINGS = 20;
const STEPS_PER_TERM = 8;
const PLAIN_WIRE: SignalDeclaration = { kind: 'signal', line: 0, type: IMPLICIT };

const isPlainWire = (declaration: Declaration): boolean =>
  declaration.kind === 'signal' &&
  declaration.type === IMPLICIT &&
  !declaration.unpacked &&
  !declaration.isVariable &&
  !declaration.init &&
  isPlainNetType(declaration.netType);

export abstract class Evaluator implements Context {
  readonly gates: Gates;
  readonly design: Design;
  /** What stands outside all modules. */
  readonly root: Frame;
  frame: Frame;
  state: State;
  isStarting = false;
  /** While a process runs: the bits whose old values it reads, in order, and those that are taken to have some value. */
  watched: { reads: Map<number, Signal>; forced: ReadonlyMap<number, Bit> } | undefined;
  readonly memories: Memory[] = [];
  /** The variables of packages. */
  readonly shared: Signal[] = [];
  /** By net, what an `init` attribute says. */
  readonly hints = new Map<number, number>();
  private readonly packageFrames = new Map<string, Frame>();
  private readonly underway: { frame: Frame; name: string }[] = [];
  private readonly warned = new Set<string>();
  protected lastRead: Signal | undefined;
  private nextId = 0;

  constructor(
    readonly emitter: Emitter,
    shared: Names,
    private readonly modules: ReadonlyMap<string, Module>,
  ) {
    this.gates = emitter.gates;
    this.design = emitter.design;
    this.root = new Frame(shared, '');
    this.frame = this.root;
    this.state = new State(this.gates);
  }

  abstract call(call: Call): Operand;

  /** A parameter or a type is being worked out, and not hardware. */
  get isDeclaring(): boolean {
    return this.underway.length > 0;
  }

  readonly fail = (reason: string): never => this.design.fail(reason, this.gates.place.line);

  warn(reason: string): void {
    const { line } = this.gates.place;
    if (this.warned.size >= MOST_WARNINGS || this.warned.has(`${line} ${reason}`)) return;
    this.warned.add(`${line} ${reason}`);
    this.design.warn(reason, line);
  }

  moveTo(line: number): void {
    this.gates.moveTo(line, this.design.scope);
    this.design.line = line;
  }

  /** Runs `work` in another frame, and comes back to this line. */
  within<Result>(frame: Frame, work: () => Result): Result {
    const [outer, { place }, { line }] = [this.frame, this.gates, this.design];
    this.frame = frame;
    const result = work();
    [this.frame, this.gates.place, this.design.line] = [outer, place, line];
    return result;
  }

  /** Runs `work` apart from any process that is running. */
  afresh<Result>(isStarting: boolean, work: () => Result): Result {
    const outer = { state: this.state, isStarting: this.isStarting, watched: this.watched };
    Object.assign(this, { state: new State(this.gates), isStarting, watched: undefined });
    const result = work();
    Object.assign(this, outer);
    return result;
  }

  operand(term: Term): Operand {
    this.gates.budget.spend(STEPS_PER_TERM);
    return operandOf(this, term);
  }

  assigned(term: Term, type: Type): Word {
    return assignedValue(this, term, type);
  }

  noteRead(signal: Signal, _offset?: number): void {
    this.lastRead = signal;
  }

  readBit(signal: Signal, offset: number): Bit {
    const held = this.state.held.get(keyOf(signal, offset));
    if (!held) return this.oldValue(signal, offset);
    held.value ??=
      held.enable === ONE ? held.data : this.gates.mux(held.enable, this.oldValue(signal, offset), held.data);
    return held.value;
  }

  private oldValue(signal: Signal, offset: number): Bit {
    const { kept } = signal;
    if (kept?.first) {
      kept.isRead = true;
      return kept.first[offset];
    }
    if (kept && isTwoState(signal.type) && !this.state.held.has(keyOf(signal, offset))) kept.isRead = true;
    if (signal.isLocal || this.isStarting) {
      // At the start, a variable of the module may be about to take its value from an `assign`.
      const initial = signal.isLocal && !kept ? signal.startOf(offset) : signal.givenStart(offset);
      return initial < 2 ? level(initial) : this.gates.unknown('variable that was given no value');
    }
    this.noteRead(signal, offset);
    const key = keyOf(signal, offset);
    this.watched?.reads.set(key, signal);
    return this.watched?.forced.get(key) ?? signal.net(offset);
  }

  /** The net of `term`, if that is the name of a plain one-bit wire. Most terms of a netlist are, so this is quick. */
  scalar(term: Term): number | undefined {
    if (typeof term !== 'string') return undefined;
    const { frame } = this;
    const known = frame.entities.get(term);
    if (known !== undefined) return typeof known === 'number' ? known : undefined;
    const declaration = frame.names.declarations.get(term);
    const isPlain = declaration
      ? isPlainWire(declaration) && !('direction' in declaration && declaration.direction)
      : !this.find(term);
    if (!isPlain || !isPlainNetType(frame.unit?.module.netType)) return undefined;
    const net = this.design.newNet(frame.path + term);
    this.design.twin?.declared.push(net);
    frame.entities.set(term, net);
    return net;
  }

  entity(term: Term): Exclude<Entity, number> | undefined {
    if (typeof term === 'string') return this.find(term) ?? this.implicitNet(term);
    if (term.kind === 'scoped') {
      const frame = this.packageFrame(term.package);
      return this.member(frame, term.name, this.offered(frame, term.name));
    }
    if (term.kind !== 'member' && term.kind !== 'index') return undefined;
    const outer =
      typeof term.of === 'string'
        ? (this.find(term.of) ?? this.reach(term.of) ?? this.fail(`${quoted(term.of)} is not declared.`))
        : this.entity(term.of);
    if (term.kind === 'member') return outer instanceof Frame ? this.member(outer, term.name) : undefined;
    if (!outer || outer instanceof Signal || outer.kind !== 'frames') return undefined;
    const index = integer(this, term.index, "A generate block's index");
    return outer.frames.get(index) ?? this.fail(`There is no generate block with the index ${index}.`);
  }

  /** Where a path starts: at an instance or a block in this module or in one around it, or at such a module's name. */
  private reach(name: string): Exclude<Entity, number> | undefined {
    for (let frame: Frame | undefined = this.frame; frame?.unit; ) {
      const block = frame.entities.get(name);
      const found = this.reachedIn(frame, name) ?? (block instanceof Frame ? block : undefined);
      if (found) return found;
      const isModule: boolean = frame.names === frame.unit.module;
      if (isModule && frame.unit.module.name === name) return frame;
      frame = isModule ? frame.unit.outer : frame.parent;
    }
    return undefined;
  }

  private reachedIn(frame: Frame, name: string): Exclude<Entity, number> | undefined {
    const reachable = frame.reachable?.get(name);
    reachable?.enter?.();
    if (reachable && !reachable.entity)
      this.fail(`This cannot look into ${quoted(name)}, which is a cell, or whose own connections lead here.`);
    return reachable?.entity;
  }

  /** What `name` stands for, from `start` outwards. */
  find(name: string, start: Frame | undefined = this.frame): Exclude<Entity, number> | undefined {
    for (let frame: Frame | undefined = start; frame; frame = frame.parent) {
      const { declarations, imports, usedEarly } = frame.names;
      const importsBefore = usedEarly?.get(name);
      if (importsBefore !== undefined) {
        const isBound = this.imported(imports.slice(0, importsBefore), name);
        const isShadowed = declarations.has(name) || (!isBound && this.imported(imports, name));
        if (isShadowed && (isBound ?? (frame.parent && this.find(name, frame.parent))))
          this.design.fail(
            `${quoted(name)} is used in this scope before the scope has a ${quoted(name)} of its own, so it has two meanings. Rename one of them.`,
            declarations.get(name)?.line ?? this.gates.place.line,
          );
      }
      const found = this.own(frame, name) ?? (imports.length > 0 ? this.imported(imports, name) : undefined);
      if (found) return found;
    }
    return undefined;
  }

  /** An import by name comes before one of a whole package. `via` are the packages whose exports have led here. */
  private imported(
    imports: readonly Import[],
    name: string,
    via: readonly Frame[] = [],
  ): Exclude<Entity, number> | undefined {
    for (const wanted of [name, '*'])
      for (const one of imports) {
        const found = one.name === wanted ? this.offered(this.packageFrame(one.package), name, via) : undefined;
        if (found) return found;
      }
    return undefined;
  }

  /** What a package declares or exports. */
  private offered(frame: Frame, name: string, via: readonly Frame[] = []): Exclude<Entity, number> | undefined {
    const { imports, exports } = frame.names as Module;
    const own = this.own(frame, name);
    if (own || exports.length === 0 || via.includes(frame)) return own;
    const isExported = (from: string): boolean =>
      exports.some((one) => [from, '*'].includes(one.package) && [name, '*'].includes(one.name));
    return this.imported(
      imports.filter((one) => isExported(one.package)),
      name,
      [...via, frame],
    );
  }

  private member(
    frame: Frame,
    name: string,
    found = this.own(frame, name) ?? this.reachedIn(frame, name),
  ): Exclude<Entity, number> {
    const hint = (): string => suggestion(name, [...frame.names.declarations.keys()]);
    return found ?? this.fail(`${quoted(frame.path + name)} is not declared.${hint()}`);
  }

  checkTarget({ owner, name }: Signal): void {
    if (owner !== undefined && owner !== this.frame.unit?.scope)
      this.fail(`${quoted(name)} belongs to another module. A path can read it, but only a port can drive it.`);
  }

  private packageFrame(name: string): Frame {
    const module = this.modules.get(name);
    if (module?.kind !== 'package') return this.fail(`There is no package ${quoted(name)}.`);
    if (module.error) throw module.error;
    if (!this.packageFrames.has(name)) this.packageFrames.set(name, new Frame(module, `${name}::`, this.root));
    return this.packageFrames.get(name) as Frame;
  }

  private own(frame: Frame, name: string): Exclude<Entity, number> | undefined {
    const known = frame.entities.get(name);
    if (typeof known === 'object') return known;
    const declaration = frame.names.declarations.get(name) ?? (known === undefined ? undefined : PLAIN_WIRE);
    if (!declaration) return undefined;
    if (this.underway.some((other) => other.frame === frame && other.name === name))
      this.fail(`${quoted(name)} is defined by way of itself.`);
    this.underway.push({ frame, name });
    const entity = this.within(frame, () => this.afresh(false, () => this.declare(name, declaration)));
    this.underway.pop();
    if (known !== undefined && entity instanceof Signal) entity.net(0, known);
    frame.entities.set(name, entity);
    return entity;
  }

  private implicitNet(name: string): Signal {
    const { frame } = this;
    const netType = frame.unit?.module.netType;
    if (frame.unit?.module.specparams.has(name))
      this.fail(`${quoted(name)} is a specparam, which only a delay may use.`);
    if (netType === undefined || netType === 'none') {
      const known = [...(frame.unit?.module ?? frame.names).declarations.keys()];
      this.fail(`${quoted(name)} is not declared.${suggestion(name, known)}`);
    }
    let home = frame;
    while (home.isProcedural && home.parent) home = home.parent;
    const signal = this.within(home, () => this.signal(name, { ...PLAIN_WIRE, netType }));
    home.entities.set(name, signal);
    return signal;
  }

  private declare(name: string, declaration: Declaration): Exclude<Entity, number> {
    const { frame } = this;
    if (declaration.line) this.moveTo(declaration.line);
    if (declaration.kind === 'routine') return { kind: 'routine', routine: declaration, frame };
    if (declaration.kind === 'signal') return this.signal(name, declaration);
    const override = frame.names === frame.unit?.module ? frame.unit.overrides.get(name) : undefined;
    if (declaration.kind === 'parameter') {
      const term = override?.term ?? declaration.value ?? this.fail(`Parameter ${quoted(name)} has no value.`);
      return this.parameter(name, declaration, term, override?.frame ?? frame);
    }
    if (!override) return { kind: 'type', type: this.typeOf(declaration.type, declaration.unpacked) };
    const type = this.within(override.frame, () => this.namedType(override.term));
    return { kind: 'type', type: type ?? this.fail(`Parameter ${quoted(name)} must be given a type.`) };
  }

  private parameter(name: string, { type: syntax, unpacked }: ParameterDeclaration, term: Term, from: Frame): Constant {
    const hasType =
      (syntax.base !== undefined && syntax.base !== 'string') || syntax.packed.length > 0 || unpacked?.length;
    if (unpacked?.length && syntax === IMPLICIT)
      this.fail(`Give the elements of ${quoted(name)} a type, as in "localparam int ${name} [4]".`);
    const declared = hasType ? this.typeOf(syntax, unpacked) : undefined;
    const before = this.lastRead;
    this.lastRead = undefined;
    const value = this.within(from, (): Constant => {
      if (declared && !declared.isReal)
        return { kind: 'constant', type: declared, bits: this.assigned(term, declared) };
      const operand = this.operand(term);
      const { type, width, isSigned } = operand;
      if (operand.real || declared) return { kind: 'constant', type: BIT, bits: [ZERO], real: numberOf(this, operand) };
      const shape = type?.fields || type?.isUnpacked ? type : vector(width, syntax.isSigned ?? isSigned);
      return { kind: 'constant', type: shape, bits: ownBits(operand) };
    });
    const read = this.lastRead as Signal | undefined;
    if (read)
      this.fail(`Parameter ${quoted(name)} must be a constant, but it reads ${quoted(read.name)}, which is none.`);
    this.lastRead = before;
    const digit = (bit: Bit): Bit => (isLevel(bit) || bit instanceof Unknown ? bit : this.gates.unknown(causeOf(bit)));
    return { ...value, bits: value.bits.map(digit) };
  }

  /** A signal that lives only while a statement runs. */
  local(type: Type, name = '', lifetime?: Lifetime): Signal {
    const signal = this.newSignal(name, type, { ...PLAIN_WIRE, isVariable: true });
    signal.isLocal = true;
    if (lifetime === 'static') signal.kept = {};
    return signal;
  }

  private newSignal(name: string, type: Type, declaration: SignalDeclaration, isMemory = false): Signal {
    this.gates.budget.spend(STEPS_PER_TERM + (isMemory ? 0 : type.width));
    this.nextId += type.width;
    return new Signal(this, this.nextId - type.width, name, type, declaration);
  }

  private signal(name: string, declared: SignalDeclaration): Signal {
    const { frame } = this;
    const { unit } = frame;
    const isLocal = frame.lifetime || declared.lifetime === 'automatic';
    const mayBeMemory =
      unit !== undefined &&
      !isLocal &&
      declared.isVariable &&
      !declared.direction &&
      usageOf(unit.module).memories.has(name);
    const type = resolveType(this, declared.type, declared.unpacked, mayBeMemory);
    const isMemory = mayBeMemory === true && suitsMemory(type);
    if (declared.repeats && `${rangeOf(this.typeOf(declared.repeats))}` !== `${rangeOf(this.typeOf(declared.type))}`)
      this.fail(`${quoted(name)} is declared twice, with different ranges.`);
    if (isLocal) return this.local(type, name, declared.lifetime ?? frame.lifetime);
    const takesDefault =
      declared.netType === undefined && !declared.isVariable && !isPlainNetType(unit?.module.netType);
    const declaration = takesDefault ? { ...declared, netType: unit?.module.netType } : declared;
    if (declaration.netType === 'trireg')
      this.fail(`${quoted(name)} is a trireg net, and stored charge is not supported. Use a latch.`);
    const signal = this.newSignal(frame.path + name, type, declaration, isMemory);
    const [first] = declared.type.packed;
    signal.hasIndices = !(first && type.width === 1 && `${type.range}` === '0,0' && !isNumber(first.left));
    (unit?.signals ?? this.shared).push(signal);
    if (unit && unit.module.kind !== 'interface') signal.owner = unit.scope;
    if (unit && declaration.isVariable) this.classify(signal, name, unit.module, isMemory);
    if (declaration.isVariable && declaration.value !== undefined && declaration.direction !== 'input') {
      const { value } = declaration;
      const bits = this.afresh(true, () => this.assigned(value, type));
      for (const [offset, bit] of bits.entries()) if (isLevel(bit)) signal.startAt(offset, Number(bit === ONE));
    }
    if (declaration.init && !signal.memory)
      for (const [offset, bit] of this.assigned(declaration.init, type).entries())
        if (isLevel(bit)) signal.hint(offset, Number(bit === ONE));
    return signal;
  }

  private classify(signal: Signal, name: string, module: Module, isMemory: boolean): void {
    const { type, declaration } = signal;
    const { counters } = usageOf(module);
    const { base } = declaration.type;
    signal.isScratch =
      !declaration.direction && (this.frame.isProcedural || counters.has(name) || base === 'integer' || base === 'int');
    if (!isMemory || !type.element) return;
    const range = rangeOf(type);
    signal.memory = new Memory(this.emitter, signal.name, lengthOf(range), type.element.width, Math.min(...range));
    this.memories.push(signal.memory);
  }

  namedType(term: Term): Type | undefined {
    return namedType(this, term);
  }

  typeOf(syntax: TypeSyntax, unpacked?: readonly Dimension[]): Type {
    return resolveType(this, syntax, unpacked);
  }
}

const isNumber = (term: Term): boolean => typeof term === 'object' && term.kind === 'number';

/** Why a constant that was worked out is X. */
function causeOf(bit: Bit): string {
  const source = unbuffered(bit);
  return source instanceof Unknown ? source.cause : 'x in a parameter';
}
