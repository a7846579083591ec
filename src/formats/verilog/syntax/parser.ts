/**
 * Preprocessed Verilog to a syntax tree, by recursive descent: modules here, then what stands in them (items),
 * statements, declarations and terms. A module that cannot be read keeps its error and is passed over, because a
 * testbench or a vendor's model in the same file must not keep the design from opening.
 */
import { InputError } from '../../../base/errors.ts';
import {
  DIRECTIONS,
  parseConstants,
  parseDeclarator,
  parseLifetime,
  parseParameters,
  parseSignalHead,
  startsSignal,
} from './declarations.ts';
import { ItemParser } from './items.ts';
import { type Lexer, words } from './lexer.ts';
import { parseLabel, parseRoutine } from './statements.ts';
import { parseBracketed, parsePrimary } from './terms.ts';
import { type Module, type Names, noNames, type SignalDeclaration } from './tree.ts';

const UNITS = words('module macromodule primitive interface package program');

/** The modules of a file. What stands outside them goes into `shared`. */
export function parseVerilog(lexer: Lexer, shared: Names): Module[] {
  const modules: Module[] = [];
  while (!lexer.atEnd()) {
    if (lexer.kind === 'word' && UNITS.has(lexer.token)) modules.push(parseModule(lexer, shared));
    else if (lexer.is('function') || lexer.is('task')) parseRoutine(lexer, shared);
    else if (lexer.is('class') || lexer.is('config')) {
      lexer.skipPast(`end${lexer.token}`);
      parseLabel(lexer);
    } else if (/^(time(unit|precision)|bind)$/.test(lexer.token)) lexer.skipPast(';');
    else if (!parseConstants(lexer, shared) && !lexer.accept(';')) lexer.expected('"module"');
  }
  return modules;
}

function parseModule(lexer: Lexer, shared: Names): Module {
  const { line, directives, attributes } = lexer;
  const isBlackBox = /\bblack_?box\b/.test(attributes.replace(/"[^"]*"/g, ''));
  const { netType, unconnected } = directives;
  const kind = lexer.next().replace('macro', '');
  const lifetime = parseLifetime(lexer);
  lexer.uses.dotted = new Set();
  lexer.isInModule = true;
  const name = lexer.name(`the ${kind}'s name`);
  const module: Module = {
    kind,
    name,
    line,
    ports: [],
    items: [],
    uses: new Map(),
    attributes,
    lifetime,
    exports: [],
    dotted: lexer.uses.dotted,
    specparams: new Set(),
    netType,
    unconnected,
    ...noNames(),
  };
  const end = `end${kind}`;
  const start = lexer.mark();
  try {
    const parser = new ItemParser(lexer, module);
    // With nothing around it, a module has nothing to hide. That spares a netlist a table of all its names.
    if (shared.declarations.size + shared.imports.length > 0) lexer.uses.open(module);
    parser.hasParameterList = parseHeader(lexer, module);
    while (!lexer.is(end)) parser.item(module);
    lexer.uses.close();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    module.error = error;
    lexer.uses.reset();
    lexer.returnTo(start);
    skim(lexer, module, end, error);
  }
  if (isBlackBox) {
    module.items.length = 0;
    module.uses.clear();
    module.error = undefined;
  }
  lexer.isInModule = false;
  lexer.next();
  parseLabel(lexer);
  return module;
}

/** Passes over a module that could not be read, and notes every word that might be the type of an instance. */
function skim(lexer: Lexer, module: Module, end: string, error: InputError): void {
  while (!lexer.is(end)) {
    if (lexer.atEnd() || lexer.is('module')) throw error;
    const word = lexer.next();
    if (word === ';') module.statements = (module.statements ?? 0) + 1;
    if (DIRECTIONS.has(word) && module.ports.length === 0 && module.declarations.size === 0)
      module.ports.push({ name: '' });
    if ((lexer.isName || lexer.is('#')) && word !== module.name && !module.uses.has(word)) module.uses.set(word, 0);
  }
}

/** Returns whether it lists parameters. */
function parseHeader(lexer: Lexer, module: Module): boolean {
  while (lexer.is('import') && parseConstants(lexer, module));
  let hasParameters = false;
  if (lexer.accept('#')) {
    lexer.expect('(');
    hasParameters = !lexer.is(')');
    parseParameters(lexer, module, false);
    lexer.expect(')');
  }
  if (lexer.accept('(') && !lexer.accept(')')) {
    let head: SignalDeclaration | undefined;
    do {
      if (isModport(lexer)) {
        head = { kind: 'signal', line: lexer.line, type: { base: lexer.next(), packed: [] } };
        lexer.next();
        lexer.next();
      } else if (startsSignal(lexer) || (head && lexer.is('[')))
        head = parseSignalHead(lexer, module, head?.direction).head;
      if (lexer.is(',') || lexer.is(')')) continue;
      if (head) {
        const { name, drives } = parseDeclarator(lexer, module, head);
        module.ports.push({ name });
        if (drives !== undefined) module.items.push({ kind: 'assign', line: head.line, target: name, value: drives });
      } else if (lexer.accept('.')) module.ports.push({ name: lexer.name(), inner: parseBracketed(lexer) });
      else {
        const inner = parsePrimary(lexer);
        module.ports.push(typeof inner === 'string' ? { name: inner } : { name: '', inner });
      }
    } while (lexer.accept(','));
    if (!lexer.accept(')')) lexer.expected('"," or ")"');
  }
  lexer.expect(';');
  return hasParameters;
}

/** As in `bus.master port`. */
const isModport = (lexer: Lexer): boolean => lexer.isName && lexer.touches('.');
