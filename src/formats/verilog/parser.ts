import { InputError, type Problem, quoted } from '../../base/errors.ts';
import type { SourceFile } from '../source.ts';
import { Lexer } from './lexer.ts';
import { parseProcess, parseSpecify, skipDelay } from './parse-process.ts';
import { parseNumber, parsePrimary, parseRange, parseTerm } from './parse-term.ts';
import { type Declaration, type Direction, type Module, NeedsSynthesis, type Term } from './syntax.ts';

const words = (text: string): Set<string> => new Set(text.split(' '));
const DIRECTIONS = words('input output inout');
const NET_TYPES = words('wire reg logic bit var tri tri0 tri1 wand wor triand trior trireg uwire supply0 supply1');
const GATES = words(
  'and nand or nor xor xnor buf not bufif0 bufif1 notif0 notif1 nmos pmos cmos rnmos rpmos rcmos pullup pulldown ' +
    'tran rtran tranif0 tranif1 rtranif0 rtranif1',
);
const BEHAVIOURAL = words(
  'parameter localparam function task generate genvar for if case begin integer int byte shortint longint real time ' +
    'typedef enum struct union import assert assume cover property final event alias const package interface',
);
const STRENGTH = /^(supply|strong|pull|weak|highz)[01]$/;

export interface ParsedFile {
  readonly modules: Module[];
  /** It has packages, types or the like outside its modules. */
  readonly needsSynthesis: boolean;
}

/** Reads preprocessed Verilog. A module that is not structural is only marked, for the top one may not use it. */
export function parseVerilog(file: SourceFile, warnings: Problem[]): ParsedFile {
  const lexer = new Lexer(file.name, file.text);
  const modules: Module[] = [];
  let needsSynthesis = false;
  while (lexer.kind !== 'end') {
    if (lexer.is('module') || lexer.is('macromodule') || lexer.is('primitive'))
      modules.push(new ModuleParser(lexer, warnings).parse());
    else if (BEHAVIOURAL.has(lexer.token) || needsSynthesis || lexer.is('`')) {
      needsSynthesis = true;
      lexer.next();
    } else if (/^time(unit|precision)$/.test(lexer.token)) lexer.skipPast(';');
    else if (!lexer.accept(';')) lexer.expected('"module"');
  }
  return { modules, needsSynthesis };
}

class ModuleParser {
  private readonly module: Module;
  private readonly end: string;
  /** Instances of one type mostly list the same pins, and share the list. */
  private readonly lastPins = new Map<string, { type: string; pins?: string[] }>();
  private hasBehaviour = false;
  private warnedOfStrength = false;

  constructor(
    private readonly lexer: Lexer,
    private readonly warnings: Problem[],
  ) {
    const { file, line } = lexer;
    this.end = lexer.next() === 'primitive' ? 'endprimitive' : 'endmodule';
    this.module = {
      name: lexer.name("the module's name"),
      file,
      line,
      ports: [],
      signals: new Map(),
      items: [],
      uses: new Map(),
    };
  }

  parse(): Module {
    const { lexer, module } = this;
    try {
      this.header();
      while (!lexer.accept(this.end)) this.item();
    } catch (error) {
      // Behavioural code has more syntax than this parser knows, so there the last word on errors is Yosys's.
      if (!(error instanceof NeedsSynthesis || (error instanceof InputError && this.hasBehaviour))) throw error;
      module.needsSynthesis = true;
      while (lexer.kind !== 'end' && !lexer.accept(this.end)) {
        const word = lexer.next();
        if (lexer.isName || lexer.is('#') || DIRECTIONS.has(word)) module.uses.set(word, 1);
      }
    }
    if (lexer.accept(':')) lexer.next();
    return module;
  }

