import { quoted } from '../../../base/errors.ts';
import { LIMITS, pastLimit } from '../../../circuit/limits.ts';
import { less } from '../../../elaborate/words/arithmetic.ts';
import { constantWord } from '../../../elaborate/words/constants.ts';
import { FourStateGates, type Site } from '../../../elaborate/words/four-state.ts';
import { type Bit, isLevel, ONE, Unknown, type Word, ZERO } from '../../../elaborate/words/gates.ts';
import { Chooser, NEVER } from '../../../elaborate/words/guarded.ts';
import type { Memory } from '../../../elaborate/words/memory.ts';
import { type Operand, ownBits, selfDetermined, truthOf, withoutEffects } from '../expressions/context.ts';
import { Evaluator } from '../expressions/evaluator.ts';
import { Frame } from '../expressions/frame.ts';
import { addressed, type BitRange, eachTarget, readPart, targetsOf, typeOfTargets } from '../expressions/parts.ts';
import { Signal } from '../expressions/signal.ts';
import { type Changes, keyOf } from '../expressions/state.ts';
import { BIT, vector } from '../expressions/types.ts';
import { assigns } from '../expressions/usage.ts';
import { isRtl } from '../syntax/style.ts';
import type {
  Assignment,
  Block,
  Call,
  Case,
  If,
  Lifetime,
  Loop,
  Module,
  Names,
  Routine,
  Statement,
  Term,
} from '../syntax/tree.ts';
import { Labels } from './cases.ts';
import { type ClockedBlock, durationOf, type Timeline } from './delays.ts';
import { type FindFile, loadMemory } from './memory-file.ts';
import { fillMemory } from './memory-fill.ts';
import type { Test } from './unreset.ts';

const STEPS_PER_STATEMENT = 16;
const TOO_LATE = 'This is assigned after time has passed, which only a testbench can do.';

/** What `break`, `continue`, `return` or `disable` leaves. The enable of its flag says on which paths that has happened. */
interface Exit {
  readonly name: string;
  flag?: Signal;
}

/** A write to a memory. What is assigned to `word` is the port's data, and when it is assigned its enable. */
export interface MemoryPort {
  readonly memory: Memory;
  readonly address: Word;
  readonly word: Signal;
  isBlocking?: boolean;
}

export const endlessLoop = (): string =>
  pastLimit('The loop does not end, or runs longer', LIMITS.loopRounds, 'rounds');

/** Runs statements on symbols: both sides of each branch, and each loop for as long as it may go on. */
export class Executor extends Evaluator {
  /** The writes to memories of the process that is running, if it has a clock. */
  ports: MemoryPort[] | undefined;
  /** That of the process that is running, if it has a clock. */
  timeline: Timeline | undefined;
  readonly clockedBlocks: ClockedBlock[] = [];
  readonly tests: Test[] = [];
  /** An `initial` block has waited for time to pass. */
  isLate = false;
  findFile: FindFile = () => undefined;
  private exits: Exit[] = [];
  private result: Signal | undefined;
  private callDepth = 0;
  private readonly blockFrames = new WeakMap<Frame, Map<Block, Frame>>();

  run(statement: Statement): void {
    this.gates.budget.spend(STEPS_PER_STATEMENT);
    this.moveTo(statement.line);
    if (statement.kind === 'assignment') this.assignment(statement);
    else if (statement.kind === 'block') this.block(statement);
    else if (statement.kind === 'if') this.if(statement);
    else if (statement.kind === 'case') this.case(statement);
    else if (statement.kind === 'loop') this.loop(statement);
    else if (statement.kind === 'jump') this.jump(statement.word, statement.value);
    else if (statement.kind === 'call') this.task(statement);
    else if (statement.kind === 'timed') {
      if (statement.events && !this.isStarting) this.fail('A process may wait for an event only at its start.');
      this.isLate ||= this.isStarting;
      if (statement.delay !== undefined) this.wait(statement.delay);
      this.run(statement.body);
    }
  }

