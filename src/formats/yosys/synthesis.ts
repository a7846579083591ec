import { InputError, type Problem, quoted } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { CircuitSource, SourceFile } from '../source.ts';
import { modelsOf } from '../with-models.ts';
import { JsonReader } from './json.ts';
import { synthesisScript, X_MAP } from './script.ts';

/** Warnings that say nothing about the circuit. */
const NOISE = /Replacing memory|tri-state logic|translate_off|synopsys|unique messages|is used but has no driver/i;

const MOST_WARNINGS = 10;

/** Synthesises Verilog or SystemVerilog. `files` ends with `source`. */
export async function readRtl(source: CircuitSource, files: readonly SourceFile[]): Promise<Netlist> {
  const inside = new Map(files.map((file, i) => [insideName(file.name, i, files), file]));
  const included = (name: string): boolean =>
    files.some(({ text }) => text.includes(`${name}"`) && text.includes('`include'));
  const names = [...inside.keys()].filter((name, i) => i === files.length - 1 || !included(name)).join(' ');
  try {
    return await synthesise(source, inside, `read_verilog -sv -defer -noblackbox ${names}`);
  } catch (error) {
    // Older Verilog may use SystemVerilog's keywords as names.
    if (!(error instanceof InputError && error.message.includes('syntax error'))) throw error;
    return synthesise(source, inside, `read_verilog -defer -noblackbox ${names}`).catch(() => Promise.reject(error));
  }
}

export function readWordLevelJson(source: CircuitSource): Promise<Netlist> {
  return synthesise(source, new Map([['in.json', source]]), 'read_json in.json');
}

/** A file's name inside Yosys: its own, so that `include` finds it, where that is safe in a script. */
function insideName(path: string, index: number, files: readonly SourceFile[]): string {
  const name = path.replace(/^.*[\\/]/, '');
  const isUnique = files.filter((file) => file.name.endsWith(name)).length === 1;
  return isUnique && /^\w[\w.-]*\.s?vh?$/.test(name) ? name : `file${index}.v`;
}

/** Yosys's front end enables `notif0` by a 1, so it gets a `bufif0` of the inverse in its place. */
function withoutNotif0({ name, text }: SourceFile): string {
  return text.replace(
    /\/\/.*|\/\*[\s\S]*?\*\/|"[^"\n]*"|(?<![\w$\\])notif0\b([^;]*)/g,
    (found, rest: string | undefined, at: number) => {
      if (rest === undefined) return found;
      const [, before, data, after] = /^([^,{]*,)([^,{]*)(,[^,{]*)$/.exec(rest) ?? [];
      if (before) return `bufif0${before} ~(${data} )${after}`;
      const reason = 'In RTL, give each notif0 a statement of its own, with three plain terminals.';
      throw new InputError(reason, name, text.slice(0, at).split('\n').length);
    },
  );
}

async function synthesise(
  source: CircuitSource,
  files: ReadonlyMap<string, SourceFile>,
  read: string,
): Promise<Netlist> {
  const top = source.top ?? '';
  if (/[\s;#"]/.test(top))
    throw new InputError(`Yosys cannot take ${quoted(top)} as the name of a top module.`, source.name, 1);
  const tree = Object.fromEntries(
    [...files].map(([name, file]) => [name, withoutNotif0(file).replace(/(`include\s*")[^"\n]*[\\/]/g, '$1')]),
  );
  const { json, log } = await runYosys(
    { ...tree, 'x.map': X_MAP, 'run.ys': [read, ...synthesisScript(top)].join('\n') },
    source.name,
  );
  const located = (line: string): Problem => {
    const [place = '', inside = '', number] = /([\w.-]+):(\d+)(?:\.\d+-\d+\.\d+)?:?/.exec(line) ?? [];
    const file = files.get(inside);
    const reason = (file && line.startsWith(place) ? line.slice(place.length) : line)
      .replace(/(ERROR|Warning): /, '')
      .replace(/`\\?([^']*)'/g, '"$1"');
    return {
      reason: `Yosys: ${reason.trim()}`,
      file: (file ?? source).name,
      line: (file && Number(number)) || undefined,
    };
  };
  const lines = log.split('\n');
  if (json === undefined) {
    const { reason, file, line } = located(
      lines.find((one) => one.includes('ERROR:')) ?? 'it stopped early, perhaps for lack of memory.',
    );
    throw new InputError(reason, file, line);
  }
  const own = `${[...files.keys()].at(-1)}:`;
  const lineOf = (_module: string, _cell: string, places: string): number =>
    Number.parseInt(
      places
        .split('|')
        .findLast((place) => place.startsWith(own))
        ?.slice(own.length) ?? '0',
      10,
    );
  const netlist = new JsonReader({ ...source, top: undefined }, json, lineOf).read(await modelsOf(source));
  const warnings = [...new Set(lines.filter((line) => line.includes('Warning:') && !NOISE.test(line)))].slice(
    0,
    MOST_WARNINGS,
  );
  return { ...netlist, warnings: [...warnings.map(located), ...netlist.warnings] };
}

async function runYosys(tree: Record<string, string>, file: string): Promise<{ json?: string; log: string }> {
  let log = '';
  const decoder = new TextDecoder();
  const collect = (bytes: Uint8Array | null): void => {
    if (bytes && log.length < 1 << 20) log += decoder.decode(bytes, { stream: true });
  };
  try {
    const yosys = await import('./yosys.ts');
    const result = await yosys.runYosys(['-q', 'run.ys'], tree, {
      stdout: collect,
      stderr: collect,
      decodeASCII: false,
    });
    return { json: decoder.decode(result?.['out.json'] as Uint8Array), log };
  } catch (error) {
    if (log !== '' || error instanceof WebAssembly.RuntimeError) return { log };
    throw new InputError(
      `This file needs Yosys, which could not be loaded (${(error as Error).message}). In the page, that takes a connection once.`,
      file,
    );
  }
}
