import type { SourceFile } from './source.ts';
import { plainText } from './text.ts';

export type Format =
  | 'bench'
  | 'isc'
  | 'verilog'
  | 'yosys-json'
  | 'blif'
  | 'pla'
  | 'aiger'
  | 'liberty'
  | 'stil'
  | 'vcd'
  | 'digital'
  | 'logisim'
  | 'patterns';

const BY_SUFFIX: readonly [RegExp, Format][] = [
  [/^bench$/, 'bench'],
  [/^isc$/, 'isc'],
  [/^(s?vh?|vg|vm|gv|vqm|verilog)$/, 'verilog'],
  [/^json$/, 'yosys-json'],
  [/^e?blif$/, 'blif'],
  [/^pla$/, 'pla'],
  [/^a[ai]g$/, 'aiger'],
  [/^lib(erty)?$/, 'liberty'],
  [/^dig$/, 'digital'],
  [/^circ$/, 'logisim'],
  [/^stil$/, 'stil'],
  [/^vcd$/, 'vcd'],
  [/^(pat|vec|test|csv|tsv)$/, 'patterns'],
];

/** Tried in order, on the start of the text without its comments. */
const BY_CONTENT: readonly [RegExp, Format][] = [
  [/^a[ai]g\s+\d+\s+\d/i, 'aiger'],
  [/^\$(date|version|timescale|comment|scope|var|enddefinitions)\s/, 'vcd'],
  [/^(<\?xml[^>]*>\s*)?<circuit>/, 'digital'],
  [/^(<\?xml[^>]*>\s*)?<project\s[^>]*source=/, 'logisim'],
  [/^\{/, 'yosys-json'],
  [/^STIL\s+\d/, 'stil'],
  [/^(library|cell)\s*\([^()]*\)\s*\{/, 'liberty'],
  [/^(INPUT|OUTPUT)\s*\(|^[^\s=`]+ *= *\w+ *(0x\w+ *)?\(/i, 'bench'],
  [/^(`\w|\(\*|(macro)?module\s|primitive\s|package\s|interface\s|typedef\s|import\s|timeunit\s)/, 'verilog'],
  [/^\.(model|inputs|outputs|names|latch|subckt|gate|search)\b/i, 'blif'],
  [/^\.(i|o|mv|type|ilb|ob|p)\s/i, 'pla'],
  [/^\d+\s+\S+\s+inpt\s/i, 'isc'],
  [/^(inputs|outputs|init)\s|^[01xX][01xX \t]*(\||[-=]>)|^ *(test\s+)?\d+\s*:|^"?[01xX][01xX \t,;"]*$/im, 'patterns'],
];

/** The start of the text, from the first thing that is no comment in any format. */
function head(text: string): string {
  const comment = /\s+|(?:#|\*|\/\/)[^\r\n]*|\/\*[\s\S]*?\*\/|[\u200b-\u200d]/y;
  let at = 0;
  while (comment.test(text)) at = comment.lastIndex;
  return plainText(text.slice(at, at + 4096));
}

export function formatByContent(text: string): Format | undefined {
  const start = head(text);
  return BY_CONTENT.find(([pattern]) => pattern.test(start))?.[1];
}

/** What a file holds, by its content where that tells, and else by its name. */
export function formatOf({ name, text }: SourceFile): Format {
  const suffix = /\.(\w+?)(\.txt)?(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
  const byName = BY_SUFFIX.find(([pattern]) => pattern.test(suffix))?.[1];
  const byContent = formatByContent(text);
  // Rows of bits are weak evidence, for a PLA with a damaged header has them too.
  return (byContent === 'patterns' ? byName : byContent) ?? byName ?? byContent ?? 'bench';
}

export const isVerilog = (file: SourceFile): boolean => formatOf(file) === 'verilog';

export const isDrawing = (file: SourceFile): boolean => ['digital', 'logisim'].includes(formatOf(file));

/** Whether most of a file's first lines are rows of values. One such line, which `formatOf` takes, may be chance. */
export function hasRows(text: string): boolean {
  const lines = head(text).match(/^ *[^\s#*].*/gm) ?? [];
  const rows = lines.filter((line) =>
    /^(inputs|init)\s|^ *(test\s+)?\d+\s*:\s*[01xX]|^"?[01xX][01xX \t,;"]*$/i.test(line),
  );
  return 2 * rows.length >= lines.length;
}

/** Whether a file is to be opened, added to the circuit's libraries, or read as tests. */
export function kindOf(file: SourceFile): 'circuit' | 'library' | 'patterns' {
  const format = formatOf(file);
  if (format === 'liberty') return 'library';
  return format === 'stil' || format === 'vcd' || format === 'patterns' ? 'patterns' : 'circuit';
}
