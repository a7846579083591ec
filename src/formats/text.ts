/** Spaces beyond ASCII, seen or unseen, that come with text pasted from slides and web pages. */
export function isWideSpace(code: number): boolean {
  if (code >= 0x2000 && code <= 0x200d) return true;
  return code === 0xa0 || code === 0x202f || code === 0x205f || code === 0x2060 || code === 0x3000 || code === 0xfeff;
}

/** The line of `text` that holds position `at`, or the part of a long one that is near it. */
export function lineAround(text: string, at: number): string {
  const before = /[^\r\n]*$/.exec(text.slice(Math.max(0, at - 200), at))?.[0] ?? '';
  return (before + text.slice(at, at + 200).split(/[\r\n]/)[0]).trim();
}

/** `circuits/c17.bench.gz` gives `c17`. */
export function stemOf(path: string): string {
  return path.replace(/^.*[\\/]/, '').replace(/(?<=.)(\.[a-z]\w*?)?(\.txt)?(\.gz)?$/i, '');
}

/** `text` with line feeds for line ends, and plain spaces for wide ones, so that no reader needs to know the others. */
export function plainText(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: control-Z ends a file written under DOS
  return text.replace(/\r\r?\n?|[\x1a\u00a0\u2000-\u200d\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]/g, (found) => {
    if (found === '\r\r') return '\n\n';
    return /[\r\u2028\u2029]/.test(found) ? '\n' : /[\u200b-\u200d\u2060\ufeff]/.test(found) ? '' : ' ';
  });
}

/** Whether a pin or port is a supply, by the names that libraries and layout tools use. */
export const isPowerName = (name: string): boolean =>
  /^(V(DD|SS|CC)\w*|D?GND!?|V(PWR|GND|PB|NB|NW|PW|BB|BP|BN)(IN)?|KAPWR|LOWLVPWR)$/i.test(name);

/** Names for a format that cannot hold some characters: `spell` replaces them, and `fresh` makes up an unused name. */
export function distinctNames(
  names: readonly string[],
  forbidden: RegExp,
): Record<'spell' | 'fresh', (name: string) => string> {
  const taken = new Set(names);
  const tried = new Map<string, number>();
  const fresh = (wanted: string): string => {
    const base = wanted.replace(forbidden, '_');
    let name = base;
    for (let suffix = tried.get(base) ?? 2; taken.has(name); suffix++) {
      name = `${base}_${suffix}`;
      tried.set(base, suffix);
    }
    taken.add(name);
    return name;
  };
  const changed = new Map(names.filter((name) => name.search(forbidden) >= 0).map((name) => [name, fresh(name)]));
  return { spell: (name) => changed.get(name) ?? name, fresh };
}