  /** Runs `work` in the module of `frame`, as if nothing were under way. */
  aside(frame: Frame, work: () => void): void {
    const { gates, design, ports, timeline, isLate, exits, result, lastRead } = this;
    const [{ namesExpressions }, { scope }] = [gates, design];
    Object.assign(this, { ports: undefined, timeline: undefined, exits: [], result: undefined });
    this.within(frame, () => {
      design.scope = frame.unit?.scope ?? scope;
      gates.namesExpressions = frame.unit ? isRtl(frame.unit.module) : namesExpressions;
      gates.place = { line: design.line, scope: design.scope };
      this.afresh(false, work);
    });
    [gates.namesExpressions, design.scope] = [namesExpressions, scope];
    Object.assign(this, { ports, timeline, isLate, exits, result, lastRead });
  }

  override noteRead(signal: Signal, offset?: number): void {
    super.noteRead(signal);
    const { timeline } = this;
    if (signal.memory && this.ports?.some((port) => port.memory === signal.memory && port.isBlocking))
      this.fail(`This block reads the memory ${quoted(signal.name)} after it has written it by "=". Write it by "<=".`);
    if (timeline?.now)
      timeline.lateReads.set(offset === undefined ? signal.name : signal.net(offset), {
        time: timeline.now,
        line: this.gates.place.line,
      });
  }

  /** In a clocked block, lets the assignments take effect that are due before the delay ends. */
  private wait(delay: Term): void {
    const { timeline, state } = this;
    if (!timeline) return;
    timeline.now += durationOf(this, delay);
    for (const [signal, { first }] of timeline.changes)
      if (signal.memory && first < timeline.now) timeline.landed.add(signal);
    for (const [key, held] of [...state.held]) {
      if (timeline.now <= (key < 0 ? timeline.dueOf(held.signal) : 0)) continue;
      timeline.landed.add(held.signal);
      if (key >= 0) continue;
      state.set(keyOf(held.signal, held.offset), state.settled(held));
      state.set(key, undefined);
    }
  }

  private assignment({ target, value, isBlocking, delay }: Assignment): void {
    const parts = targetsOf(this, target);
    const isUpdate = typeof value === 'object' && value.kind === 'operator' && value.updates;
    if (isUpdate && typeof value.of[1] === 'object' && value.of[1].kind === 'real')
      this.fail('Simulators differ on "+=" and its like with a real number. Write the operation out.');
    if (isUpdate && typeof target === 'object')
      withoutEffects(this, 'the index of "+=" and its like', () => parts.map((part) => readPart(this, part)));
    const bits = this.assigned(value, typeOfTargets(this, parts));
    if (delay === undefined) {
      this.assign(parts, bits, isBlocking);
      return;
    }
    // A first value may come a little late, but not a second one.
    const hasValue = ({ whole }: (typeof parts)[number]): boolean =>
      whole.initial !== undefined || [true, false].some((kind) => this.state.held.has(keyOf(whole, 0, kind)));
    this.isLate ||= this.isStarting && parts.some(hasValue);
    if (isBlocking) this.wait(delay);
    this.assign(parts, bits, isBlocking, this.timeline && !isBlocking ? durationOf(this, delay) : 0);
  }

