import { InputError, quoted } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { SourceFile } from '../source.ts';

/** Directives that change no function. The first kind takes the rest of its line. */
const WITH_LINE =
  /^(timescale|default_nettype|line|pragma|unconnected_drive|begin_keywords|uselib|default_decay_time|default_trireg_strength)$/;
const ALONE =
  /^((end)?celldefine|resetall|nounconnected_drive|end_keywords|delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults|(no)?accelerate|(auto|no)?expand_vectornets|(no)?remove_\w+names)$/;

const MOST_EXPANSIONS = 50_000_000;

/** Carries out compiler directives, keeping every line where it was. Macros last from one file to the next. */
export class Preprocessor {
  /** The files that an `include` names, with the place of the directive. */
  readonly includes: { name: string; file: string; line: number }[] = [];
  private readonly macros = new Map([['SYNTHESIS', '1']]);
  private expanded = 0;

  run({ name, text }: SourceFile): string {
    if (!text.includes('`')) return text;
    const pieces: string[] = [];
    /** For each open `ifdef`: whether its text is read, and whether one of its branches has been. */
    const open: { on: boolean; taken: boolean; at: number }[] = [];
    const marks = /\/\/.*|\/\*|"(?:[^"\\\n]|\\.)*"|\\\S+|`(\w+)/g;
    let [from, off] = [0, 0];
    const lineAt = (at: number): number => text.slice(0, at).split('\n').length;
    const lineEnds = (start: number, end: number): string => text.slice(start, end).replace(/[^\n]+/g, '');
    const take = (pattern: RegExp): string => {
      pattern.lastIndex = marks.lastIndex;
      const match = pattern.exec(text);
      if (match) marks.lastIndex = pattern.lastIndex;
      return match?.[1] ?? '';
    };
    for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
      const { 1: word, index } = mark;
      if (mark[0] === '/*') marks.lastIndex = text.indexOf('*/', marks.lastIndex) + 1 || text.length;
      if (word === undefined) continue;
      const fail = (reason: string): never => {
        throw new InputError(reason, name, lineAt(index));
      };
      pieces.push(off ? lineEnds(from, index) : text.slice(from, index));
      if (/^(ifn?def|elsif|else|endif)$/.test(word)) {
        const holds = /^(else|endif)$/.test(word) || this.macros.has(take(/\s*(\w+)/y)) !== (word === 'ifndef');
        const before = word.startsWith('if')
          ? undefined
          : (open.pop() ?? fail(`There is no \`ifdef for this \`${word}.`));
        if (before && !before.on) off--;
        const on = holds && !before?.taken;
        if (word !== 'endif') open.push({ on, taken: holds || before?.taken === true, at: index });
        if (word !== 'endif' && !on) off++;
      } else if (word === 'define') {
        const [macro, body] = [take(/[ \t]*(\w+)/y), take(/((?:\\\n|[^\n])*)/y)];
        // The use of a macro with arguments is left in the text, for Yosys.
        if (!off) this.macros.set(macro, body.startsWith('(') ? '`' : body.replace(/\/\/.*|\\\n/g, ' '));
      } else if (word === 'undef') {
        const macro = take(/\s*(\w+)/y);
        if (!off) this.macros.delete(macro);
      } else if (word === 'include') {
        const included = take(/\s*["<]([^">\n]*)[">]/y);
        if (!off && this.includes.length < 100) this.includes.push({ name: included, file: name, line: lineAt(index) });
      } else if (WITH_LINE.test(word)) take(/((?:(?!\/[/*]).)*)/y);
      else if (!off && !ALONE.test(word)) pieces.push(this.expansion(word, fail, 0));
      pieces.push(lineEnds(index, marks.lastIndex));
      from = marks.lastIndex;
    }
    if (open.length > 0) throw new InputError('This `ifdef has no `endif.', name, lineAt(open[0].at));
    pieces.push(text.slice(from));
    return pieces.join('');
  }

  private expansion(macro: string, fail: (reason: string) => never, depth: number): string {
    const body = this.macros.get(macro);
    if (body === undefined) {
      const hint =
        this.includes.length > 0
          ? ` Give ${quoted(this.includes[0].name)} as a library, with --liberty or by dropping it on the page.`
          : '';
      return fail(`The macro or directive ${quoted(`\`${macro}`)} is not defined.${hint}`);
    }
    this.expanded += body.length + 100 * depth;
    if (depth > LIMITS.nesting / 10 || this.expanded > MOST_EXPANSIONS)
      fail(pastLimit('Macros expand to more', MOST_EXPANSIONS, 'characters'));
    return body.replace(/`(\w+)/g, (_, inner: string) => this.expansion(inner, fail, depth + 1));
  }
}
