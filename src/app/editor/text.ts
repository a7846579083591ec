import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { verilog } from '@codemirror/legacy-modes/mode/verilog';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { formatOf } from '../../formats/detect.ts';
import type { SourceFile } from '../../formats/source.ts';
import { FORMATS } from '../../formats/table.ts';

const KEYWORD = /^(?:\.[a-z]\w*|(?:input|output)\b|[A-Z]\w*(?=\())/i;

/** The other netlist formats are enough alike for one small tokeniser to colour them all. */
const language = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^(?:#|\/\/).*/)) return 'comment';
    if (stream.match(KEYWORD)) return 'keyword';
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});

const LANGUAGES = { netlist: language, verilog: StreamLanguage.define(verilog) };

export const languageOf = (file: SourceFile): Extension => LANGUAGES[FORMATS[formatOf(file)].syntax ?? 'netlist'];

export const highlighting: Extension = [
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: 'var(--ink-soft)' },
      { tag: [tags.number, tags.string], color: 'var(--fex)' },
      { tag: tags.keyword, color: 'var(--accent)', fontWeight: '600' },
    ]),
  ),
];

/** One replacement that turns `before` into `after` and leaves what they share at both ends alone. */
export function smallestChange(before: string, after: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(before.length, after.length);
  let [from, tail] = [0, 0];
  while (from < shorter && before[from] === after[from]) from++;
  while (from + tail < shorter && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { from, to: before.length - tail, insert: after.slice(from, after.length - tail) };
}