  private assign(parts: readonly (BitRange & { whole: Signal })[], value: Word, isBlocking: boolean, delay = 0): void {
    const { gates, timeline } = this;
    // An x is no longer one of the text once a variable holds it.
    const stored = new Map<Bit, Bit>();
    for (const bit of value)
      if (bit instanceof Unknown && bit.isLiteral)
        stored.set(bit, new Unknown(bit.place, bit.kind, bit.cause, false, bit.series, bit.position));
    const writes: { signal: Signal; offset: number; data: Bit; condition: Bit }[] = [];
    let start = 0;
    for (const part of parts) {
      const { whole } = part;
      if (whole.isLocal && !isBlocking)
        this.fail(
          `${quoted(whole.name)} is assigned by "<=", which takes effect only after its function, task or block has ended. Use "=".`,
        );
      if (whole.kept) whole.kept.isAssigned = true;
      const time = (timeline?.now ?? 0) + delay;
      const overtakes = timeline && !isBlocking && time < timeline.dueOf(whole);
      if (this.isStarting && this.isLate && !part.whole.isLocal) this.fail(TOO_LATE);
      part.whole.lastAssigned = gates.place.line;
      const within = addressed(this, part);
      const signal = within ? this.portFor(whole, within.address, isBlocking).word : whole;
      const visit = (offset: number, at: number, condition: Bit): void => {
        if (overtakes && this.state.held.has(keyOf(signal, offset, signal.isLocal)))
          this.fail(
            `An earlier assignment to ${quoted(whole.name)} has a longer delay, and would undo this one. Give both the same delay.`,
          );
        writes.push({ signal, offset, data: stored.get(value[start + at]) ?? value[start + at], condition });
      };
      eachTarget(this, within?.steps ?? part.steps, signal.type.width, visit, within?.address);
      if (!whole.isLocal) timeline?.change(whole, time, isBlocking);
      start += part.type.width;
    }
    const choosers = new Map<Bit, Chooser>();
    for (const { signal, offset, data, condition } of writes) {
      const key = keyOf(signal, offset, isBlocking || signal.isLocal);
      if (condition === ONE) this.state.set(key, { signal, offset, data, enable: ONE, value: undefined });
      else {
        const chooser = choosers.get(condition) ?? new Chooser(gates, condition);
        choosers.set(condition, chooser);
        const sides = [this.state.held.get(key) ?? NEVER, { data, enable: ONE }] as const;
        this.state.set(key, { signal, offset, data: chooser.data(...sides), enable: chooser.enable(...sides) });
      }
    }
  }

  /** Writes in a row to one address, such as those of a word's bytes, share a port. */
  private portFor({ memory, name }: Signal, address: Word, isBlocking: boolean): MemoryPort {
    if (!this.ports || !memory) return this.fail(`The memory ${quoted(name)} can be written only on a clock's edge.`);
    const last = this.ports.findLast((port) => port.memory === memory);
    if (last?.address.length === address.length && last.address.every((bit, at) => bit === address[at])) return last;
    this.ports.push({ memory, address, word: this.local(vector(memory.width)), isBlocking });
    return this.ports[this.ports.length - 1];
  }

  /** Calls `next` until it returns false. Each piece that it runs counts only where `proceed` has let it. */
  private inSequence(next: (proceed: (condition: Bit) => boolean) => boolean): void {
    const { gates, state } = this;
    const guards: Bit[] = [];
    const twin = gates instanceof FourStateGates ? gates : undefined;
    const reached = twin?.reached ?? ONE;
    const proceed = (condition: Bit): boolean => {
      const flags = this.exits.flatMap(({ flag }) => (flag && state.held.get(flag.id)) || []);
      const live =
        flags.length === 0 ? condition : gates.and([condition, gates.not(gates.or(flags.map(({ enable }) => enable)))]);
      if (isLevel(live)) return live === ONE;
      guards.push(live);
      if (twin) twin.reached = gates.and([twin.reached, live]);
      state.enter();
      for (const { signal } of flags) state.set(signal.id, undefined);
      return true;
    };
    while (next(proceed));
    if (twin) twin.reached = reached;
    for (const guard of guards.reverse()) state.apply(state.merge(guard, new Map(), state.leave()));
  }

  private sequence(statements: readonly Statement[]): void {
    let at = 0;
    this.inSequence((proceed) => {
      if (at >= statements.length || (at > 0 && !proceed(ONE))) return false;
      this.run(statements[at++]);
      return true;
    });
  }