  private header(): void {
    const { lexer, module } = this;
    if (lexer.is('#') || lexer.is('import')) throw new NeedsSynthesis();
    if (lexer.accept('(') && !lexer.accept(')')) {
      let declared: Declaration | undefined;
      do {
        if (lexer.kind === 'word' && (DIRECTIONS.has(lexer.token) || NET_TYPES.has(lexer.token)))
          declared = { direction: declared?.direction, ...this.declarationHead() };
        if (declared) module.ports.push({ name: this.declared(declared) });
        else if (lexer.accept('.')) module.ports.push({ name: lexer.name(), inner: this.bracketed() });
        else if (!lexer.is(',') && !lexer.is(')')) {
          const inner = parsePrimary(lexer);
          module.ports.push(typeof inner === 'string' ? { name: inner } : { name: '', inner });
        }
        // A second name makes the first a type or an interface, unless it is a comma that is missing.
        if (lexer.isName && declared && !DIRECTIONS.has(lexer.token)) throw new NeedsSynthesis();
      } while (lexer.accept(','));
      if (!lexer.accept(')')) lexer.expected('"," or ")"');
    }
    lexer.expect(';');
  }

  private item(): void {
    const { lexer, module } = this;
    const word = lexer.kind === 'word' ? lexer.token : '';
    if (lexer.kind === 'escaped' || this.lastPins.has(word)) this.instances();
    else if (DIRECTIONS.has(word) || NET_TYPES.has(word)) {
      const declaration = this.declarationHead();
      do this.declared(declaration);
      while (lexer.accept(','));
      if (!lexer.accept(';')) lexer.expected('"," or ";"');
    } else if (GATES.has(word)) this.gates();
    else if (word === 'assign') this.assignments();
    else if (/^always(_ff|_latch|_comb)?$/.test(word)) {
      this.hasBehaviour = true;
      module.items.push(parseProcess(lexer));
    } else if (word === 'initial') this.initial();
    else if (word === 'specify') module.items.push(...parseSpecify(lexer));
    // Only a module with parameters could heed a defparam, and that one needs synthesis.
    else if (/^(specparam|defparam|timeunit|timeprecision)$/.test(word)) lexer.skipPast(';');
    else if (word === 'table' && this.end === 'endprimitive') {
      module.table = lexer.textBefore('endtable');
      lexer.next();
    } else if (BEHAVIOURAL.has(word) || lexer.is('`')) throw new NeedsSynthesis();
    else if (word === 'module' || lexer.kind === 'end')
      lexer.fail(`Module ${quoted(module.name)} of line ${module.line} has no "${this.end}".`);
    else if (word) this.instances();
    else if (!lexer.accept(';')) lexer.expected('a declaration, an instance or "assign"');
  }

