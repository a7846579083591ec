import type { XmlElement } from '@rgrove/parse-xml';

export type Style = Readonly<Record<string, string | undefined>>;

interface Rule {
  /** From the outermost ancestor to the element itself. Each is a tag, which may be empty, and then classes. */
  readonly selector: readonly (readonly string[])[];
  readonly weight: number;
  readonly style: Style;
}

/** The rules of a figure's style sheet, weakest first. Only tags, classes and descent are understood. */
export function rulesOf(sheet: string): Rule[] {
  const rules = [...sheet.matchAll(/([^{}]+)\{([^{}]*)\}/g)].flatMap(([, selectors, body]) => {
    const style = Object.fromEntries(body.split(';').map((entry) => entry.split(':').map((half) => half.trim())));
    const plain = selectors.split(',').filter((selector) => /^[\w\s.-]+$/.test(selector));
    return plain.map((text) => {
      const selector = text
        .trim()
        .split(/\s+/)
        .map((step) => step.split('.'));
      return {
        selector,
        weight: selector.reduce((sum, [tag, ...classes]) => sum + (tag ? 1 : 0) + 100 * classes.length, 0),
        style,
      };
    });
  });
  return rules.sort((a, b) => a.weight - b.weight);
}

function fits({ name, attributes }: XmlElement, [tag, ...classes]: readonly string[]): boolean {
  const own = attributes.class?.split(' ') ?? [];
  return (tag === '' || tag === name) && classes.every((each) => own.includes(each));
}

function matches(path: readonly XmlElement[], { selector }: Rule): boolean {
  if (!fits(path[path.length - 1], selector[selector.length - 1])) return false;
  let step = 0;
  for (const ancestor of path.slice(0, -1)) if (step < selector.length - 1 && fits(ancestor, selector[step])) step++;
  return step === selector.length - 1;
}

/** The style of the last element of `path`: what it inherits, then its attributes, then the rules that match it. */
export function styleOf(path: readonly XmlElement[], inherited: Style, rules: readonly Rule[]): Style {
  const { attributes } = path[path.length - 1];
  const own = Object.assign({}, attributes, ...rules.filter((rule) => matches(path, rule)).map(({ style }) => style));
  return { ...inherited, ...own, opacity: `${Number(inherited.opacity ?? 1) * Number(own.opacity ?? 1)}` };
}