  private leavable(name: string, work: () => void): void {
    const exit: Exit = { name };
    this.exits.push(exit);
    work();
    this.exits.pop();
    if (exit.flag) this.state.forget(exit.flag);
  }

  private jump(word: string, value?: Term): void {
    if (word === 'return' && value !== undefined && this.result)
      this.assign(
        [{ whole: this.result, steps: [], type: this.result.type }],
        this.assigned(value, this.result.type),
        true,
      );
    const name = word === 'disable' ? `${value}` : ` ${word}`;
    const exit =
      this.exits.findLast((one) => one.name === name) ??
      this.fail(`There is nothing around this that "${word}" could leave.`);
    exit.flag ??= this.local(BIT);
    this.state.set(exit.flag.id, { signal: exit.flag, offset: 0, data: ONE, enable: ONE });
  }

  private block(block: Block): void {
    const { name, body, declarations, imports } = block;
    if (name === undefined && declarations.size + imports.length === 0) {
      // Without the frames of `sequence`, blocks may be nested as deeply as the parser lets them.
      if (body.length === 1) this.run(body[0]);
      else this.sequence(body);
      return;
    }
    const outer = this.frame;
    this.frame = this.frameOf(block, outer);
    this.withLocals(block, [], () => this.leavable(name ?? '', () => this.sequence(body)));
    this.frame = outer;
  }

  frameOf(block: Block, outer: Frame): Frame {
    const frames = this.blockFrames.get(outer) ?? new Map<Block, Frame>();
    const frame = frames.get(block) ?? this.proceduralFrame(block, block.name, outer, outer.lifetime);
    this.blockFrames.set(outer, frames.set(block, frame));
    return frame;
  }

  private proceduralFrame(names: Names, name: string | undefined, parent: Frame, lifetime?: Lifetime): Frame {
    const frame = new Frame(names, name === undefined ? parent.path : `${parent.path}${name}.`, parent);
    return Object.assign(frame, { isProcedural: true, lifetime });
  }

  /** Gives the frame's automatic variables their first values, and drops them after `work`. */
  private withLocals({ declarations }: Names, formals: readonly string[], work: () => void): void {
    const { frame } = this;
    for (const [name, declaration] of declarations) {
      if (declaration.kind !== 'signal' || declaration.value === undefined || formals.includes(name)) continue;
      const signal = frame.lifetime || declaration.lifetime === 'automatic' ? this.find(name) : undefined;
      if (!(signal instanceof Signal)) continue;
      // Each call for a constant starts anew, even that of a static function.
      if (signal.kept && !this.isDeclaring) signal.kept.first = this.assigned(declaration.value, signal.type);
      else
        this.run({
          kind: 'assignment',
          line: declaration.line,
          target: name,
          value: declaration.value,
          isBlocking: true,
        });
    }
    work();
    for (const entity of frame.entities.values()) {
      if (!(entity instanceof Signal) || !entity.isLocal) continue;
      this.state.forget(entity);
      if (entity.kept?.isRead && entity.kept.isAssigned && !this.design.twin)
        this.design.fail(
          `${quoted(entity.name)} is static, so each call finds in it what the last one left. Declare it and its function or task "automatic", or assign it before it is read.`,
          declarations.get(entity.name)?.line,
        );
    }
  }

  private if({ arms, otherwise }: If<Statement>): void {
    this.branch(arms, ({ condition }) => truthOf(this, this.operand(condition)), otherwise);
  }

  private case(statement: Case<Statement>): void {
    const labels = new Labels(this, statement);
    this.branch(statement.arms, (arm) => labels.matches(arm.labels), statement.otherwise, labels);
  }

