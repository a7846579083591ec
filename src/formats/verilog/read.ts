import { InputError, type Problem, quoted } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { CellLibrary } from '../cells/library.ts';
import { formatOf } from '../detect.ts';
import { chooseTop, type Outline } from '../hierarchy.ts';
import type { CircuitSource, SourceFile } from '../source.ts';
import { plainText } from '../text.ts';
import { elaborate } from './elaborate.ts';
import { parseVerilog } from './parser.ts';
import { Preprocessor } from './preprocess.ts';
import { type Module, NeedsSynthesis } from './syntax.ts';

const baseName = (path: string): string => path.replace(/^.*[\\/]/, '');

/** Reads a structural netlist itself, and has Yosys synthesise anything more. */
export async function readVerilog(source: CircuitSource): Promise<Netlist> {
  const library = new CellLibrary(source);
  const others = (source.libraries ?? []).filter((file) => formatOf(file) === 'verilog');
  const files: SourceFile[] = [...others.map(({ name, text }) => ({ name, text: plainText(text) })), source];
  const warnings: Problem[] = [];
  const preprocessor = new Preprocessor();
  const parsed = files.map((file) => parseVerilog({ name: file.name, text: preprocessor.run(file) }, warnings));
  for (const { name, file, line } of preprocessor.includes)
    if (!files.some((given) => baseName(given.name) === baseName(name)))
      warnings.push({
        reason: `The included file ${quoted(name)} is not read. Give it as a library, with --liberty or by dropping it on the page.`,
        file,
        line,
      });

  const own = parsed[parsed.length - 1].modules;
  const modules = new Map<string, Module>();
  for (const module of parsed.flatMap((file) => file.modules)) {
    const before = modules.get(module.name);
    const isEmpty = module.items.length === 0 && !module.needsSynthesis && module.table === undefined;
    if (
      before?.file === module.file &&
      before.items.length > 0 &&
      !isEmpty &&
      JSON.stringify([before.ports, before.items.length]) !== JSON.stringify([module.ports, module.items.length])
    )
      throw new InputError(
        `Module ${quoted(module.name)} is defined on line ${before.line} too.`,
        module.file,
        module.line,
      );
    // A known cell keeps its identity, and a stub or a library's timing model of it adds nothing.
    const isCell = (isEmpty || module.file !== source.name) && library.defines(module.name);
    if (!isCell && !(isEmpty && before)) modules.set(module.name, module);
  }
  const outlines = new Map([...modules].map(([name, module]) => [name, outlineOf(module)]));
  const candidates = [
    ...new Set(own.filter((module) => module.table === undefined).map(({ name }) => outlines.get(name))),
  ].filter((one) => one !== undefined);
  const hierarchy = chooseTop(source, outlines, candidates);

  let netlist: Netlist | undefined;
  try {
    if (
      !parsed.some((file) => file.needsSynthesis) &&
      !hierarchy.used.some((name) => modules.get(name)?.needsSynthesis)
    )
      netlist = elaborate(modules.get(hierarchy.top) as Module, modules, library);
  } catch (error) {
    if (!(error instanceof NeedsSynthesis)) throw error;
  }
  netlist ??= await (await import('../yosys/synthesis.ts')).readRtl({ ...source, top: hierarchy.top }, files);
  return { ...netlist, tops: hierarchy.tops, warnings: [...warnings, ...hierarchy.warnings, ...netlist.warnings] };
}

function outlineOf({ name, line, uses, items, ports, signals, needsSynthesis }: Module): Outline {
  // Behavioural code may mention its own name, and may recur under a parameter.
  const others = needsSynthesis ? new Map([...uses].filter(([type]) => type !== name)) : uses;
  const isEmpty = items.length === 0 && !needsSynthesis;
  const hasPorts =
    ports.length > 0 ||
    uses.has('input') ||
    uses.has('output') ||
    [...signals.values()].some(({ direction }) => direction);
  return {
    name,
    line,
    uses: others,
    size: needsSynthesis ? uses.size : items.length,
    rank: hasPorts && !isEmpty ? 1 : 0,
  };
}
