import { quoted } from '../../../base/errors.ts';
import { claimAhead } from './checks.ts';
import {
  DIRECTIONS,
  NET_TYPES,
  parseConstants,
  parseDeclarator,
  parseImports,
  parseSignalHead,
  parseStrengths,
  startsVariable,
} from './declarations.ts';
import { type Lexer, words } from './lexer.ts';
import {
  CHECKS,
  parseAssignment,
  parseCase,
  parseIf,
  parseLabel,
  parseRoutine,
  parseStatement,
  skipCheck,
} from './statements.ts';
import { parseConnections, parseDimension, parsePrimary, parseTerm, skipDelay } from './terms.ts';
import { type Body, type Connections, type ContinuousAssignment, type Module, noNames, type Term } from './tree.ts';

const GATES = words(
  'and nand or nor xor xnor buf not bufif0 bufif1 notif0 notif1 nmos pmos cmos rnmos rpmos rcmos pullup pulldown ' +
    'tran rtran tranif0 tranif1 rtranif0 rtranif1',
);
/** These drive nothing. The first kind ends at a semicolon, and the second at its own `end…`. */
const SKIPPED = words('genvar timeunit timeprecision modport event export');
const SKIPPED_BLOCKS = words('property sequence clocking covergroup');
const UNSUPPORTED = words('alias bind class let checker');

/** Reads what stands in a module. */
export class ItemParser {
  /** Instances of one type mostly list the same pins, and share the list. */
  private readonly lastPins = new Map<string, { type: string; pins?: readonly string[] }>();

  /** Where a header lists parameters, those in the body are local. */
  hasParameterList = false;

  constructor(
    private readonly lexer: Lexer,
    private readonly module: Module,
  ) {}

  item(into: Body, depth = 0): void {
    const { lexer, module } = this;
    const word = lexer.kind === 'word' ? lexer.token : '';
    if (lexer.kind === 'escaped' || this.lastPins.has(word)) this.instances(into);
    else if (DIRECTIONS.has(word) || NET_TYPES.has(word)) this.signals(into);
    else if (GATES.has(word)) this.gates(into);
    else if (word === 'assign') this.assignments(into);
    else if (/^(always(_ff|_latch|_comb)?|initial|final)$/.test(word))
      this.checking(into, undefined, () => this.process(into, depth));
    else if (word === 'function' || word === 'task') parseRoutine(lexer, into);
    else if (word === 'generate' || word === 'endgenerate') lexer.next();
    else if (/^(if|case|for|begin)$/.test(word)) this.generated(into, lexer.descend(depth, 'Blocks are'));
    else if (word === 'specify') into.items.push(...parseSpecify(lexer, module));
    else if (word === 'specparam') skipSpecparams(lexer, module);
    else if (
      word === 'export' &&
      module.kind === 'package' &&
      lexer.peek(() => lexer.next() && lexer.kind !== 'string')
    ) {
      lexer.next();
      module.exports.push(...parseImports(lexer));
      lexer.expect(';');
    } else if (word === 'defparam') this.defparams(into);
    else if (SKIPPED.has(word) || word === 'default') this.skipStatement();
    else if (SKIPPED_BLOCKS.has(word)) {
      lexer.skipPast(word === 'covergroup' ? 'endgroup' : `end${word}`);
      parseLabel(lexer);
    } else if (CHECKS.has(word)) this.checking(into, claimAhead(lexer), () => skipCheck(lexer, depth));
    else if (UNSUPPORTED.has(word)) lexer.fail(`${quoted(word)} is not supported.`);
    else if (word === 'table' && module.kind === 'primitive') {
      module.table = lexer.textBefore('endtable');
      lexer.next();
    } else if (word === 'module' || lexer.atEnd())
      lexer.fail(
        `Module ${quoted(module.name)} of line ${lexer.places.locate(module.line).line} has no "end${module.kind}".`,
      );
    else if (/^\$(error|fatal|warning|info|display|finish|stop)$/.test(word)) {
      const call = parseStatement(lexer);
      if (call.kind === 'call') into.items.push(call);
    } else if (lexer.accept(';') || parseConstants(lexer, into, this.hasParameterList || into !== module)) return;
    else if (this.declaresVariable()) this.signals(into);
    else if (!lexer.isName) lexer.expected('a declaration, an instance or "assign"');
    else if (!lexer.peek(() => lexer.next() && lexer.is(':'))) this.instances(into);
    else {
      lexer.next();
      lexer.next();
    }
  }