  /** The first arm whose condition holds is taken. */
  private branch<Arm extends { line: number; body: Statement }>(
    arms: readonly Arm[],
    conditionOf: (arm: Arm) => Bit,
    otherwise?: Statement,
    labels?: Labels,
  ): void {
    const { state, gates, timeline } = this;
    const testOf = (arm: Arm): Site => ({ kind: labels ? 'case' : 'if', line: (labels?.statement ?? arm).line });
    const open: { arm: Arm; select: Bit; effects: Changes }[] = [];
    /** What functions in the conditions so far have assigned. */
    let effects: Changes = new Map();
    let last = otherwise;
    let isDecided = false;
    for (const arm of arms) {
      this.moveTo(arm.line);
      const { kind, line } = testOf(arm);
      state.enter();
      state.apply(effects);
      const select = gates.decide(kind, line, () => conditionOf(arm));
      effects = state.leave();
      isDecided = select === ONE;
      if (isDecided) last = arm.body;
      if (isDecided) break;
      if (select === ZERO) continue;
      open.push({ arm, select, effects });
      if (!this.isStarting) this.tests.push({ select, line });
    }
    if (!isDecided && open.length > 0 && labels?.areComplete) last = open.pop()?.arm.body;
    if (open.length === 0) {
      state.apply(effects);
      if (last) this.run(last);
      return;
    }
    const taken: Changes[] = [];
    const start = timeline?.now ?? 0;
    let end = start;
    const twin = gates instanceof FourStateGates ? gates : undefined;
    const outer = twin?.reached ?? ONE;
    const reached = twin?.fork(
      open.map(({ arm, select }) => ({ select, test: testOf(arm), line: arm.body.line })),
      last?.line,
    );
    for (const [at, body] of [...open.map(({ arm }) => arm.body), last].entries()) {
      if (twin && reached) twin.reached = reached[at];
      if (timeline) timeline.now = start;
      state.enter();
      state.apply(open[at]?.effects ?? effects);
      if (body) this.run(body);
      taken.push(state.leave());
      end = Math.max(end, timeline?.now ?? 0);
    }
    if (twin) twin.reached = outer;
    if (timeline) timeline.now = end;
    const changes = taken.pop() as Changes;
    // Where at most one arm matches, what an arm assigns need not wait for the arms before it to fail.
    const affected = labels?.areExclusive ? [...changes.keys()] : undefined;
    for (let at = open.length - 1; at >= 0; at--) {
      this.moveTo(open[at].arm.line);
      state.merge(open[at].select, changes, taken[at], affected);
    }
    state.apply(changes);
  }

  private loop(loop: Loop): void {
    const { line, condition, count, runsOnce, step, body } = loop;
    const { gates } = this;
    const filled = this.isLate ? undefined : fillMemory(this, loop);
    if (filled) {
      this.assign(targetsOf(this, filled.counter), filled.end, true);
      return;
    }
    const times = count === undefined ? undefined : this.operand(count);
    const total = times && gates.resized(ownBits(times), Math.max(33, times.width + 1), times.isSigned);
    const goesOn = (round: number): Bit => {
      if (total)
        return gates.arithmetic([total], ([end]) => [less(gates, constantWord(round, end.length), end, true)])[0];
      return condition === undefined || (runsOnce && round === 0) ? ONE : truthOf(this, this.operand(condition));
    };
    let round = 0;
    this.leavable(' break', () =>
      this.inSequence((proceed) => {
        this.moveTo(line);
        if (round >= LIMITS.loopRounds) this.fail(endlessLoop());
        if (!proceed(gates.decide('loop', line, () => goesOn(round++)))) return false;
        this.leavable(' continue', () => this.run(body));
        if (this.isLate && this.isStarting) return assigns(body) ? this.fail(TOO_LATE) : false;
        if (!proceed(ONE)) return false;
        for (const statement of step) this.run(statement);
        return true;
      }),
    );
  }

