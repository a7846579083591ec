import type { SourceFile } from './source.ts';
import { FORMATS, type Format, type FormatRow, formatWhere } from './table.ts';
import { plainText } from './text.ts';

/** The start of the text, from the first thing that is no comment in any format. */
function head(text: string): string {
  const comment = /\s+|(?:#|\*|\/\/)[^\r\n]*|\/\*[\s\S]*?\*\/|[\u200b-\u200d]/y;
  let at = 0;
  while (comment.test(text)) at = comment.lastIndex;
  return plainText(text.slice(at, at + 4096));
}

export function formatByContent(text: string): Format | undefined {
  const start = head(text);
  return formatWhere((row) => row.signature?.test(start)) ?? formatWhere((row) => row.start?.test(start));
}

/** What a file holds, by its content where that tells, and else by its name. */
export function formatOf({ name, text }: SourceFile): Format {
  const suffix = /\.(\w+?)(\.txt)?(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
  const byName = formatWhere((row) => row.suffixes.includes(suffix) || row.looseSuffixes?.includes(suffix));
  const byContent = formatByContent(text);
  // Rows of bits are weak evidence, for a PLA with a damaged header has them too.
  return (byContent === 'patterns' ? byName : byContent) ?? byName ?? byContent ?? 'bench';
}

export const isVerilog = (file: SourceFile): boolean => formatOf(file) === 'verilog';

export const isDrawing = (file: SourceFile): boolean => FORMATS[formatOf(file)].isDrawing === true;

/** Whether most of a file's first lines are rows of values. One such line, which `formatOf` takes, may be chance. */
export function hasRows(text: string): boolean {
  const lines = head(text).match(/^ *[^\s#*].*/gm) ?? [];
  const rows = lines.filter((line) =>
    /^(inputs|init)\s|^ *(test\s+)?\d+\s*:\s*[01xX]|^"?[01xX][01xX \t,;"]*$/i.test(line),
  );
  return 2 * rows.length >= lines.length;
}

export const kindOf = (file: SourceFile): FormatRow['kind'] => FORMATS[formatOf(file)].kind;
