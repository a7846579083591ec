/**
 * Verilog, and the SystemVerilog that describes hardware, from text to netlist: project/ preprocesses the files, syntax/
 * parses them, and elaborate/ builds the circuit with the help of expressions/. This file chooses the top module, and
 * puts true files and lines on all that is reported.
 */
import { InputError, type Problem, quoted, suggestion } from '../../base/errors.ts';
import { listed } from '../../base/wording.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import { type Netlist, type Origins, Role } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import type { Twin } from '../../circuit/twin.ts';
import { withCauses } from '../../elaborate/causes.ts';
import { Design } from '../../elaborate/design.ts';
import { orderStorage } from '../../elaborate/storage-order.ts';
import type { Emitter } from '../../elaborate/words/emitter.ts';
import { CellLibrary } from '../cells/library.ts';
import type { VerilogModules } from '../cells/models.ts';
import { finishDesign, type Port } from '../cells/ports.ts';
import { chooseTop, type Hierarchy, type Outline } from '../hierarchy.ts';
import type { CircuitSource } from '../source.ts';
import { Elaborator, isStub, type Project, parametersOf } from './elaborate/elaborator.ts';
import { observeTwin } from './elaborate/twin.ts';
import { unresetWarning } from './elaborate/unreset.ts';
import { findAttachment } from './project/paths.ts';
import { preprocessProject } from './project/project.ts';
import { type Directives, Lexer } from './syntax/lexer.ts';
import { parseVerilog } from './syntax/parser.ts';
import { Places } from './syntax/places.ts';
import { isRtl } from './syntax/style.ts';
import { parseTerm } from './syntax/terms.ts';
import { type Module, noNames, type Term } from './syntax/tree.ts';

export function readVerilog(source: CircuitSource): Netlist {
  return readDesign(source, new Design(source.name));
}

/** The same text as a simulator runs it. */
export function readTwin(source: CircuitSource): Twin {
  let complete: ((netlist: Netlist) => Twin) | undefined;
  const netlist = readDesign(source, new Design(source.name, { declared: [] }), (emitter, places) => {
    complete = observeTwin(emitter, places);
  });
  return complete?.(netlist) as Twin;
}

function readDesign(
  source: CircuitSource,
  design: Design,
  observe?: (emitter: Emitter, places: Places) => void,
): Netlist {
  design.sparse = source.sparse;
  const library = new CellLibrary(source);
  return elaborating(source, design, library, (elaborator, { modules, places }, own) => {
    const outlines = new Map([...modules].map(([name, module]) => [name, outlineOf(module)]));
    const candidates = own
      .filter(({ kind }) => kind === 'module' || kind === 'program')
      .flatMap(({ name }) => outlines.get(name) ?? []);
    const hierarchy = chooseTop(source, outlines, [...new Set(candidates)]);
    const top = modules.get(hierarchy.top) as Module;
    design.warnings.push(...hierarchy.warnings);
    const passedOver = skipped(own, hierarchy, places);
    const ports = elaborator.top(top, parametersFor(source, top));
    const hasRtl = hierarchy.used.some((name) => isRtl(modules.get(name) ?? top));
    observe?.(elaborator.emitter, places);
    elaborator.finish();
    if (hasRtl) orderAsWritten(design, ports, own, places, elaborator.scopeLines);
    design.declaredClocks = declaredClocks(top);
    const netlist = finishDesign(design, ports, library, top.name, source.clocks);
    const rtl = hasRtl || elaborator.emitter.gates.isRtl ? { rtl: source } : {};
    const unreset = design.twin ? undefined : unresetWarning(netlist, elaborator.tests, design.names);
    const warnings = [...passedOver, ...netlist.warnings, ...(unreset ? [{ ...unreset, file: source.name }] : [])];
    const assertions = elaborator.assertions.map(({ kind, line, nets, when }) => ({
      kind,
      ...places.locate(line),
      nets: nets.map((net) => design.names[net]),
      when: when.map(([net, value]) => ({ name: design.names[net], value })),
    }));
    return { ...netlist, ...rtl, ...(assertions.length > 0 && { assertions }), tops: hierarchy.tops, warnings };
  });
}

/** What `(* xlens_clocks = "a b" *)` says before the top module. A name has its odd characters as in a URL. */
function declaredClocks({ attributes }: Module): Design['declaredClocks'] {
  const [clocks, columns] = ['clocks', 'columns'].map((key) =>
    new RegExp(`\\bxlens_${key}\\s*=\\s*"([^"]*)"`)
      .exec(attributes)?.[1]
      .split(' ')
      .filter(Boolean)
      .map((name) => name.replace(/%[2-7][\dA-F]/g, decodeURIComponent)),
  );
  return clocks && { clocks, columns };
}

