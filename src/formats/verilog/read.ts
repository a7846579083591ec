import { InputError, type Problem, quoted } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { CellLibrary } from '../cells/library.ts';
import { chooseTop, type Outline } from '../hierarchy.ts';
import type { CircuitSource } from '../source.ts';
import { elaborate } from './elaborate.ts';
import { parseVerilog } from './parser.ts';
import { preprocessProject } from './project/project.ts';
import { type Module, NeedsSynthesis } from './syntax.ts';

/** Reads a structural netlist itself, and has Yosys synthesise anything more. */
export async function readVerilog(source: CircuitSource): Promise<Netlist> {
  const library = new CellLibrary(source);
  const warnings: Problem[] = [];
  const files = preprocessProject(source, warnings).map((file) => ({
    ...file,
    text: file.text.replace(
      /\n`line .*\n|`(default_nettype|unconnected_drive)\s+\w+|`(resetall|nounconnected_drive)/g,
      ' ',
    ),
  }));
  const parsed = files.map((file) => parseVerilog(file, warnings));
  const own = parsed.flatMap(({ modules }, i) => (files[i].isLibrary ? [] : modules));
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
    const isCell = library.overrides(module.name, { isEmpty, isLibrary: !own.includes(module) });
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
      netlist = elaborate(modules.get(hierarchy.top) as Module, modules, library, source.clocks);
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