  /** Notes the assertions in what `read` reads. The first of them makes the `claim`. */
  private checking(into: Body, claim: ReturnType<typeof claimAhead>, read: () => void): void {
    const { checks } = this.lexer;
    checks.length = 0;
    read();
    for (const [at, { word, line }] of checks.entries()) {
      if (word === 'cover') continue;
      into.checks ??= [];
      into.checks.push({
        kind: word === 'assert' ? word : 'assume',
        line,
        known: [],
        when: [],
        ...(at === 0 && claim),
      });
    }
  }

  private skipStatement(): void {
    const { lexer } = this;
    const isClocking = lexer.next() === 'default' && lexer.is('clocking');
    lexer.skipPast(isClocking ? 'endclocking' : ';');
  }

  /** `word a [2];` declares a variable, and `part a [2] (…);` is an array of instances. */
  private declaresVariable(): boolean {
    const { lexer } = this;
    const opensPorts = (): boolean => {
      lexer.next();
      if (!lexer.isName) return false;
      lexer.next();
      while (lexer.is('[')) lexer.skipBrackets('[', ']');
      return lexer.is('(');
    };
    return startsVariable(lexer) && !lexer.peek(opensPorts);
  }

  private signals(into: Body): void {
    const { lexer } = this;
    const { head, strengths } = parseSignalHead(lexer, into);
    do {
      const { line } = lexer;
      const { name, drives } = parseDeclarator(lexer, into, head);
      if (drives !== undefined) into.items.push({ kind: 'assign', line, target: name, value: drives, strengths });
    } while (lexer.accept(','));
    if (!lexer.accept(';')) lexer.expected('"," or ";"');
  }

  private process(into: Body, depth: number): void {
    const { lexer } = this;
    const { line } = lexer;
    const word = lexer.next();
    const body = parseStatement(lexer, depth);
    if (word === 'final') return;
    if (word === 'initial') into.items.push({ kind: word, line, body });
    else
      into.items.push({
        kind: 'always',
        line,
        startsAtOnce: /comb|latch/.test(word),
        body: /comb|latch/.test(word) ? { kind: 'timed', line, events: [], body } : body,
      });
  }

  private generated(into: Body, depth: number): void {
    const { lexer } = this;
    const { line } = lexer;
    const parseBody = (): Body => {
      const isBlock = lexer.accept('begin');
      const body: Body = { name: isBlock ? parseLabel(lexer) : undefined, items: [], ...noNames() };
      lexer.uses.open(body);
      if (isBlock) while (!lexer.accept('end')) this.item(body, depth);
      else this.item(body, depth);
      lexer.uses.close();
      if (isBlock) parseLabel(lexer);
      return body;
    };
    if (lexer.is('if')) into.items.push(parseIf(lexer, parseBody));
    else if (lexer.is('case')) into.items.push(parseCase(lexer, parseBody));
    else if (lexer.is('begin')) into.items.push({ kind: 'if', line, arms: [], otherwise: parseBody() });
    else {
      lexer.next();
      lexer.expect('(');
      lexer.accept('genvar');
      const variable = lexer.name("the loop's genvar");
      lexer.expect('=');
      const start = parseTerm(lexer);
      lexer.expect(';');
      const condition = parseTerm(lexer);
      lexer.expect(';');
      const { target, value: next } = parseAssignment(lexer);
      if (target !== variable) lexer.fail(`The step of this loop must assign ${quoted(variable)}.`);
      lexer.expect(')');
      into.items.push({ kind: 'for', line, variable, start, condition, next, body: parseBody() });
    }
  }

  private defparams(into: Body): void {
    const { lexer } = this;
    lexer.next();
    do {
      // The target is looked up by its path, and needs no instance to be kept open.
      const { dotted } = lexer.uses;
      lexer.uses.dotted = new Set();
      const [line, target] = [lexer.line, parsePrimary(lexer)];
      lexer.uses.dotted = dotted;
      lexer.expect('=');
      into.items.push({ kind: 'defparam', line, target, value: parseTerm(lexer) });
    } while (lexer.accept(','));
    lexer.expect(';');
  }

  private assignments(into: Body): void {
    const { lexer } = this;
    lexer.next();
    const strengths = parseStrengths(lexer);
    skipDelay(lexer);
    do {
      const { line } = lexer;
      const target = parsePrimary(lexer);
      lexer.expect('=');
      into.items.push({ kind: 'assign', line, target, value: parseTerm(lexer), strengths });
    } while (lexer.accept(','));
    lexer.expect(';');
  }