/** The main file comes before the design's other files. What a library's module stores is listed at its instance. */
function orderAsWritten(
  design: Design,
  ports: readonly Port[],
  own: readonly Module[],
  places: Places,
  scopeLines: ReadonlyMap<number, number>,
): void {
  const files = new Set(own.map(({ line }) => places.locate(line).file));
  const outputs = new Set(ports.flatMap(({ direction, nets }) => (direction === 'input' ? [] : nets)));
  orderStorage(design, outputs, ({ line, scope }) => {
    if (line >= 0) return line;
    return files.has(places.locate(line).file) ? 2 ** 32 - line : (scopeLines.get(scope) ?? 0);
  });
}

/** Lets `build` enter instances of the modules in a source's Verilog libraries into the design of another format. */
export function withVerilogModules(
  source: CircuitSource,
  design: Design,
  library: CellLibrary,
  build: (modules: VerilogModules) => Netlist,
): Netlist {
  return elaborating({ ...source, text: '' }, design, library, (elaborator, { modules }) =>
    build({
      portsOf: (type) => modules.get(type)?.ports.map(({ name }) => name),
      endsAtZero(type, port) {
        const declared = modules.get(type)?.declarations.get(port);
        const right = declared?.kind === 'signal' ? declared.type.packed[0]?.right : undefined;
        return typeof right === 'object' && right.kind === 'number' && right.value === 0;
      },
      instantiate(type, name, pins, parameters) {
        const terms = new Map(
          [...parameters].map(([key, text]) => [key, parameterTerm(key, text, source.name, design.line)]),
        );
        elaborator.instantiate(type, name, pins, terms);
      },
      finish: () => elaborator.finish(),
    }),
  );
}

/** Parses the source's Verilog for `build`, and then puts true files and lines on its result or its error. */
function elaborating(
  source: CircuitSource,
  design: Design,
  library: CellLibrary,
  build: (elaborator: Elaborator, project: Project, own: readonly Module[]) => Netlist,
): Netlist {
  const places = new Places(source.name);
  try {
    const warnings: Problem[] = [];
    const { project, own } = parseProject(source, library, places, warnings);
    const elaborator = new Elaborator(design, project, library);
    const netlist = withCauses(build(elaborator, project, own), elaborator.emitter.causes, source.name, (line) =>
      places.locate(line),
    );
    const origins = originsOf(netlist, own, places);
    // Lines are those of the main file. What comes from another stays at its instance.
    const { lines, scopeOf, scopes } = netlist;
    for (let node = 0; node < lines.length; node++) {
      if (lines[node] >= 0) continue;
      const { kind, parent } = scopes[scopeOf[node]];
      lines[node] = elaborator.scopeLines.get(kind === 'operator' ? parent : scopeOf[node]) ?? 0;
    }
    return {
      ...netlist,
      ...(origins && { origins }),
      warnings: [...warnings, ...netlist.warnings].map((one) => places.resolve(one)),
    };
  } catch (error) {
    // The limits on nesting hold one at a time, but their sum can still exhaust the stack.
    if (
      error instanceof Error &&
      /call stack|too much recursion/i.test(error.message) &&
      !(error instanceof InputError)
    )
      throw places.error(
        pastLimit('Modules, blocks and expressions together are nested deeper', LIMITS.nesting, 'levels'),
        design.line || 1,
      );
    if (!(error instanceof InputError)) throw error;
    const { reason, file, line, ...more } = places.resolve(error.problem);
    throw new InputError(reason, file, line, more);
  }
}

/** Nothing for a design of one file. A place inside a library's cell says less than that of its instance, and is left out. */
function originsOf({ lines, role, op }: Netlist, own: readonly Module[], places: Places): Origins | undefined {
  const { mainFile } = places;
  const files = new Set(own.map(({ line }) => places.locate(line).file));
  files.delete(mainFile);
  if (files.size === 0) return undefined;
  const others = new Map<number, { file: string; line: number }>();
  for (let node = 0; node < lines.length; node++) {
    if (lines[node] >= 0 || (role[node] !== Role.Net && op[node] !== Op.State)) continue;
    const place = places.locate(lines[node]);
    if (files.has(place.file)) others.set(node, place);
  }
  return { others };
}