  call(call: Call): Operand {
    const { routine, frame } = this.routineOf(call);
    const syntax = routine.result ?? this.fail(`${quoted(call.name)} gives no value.`);
    const type = this.within(frame, () => this.typeOf(syntax));
    if (type.isReal) this.fail('A function that gives a real number is not supported.');
    return selfDetermined(this, type, () => {
      const result = this.local(type, call.name, this.lifetimeOf(routine, frame));
      this.invoke(call, routine, frame, result);
      const value = readPart(this, { whole: result, steps: [], type });
      this.state.forget(result);
      return value;
    });
  }

  private lifetimeOf({ lifetime }: Routine, { unit, names }: Frame): Lifetime {
    return this.isDeclaring ? 'automatic' : (lifetime ?? (unit?.module ?? (names as Module)).lifetime ?? 'static');
  }

  private routineOf({ name, package: from }: Call): { routine: Routine; frame: Frame } {
    const exported = from ? this.entity({ kind: 'scoped', package: from, name }) : undefined;
    if (exported && 'routine' in exported) return exported;
    // Within a function its name is also that of its result.
    for (let frame: Frame | undefined = from ? undefined : this.frame; frame; frame = frame.parent) {
      const entity = this.find(name, frame);
      if (entity && 'routine' in entity) return entity;
    }
    return this.fail(`There is no function or task ${quoted(name)}.`);
  }

  private task(call: Call): void {
    if (/^\$readmem[bh]$/.test(call.name)) {
      if (!this.isStarting || this.isLate)
        this.fail(`${call.name} is supported only at the start of an initial block.`);
      loadMemory(this, this.findFile, call);
    }
    if (call.name[0] === '$') return;
    const { routine, frame } = this.routineOf(call);
    if (routine.result) ownBits(this.call(call));
    else this.invoke(call, routine, frame);
  }

  private invoke({ actuals, names }: Call, routine: Routine, home: Frame, result?: Signal): void {
    const { formals, declarations } = routine;
    if (actuals.length > formals.length || names?.some((name) => !formals.includes(name)))
      this.fail(`${quoted(routine.name)} takes the arguments (${formals.join(', ')}).`);
    if (++this.callDepth > LIMITS.callDepth)
      this.fail(pastLimit('Calls are nested deeper', LIMITS.callDepth, 'levels'));
    const frame = this.proceduralFrame(routine, routine.name, home, this.lifetimeOf(routine, home));
    if (result) frame.entities.set(routine.name, result);
    const passed = formals.map((name, at) => {
      const declaration = declarations.get(name);
      const { direction, value } =
        declaration?.kind === 'signal' ? declaration : { direction: undefined, value: undefined };
      const given = actuals[names ? names.indexOf(name) : at];
      const actual = given ?? value ?? this.fail(`The argument ${quoted(name)} is missing.`);
      // The names in a default are those around the routine, and not those around the call.
      const from = given === undefined ? home : this.frame;
      const [part] = this.within(frame, () => targetsOf(this, name));
      const bits = direction === 'output' ? undefined : this.within(from, () => this.assigned(actual, part.type));
      return { part, actual, from, direction, value: bits };
    });
    const outer = { exits: this.exits, result: this.result };
    const outputs: Word[] = [];
    Object.assign(this, { exits: [], result });
    this.within(frame, () => {
      for (const { part, value } of passed) if (value) this.assign([part], value, true);
      this.withLocals(routine, formals, () => {
        this.leavable(routine.name, () => this.leavable(' return', () => this.sequence(routine.body)));
        for (const { part, direction } of passed) outputs.push(direction === 'input' ? [] : readPart(this, part));
        // The result outlives the call's other variables.
        frame.entities.delete(routine.name);
      });
    });
    Object.assign(this, outer);
    for (const [at, { part, actual, from, direction }] of passed.entries()) {
      if (direction === 'input') continue;
      const parts = this.within(from, () => targetsOf(this, actual));
      this.assign(parts, this.gates.resized(outputs[at], typeOfTargets(this, parts).width, part.type.isSigned), true);
    }
    this.callDepth--;
  }
}