  private gates(into: Body): void {
    const { lexer } = this;
    const type = lexer.next();
    const strengths = parseStrengths(lexer);
    skipDelay(lexer);
    do {
      const { line } = lexer;
      if (lexer.isName) lexer.next();
      const array = lexer.is('[') ? parseDimension(lexer) : undefined;
      lexer.expect('(');
      const actuals: Term[] = [];
      do actuals.push(parseTerm(lexer));
      while (lexer.accept(','));
      if (!lexer.accept(')')) lexer.expected('"," or ")"');
      const more = array || strengths ? { array, strengths } : undefined;
      into.items.push({ kind: 'gate', line, type, actuals: actuals.slice(), more });
    } while (lexer.accept(','));
    lexer.expect(';');
  }

  private instances(into: Body): void {
    const { lexer, module } = this;
    const isEscaped = lexer.kind === 'escaped';
    const written = lexer.next();
    const last = this.lastPins.get(written) ?? { type: written };
    const { type } = last;
    if (!isEscaped || !/^[a-z0-9_]+$/.test(type)) this.lastPins.set(type, last);
    const strengths = parseStrengths(lexer);
    const parameters = this.parameters();
    do {
      const { line } = lexer;
      const name = lexer.is('(')
        ? `${type}$${into.items.length}`
        : lexer.name(`a name for this instance of ${quoted(type)}`);
      const array = lexer.is('[') ? parseDimension(lexer) : undefined;
      let { pins, actuals } = parseConnections(lexer);
      const rest = pins?.indexOf('*') ?? -1;
      if (rest >= 0) [pins, actuals] = [pins?.toSpliced(rest, 1), actuals.toSpliced(rest, 1)];
      if (last.pins?.length !== pins?.length || last.pins?.some((pin, i) => pin !== pins?.[i])) last.pins = pins;
      const more =
        parameters || array || strengths || rest >= 0
          ? { parameters, array, strengths, connectsRest: rest >= 0 }
          : undefined;
      into.items.push({ kind: 'instance', line, type, name, pins: last.pins, actuals, more });
      module.uses.set(type, (module.uses.get(type) ?? 0) + (into === module ? 1 : 0));
    } while (lexer.accept(','));
    lexer.expect(';');
  }

  /** For a primitive, these are its delays. */
  private parameters(): Connections | undefined {
    const { lexer } = this;
    if (!lexer.is('#')) return undefined;
    const isDelay = (): boolean => {
      lexer.next();
      const isList = lexer.accept('(');
      if (lexer.kind !== 'number') return !isList;
      const hasUnit = lexer.touches('munpfs');
      lexer.next();
      return hasUnit || lexer.is(':');
    };
    if (lexer.peek(isDelay)) {
      skipDelay(lexer);
      return undefined;
    }
    lexer.next();
    return lexer.is('(') ? parseConnections(lexer) : { actuals: [parsePrimary(lexer)] };
  }
}

function skipSpecparams(lexer: Lexer, { specparams }: Module): void {
  while (!lexer.accept(';') && !lexer.atEnd()) {
    const word = lexer.next();
    if (lexer.is('=')) specparams.add(word);
  }
}

/**
 * Reads a `specify` block. Its timing means nothing here, but a cell model's logic reads the delayed copies of its pins
 * that `$setuphold` and `$recrem` make, so those become wires.
 */
function parseSpecify(lexer: Lexer, module: Module): ContinuousAssignment[] {
  const copies = new Map<string, ContinuousAssignment>();
  while (!lexer.accept('endspecify')) {
    const { line } = lexer;
    if (lexer.atEnd()) lexer.expected('"endspecify"');
    if (lexer.is('specparam')) {
      skipSpecparams(lexer, module);
      continue;
    }
    if (!/^\$(setuphold|recrem)$/.test(lexer.next())) continue;
    /** The first signal in each argument. */
    const signals: (string | undefined)[] = [];
    for (let argument = 0; !lexer.is(';') && !lexer.atEnd(); lexer.next())
      if (lexer.is(',')) argument++;
      else if (lexer.isName) signals[argument] ??= lexer.token;
    for (const [i, target] of signals.slice(7, 9).entries())
      if (target && signals[i]) copies.set(target, { kind: 'assign', line, target, value: signals[i] });
  }
  return [...copies.values()];
}