/** `own` are the modules of the design's files, as opposed to those of libraries. */
function parseProject(
  source: CircuitSource,
  library: CellLibrary,
  places: Places,
  warnings: Problem[],
): { project: Project; own: Module[] } {
  const shared = noNames();
  const directives: Directives = { netType: 'wire' };
  const modules = new Map<string, Module>();
  const own: Module[] = [];
  let characters = 0;
  for (const { isLibrary, ...file } of preprocessProject(source, warnings)) {
    characters += file.text.length;
    for (const module of parseVerilog(new Lexer(file, places, directives), shared)) {
      const before = modules.get(module.name);
      const isEmpty = isStub(module);
      const [first, second] = [before?.line ?? 0, module.line].map((line) => places.locate(line));
      const shapeOf = ({ ports, items }: Module): string =>
        JSON.stringify([ports.map(({ name }) => name), items.length]);
      if (before && first.file === second.file && !isStub(before) && !isEmpty && shapeOf(before) !== shapeOf(module))
        throw places.error(`Module ${quoted(module.name)} is defined on line ${first.line} too.`, module.line, {
          note: { reason: 'Also defined here.', line: before.line },
        });
      if (library.overrides(module.name, { isEmpty, isLibrary }) || (isEmpty && before)) continue;
      modules.set(module.name, module);
      if (!isLibrary) own.push(module);
    }
  }
  const findFile: Project['findFile'] = (path, line) => findAttachment(source, path, places.locate(line).file);
  return { project: { modules, shared, places, characters, findFile }, own };
}

const hasPorts = ({ ports, declarations }: Module): boolean =>
  ports.length > 0 || [...declarations.values()].some((one) => one.kind === 'signal' && one.direction);

/** It has no ports, or it makes time pass by delays of its own. */
function isTestbench(module: Module): boolean {
  if (isStub(module) || module.kind === 'package' || module.kind === 'interface') return false;
  const runsOnDelays = module.items.some(
    (item) => item.kind === 'always' && item.body.kind === 'timed' && !item.body.events,
  );
  return !hasPorts(module) || module.kind === 'program' || (runsOnDelays && module.uses.size > 0);
}

function outlineOf(module: Module): Outline {
  const { name, line, items } = module;
  // Under a generate condition, a module may contain itself.
  const uses = module.uses.get(name) === 0 ? new Map([...module.uses].filter(([type]) => type !== name)) : module.uses;
  // A module that cannot be read stays as likely a top as it would have been, so that its error is reported.
  if (module.error)
    return {
      name,
      line,
      uses: new Map([...uses.keys()].map((type) => [type, 1])),
      size: module.statements ?? 0,
      rank: isTestbench(module) ? 0 : 1,
    };
  return { name, line, uses, size: items.length, rank: isStub(module) || isTestbench(module) ? 0 : 1 };
}

/** Says which testbenches, stubs and unreadable modules in the design's own files were passed over. */
function skipped(own: readonly Module[], { used }: Hierarchy, places: Places): Problem[] {
  const isUsed = new Set(used);
  const unused = own.filter(({ name, kind }) => !isUsed.has(name) && kind !== 'package');
  const about = (modules: readonly Module[], one: string, several: string): Problem[] => {
    const names = listed(modules.map(({ name }) => quoted(name)));
    return modules.slice(0, 1).map(({ line }) => ({
      reason: `Skipped ${modules.length > 1 ? several : one} ${names}.`,
      ...places.locate(line),
    }));
  };
  const unreadable = unused.filter((module) => module.error && !isTestbench(module));
  return [
    ...about(unused.filter(isTestbench), 'the testbench', 'the testbenches'),
    ...about(unused.filter(isStub), 'the unused stub', 'the unused stubs'),
    ...unreadable.slice(0, 10).map(({ name, error }) => ({
      ...error?.problem,
      reason: `Skipped module ${quoted(name)}, which the design does not use and which cannot be read: ${error?.problem.reason}`,
    })),
  ];
}

function parametersFor({ name: file, parameters = {} }: CircuitSource, top: Module): Map<string, Term> {
  const known = parametersOf(top);
  const entries = Object.entries(parameters).map(([written, text]) => {
    const name = written.startsWith(`${top.name}.`) ? written.slice(top.name.length + 1) : written;
    if (!known.includes(name) && !top.error)
      throw new InputError(
        `Module ${quoted(top.name)} has no parameter ${quoted(name)} that can be set.${suggestion(name, known)}`,
        file,
      );
    const term = parameterTerm(name, text, file);
    if (typeof term === 'string')
      throw new InputError(
        `The value ${quoted(text)} for parameter ${quoted(name)} is no Verilog constant. A string needs its quotes, as in -P '${name}="${text}"'.`,
        file,
      );
    return [name, term] as const;
  });
  return new Map(entries);
}

function parameterTerm(name: string, text: string, file: string, line?: number): Term {
  try {
    const lexer = new Lexer({ name: file, text }, new Places(file));
    const term = parseTerm(lexer);
    return lexer.atEnd() ? term : lexer.expected('its end');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `The value ${quoted(text)} for parameter ${quoted(name)} is no Verilog constant. ${error.problem.reason}`,
      file,
      line,
    );
  }
}