  private declarationHead(): Declaration {
    const { lexer } = this;
    const head: { -readonly [Key in keyof Declaration]: Declaration[Key] } = {};
    const initial = /\binit\s*=\s*(\d+'[bhd][\da-fx_]+|\d+)/i.exec(lexer.attributes);
    if (initial) head.initial = parseNumber(lexer, initial[1], false);
    for (; lexer.kind === 'word'; lexer.next()) {
      if (DIRECTIONS.has(lexer.token)) head.direction = lexer.token as Direction;
      else if (NET_TYPES.has(lexer.token)) head.netType ??= lexer.token;
      else if (lexer.token === 'signed') head.signed = true;
      else if (BEHAVIOURAL.has(lexer.token)) throw new NeedsSynthesis();
      else if (!/^(unsigned|scalared|vectored)$/.test(lexer.token)) break;
    }
    if (lexer.accept('(')) this.strength();
    if (lexer.is('[')) head.range = parseRange(lexer);
    if (lexer.is('[')) throw new NeedsSynthesis();
    skipDelay(lexer);
    return head;
  }

  /** One name of a declaration, with its value if it has one. */
  private declared(head: Declaration): string {
    const { lexer, module } = this;
    const { line } = lexer;
    const name = lexer.name("a signal's name");
    if (lexer.is('[')) throw new NeedsSynthesis();
    const value = lexer.accept('=') ? parseTerm(lexer) : undefined;
    const isVariable = /^(reg|logic|bit|var)$/.test(head.netType ?? '');
    this.declare(name, value !== undefined && isVariable ? { ...head, initial: value } : head);
    if (value !== undefined && !isVariable) module.items.push({ kind: 'assign', line, target: name, value });
    return name;
  }

  private declare(name: string, declaration: Declaration): void {
    const before = this.module.signals.get(name);
    if (before?.range && declaration.range && `${before.range}` !== `${declaration.range}`)
      this.lexer.fail(`${quoted(name)} is declared twice, with different ranges.`);
    this.module.signals.set(name, before ? { ...before, ...declaration } : declaration);
  }

  private initial(): void {
    const { lexer } = this;
    this.hasBehaviour = true;
    lexer.next();
    const { line } = lexer;
    const target = lexer.isName ? parsePrimary(lexer) : undefined;
    if (target === undefined || (!lexer.accept('=') && !lexer.accept('<='))) throw new NeedsSynthesis();
    this.module.items.push({ kind: 'initial', line, target, value: parseTerm(lexer) });
    lexer.expect(';');
  }

  /** After its opening bracket. */
  private strength(): void {
    const { file, line } = this.lexer;
    if (!this.warnedOfStrength)
      this.warnings.push({ reason: 'Drive strengths are ignored: all drivers are equally strong.', file, line });
    this.warnedOfStrength = true;
    this.lexer.skipPast(')');
  }

  private assignments(): void {
    const { lexer } = this;
    lexer.next();
    if (lexer.accept('(')) this.strength();
    skipDelay(lexer);
    do {
      const { line } = lexer;
      const target = parsePrimary(lexer);
      lexer.expect('=');
      this.module.items.push({ kind: 'assign', line, target, value: parseTerm(lexer) });
    } while (lexer.accept(','));
    lexer.expect(';');
  }

  private gates(): void {
    const { lexer } = this;
    const type = lexer.next();
    let isOpen = lexer.accept('(');
    if (isOpen && STRENGTH.test(lexer.token)) {
      this.strength();
      isOpen = false;
    }
    if (!isOpen) skipDelay(lexer);
    do {
      const { line } = lexer;
      if (!isOpen && lexer.isName) lexer.next();
      if (lexer.is('[')) throw new NeedsSynthesis();
      if (!isOpen) lexer.expect('(');
      isOpen = false;
      const actuals: Term[] = [];
      do actuals.push(parseTerm(lexer));
      while (lexer.accept(','));
      if (!lexer.accept(')')) lexer.expected('"," or ")"');
      this.module.items.push({ kind: 'gate', line, type, actuals: actuals.slice() });
    } while (lexer.accept(','));
    lexer.expect(';');
  }

  private instances(): void {
    const { lexer, module } = this;
    const written = lexer.next();
    const last = this.lastPins.get(written) ?? { type: written };
    const { type } = last;
    module.uses.set(type, module.uses.get(type) ?? 0);
    if (!GATES.has(type) && !NET_TYPES.has(type)) this.lastPins.set(type, last);
    skipDelay(lexer);
    do {
      const { line } = lexer;
      const name = lexer.is('(')
        ? `${type}$${module.items.length}`
        : lexer.name(`a name for this instance of ${quoted(type)}`);
      if (lexer.is('[')) throw new NeedsSynthesis();
      lexer.expect('(');
      const pins: string[] = [];
      const actuals: (Term | undefined)[] = [];
      if (!lexer.is(')'))
        do {
          if (lexer.accept('.')) {
            if (lexer.is('*')) throw new NeedsSynthesis();
            pins.push(lexer.name("a port's name"));
            actuals.push(lexer.is('(') ? this.bracketed() : pins.at(-1));
          } else if (!lexer.is(',') && !lexer.is(')')) actuals.push(parseTerm(lexer));
          else if (pins.length === 0) actuals.push(undefined);
        } while (lexer.accept(','));
      if (!lexer.accept(')')) lexer.expected('"," or ")"');
      if (pins.length > 0 && pins.length !== actuals.length)
        lexer.fail(`Instance ${quoted(name)} connects ports both by name and by position.`, line);
      if (last.pins?.length !== pins.length || last.pins.some((pin, i) => pin !== pins[i])) last.pins = pins;
      module.items.push({
        kind: 'instance',
        line,
        type,
        name,
        pins: pins.length > 0 ? last.pins : undefined,
        actuals: actuals.slice(),
      });
      module.uses.set(type, (module.uses.get(type) as number) + 1);
    } while (lexer.accept(','));
    lexer.expect(';');
  }

  private bracketed(): Term | undefined {
    const { lexer } = this;
    lexer.expect('(');
    const term = lexer.is(')') ? undefined : parseTerm(lexer);
    lexer.expect(')');
    return term;
  }
}
