/** A text macro of IEEE 1800, section 22.5. */
export interface Macro {
  readonly body: string;
  /** Absent for a macro that is used without brackets. */
  readonly formals?: readonly { readonly name: string; readonly fallback?: string }[];
}

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const COMMENT = String.raw`\/\/.*|\/\*[\s\S]*?\*\/`;
const IN_DEFINITION = new RegExp(String.raw`\\[ \t]*\n|\x60\\?\x60?"|${STRING}|${COMMENT}|\n|$`, 'g');
const IN_ARGUMENTS = new RegExp(String.raw`${STRING}|${COMMENT}|\\\S+\s?|[()[\]{},]`, 'g');
const IN_BODY = new RegExp(String.raw`\x60\x60|\x60\\\x60"|\x60"|${STRING}|\\\S+|\x60?[\w$]+`, 'g');

/** The text of a definition from `start` to the first line end that no backslash continues, without its comments. */
export function definitionAt(text: string, start: number): { text: string; end: number } {
  let [kept, from] = ['', start];
  IN_DEFINITION.lastIndex = start;
  for (;;) {
    const { 0: mark, index } = IN_DEFINITION.exec(text) as RegExpExecArray;
    kept += text.slice(from, index);
    if (mark === '\n' || mark === '') return { text: kept, end: index };
    if (mark.startsWith('//') && /\\\s*$/.test(mark) && IN_DEFINITION.lastIndex < text.length) {
      IN_DEFINITION.lastIndex++;
      kept += '\n';
    } else kept += mark[0] === '\\' ? '\n' : mark[0] === '/' ? ' ' : mark;
    from = IN_DEFINITION.lastIndex;
  }
}

/** The items of the bracketed list that opens at `start`, or `undefined` if it never closes. */
export function listAt(text: string, start: number): { items: string[]; end: number } | undefined {
  const items: string[] = [];
  let [item, from, depth] = ['', start + 1, 1];
  IN_ARGUMENTS.lastIndex = from;
  for (let found = IN_ARGUMENTS.exec(text); found; found = IN_ARGUMENTS.exec(text)) {
    const [mark] = found;
    item += text.slice(from, found.index);
    from = IN_ARGUMENTS.lastIndex;
    if ('([{'.includes(mark)) depth++;
    else if (')]}'.includes(mark)) depth--;
    if (depth === 0 || (depth === 1 && mark === ',')) {
      items.push(trimmed(item));
      item = '';
    } else item += mark[0] === '/' ? ' ' : mark;
    if (depth === 0) return { items, end: from };
  }
  return undefined;
}

/** An escaped name ends at a space, so that one stays. */
const trimmed = (text: string): string => text.trim().replace(/\\\S+$/, '$& ');

/** The macro that the text after its name defines, or `undefined` if its formal arguments are malformed. */
export function macroOf(definition: string): Macro | undefined {
  if (!definition.startsWith('(')) return { body: trimmed(definition) };
  const list = listAt(definition, 0);
  if (!list) return undefined;
  const formals = [];
  for (const item of `${list.items}` === '' ? [] : list.items) {
    const [, name, fallback] = /^([\w$]+)\s*(?:=\s*([\s\S]*))?$/.exec(item) ?? [];
    if (name === undefined) return undefined;
    formals.push({ name, fallback });
  }
  return { body: trimmed(definition.slice(list.end)), formals };
}

/** The body with `actuals` put in, or `undefined` if there are too many of them or too few. */
export function bodyWith({ body, formals = [] }: Macro, actuals: readonly string[]): string | undefined {
  if (actuals.length > formals.length && `${actuals}` !== '') return undefined;
  const meanings = new Map([
    ['``', ''],
    ['`"', '"'],
    ['`\\`"', '\\"'],
  ]);
  for (const [i, { name, fallback }] of formals.entries()) {
    const actual = actuals[i] || (fallback ?? actuals[i]);
    if (actual === undefined) return undefined;
    meanings.set(name, actual);
  }
  return body.replace(IN_BODY, (piece) => {
    const called = piece[0] === '`' ? meanings.get(piece.slice(1)) : undefined;
    return meanings.get(piece) ?? (called === undefined ? piece : `\`${called}`);
  });
}
