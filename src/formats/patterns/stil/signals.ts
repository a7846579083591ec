import { InputError, quoted } from '../../../base/errors.ts';
import { LIMITS, pastLimit } from '../../../circuit/limits.ts';
import { type Statement, unquoted } from './parser.ts';

const MOST_STEPS = 200_000_000;

/** The characters that a vector or a call gives, by signal. */
export type Data = Map<string, string>;

/** The groups of signals, and the data that is assigned to them. It also bounds the work that a file can ask for. */
export class Signals {
  private readonly groups = new Map<string, string[]>();
  /** The signals and groups whose data is in a base, and not in waveform characters. */
  private readonly inBase = new Set<string>();
  private steps = 0;

  /** Takes in a statement of a `Signals` or `SignalGroups` block, and gives its signals. */
  declare({ words, body }: Statement): string[] {
    const name = unquoted(words[0]);
    if (body.some((attribute) => attribute.words[0] === 'Base')) this.inBase.add(name);
    if (words[1] !== '=') return this.named(words[0] ?? '');
    this.groups.set(name, this.named(words[2] ?? ''));
    return this.groups.get(name) as string[];
  }

  /** A signal, a range such as `a[0..3]`, a group, or sums and differences of those in single quotes. */
  named(text: string): string[] {
    let names: string[] = [];
    if (/-\s*\(/.test(text)) throw new InputError('Subtracting a bracket from a group is not supported.');
    const terms = text.replace(/^'|'$/g, '').matchAll(/(-\s*)?("[^"]*"(?:\[[\d.]+\])?|[^\s+"()-]+)/g);
    for (const [, minus, term] of terms) {
      const members = this.membersOf(unquoted(term));
      this.spend(members.length + (minus ? names.length : 0));
      const taken = minus ? new Set(members) : undefined;
      if (taken) names = names.filter((name) => !taken.has(name));
      else for (const member of members) names.push(member);
    }
    return names;
  }

  dataOf({ body }: Statement): Data {
    const data: Data = new Map();
    for (const { words } of body) {
      const signals = this.named(words[0] ?? '');
      const written = words.slice(2).join(' ');
      const text = written
        .replace(/\\r(\d+) ?([^\s\\]+)/g, (_, count: string, part: string) => {
          this.spend(Number(count) * part.length);
          return part.repeat(Number(count));
        })
        .replace(/ |\\[jw]/g, '');
      const isInBase = this.inBase.has(unquoted(words[0])) && !written.startsWith('\\w') && /[^#%]/.test(text);
      if (words[1] !== '=' || text.includes('\\') || isInBase)
        throw new InputError(`Cannot read the data ${quoted(words.join(' '))}. Only characters and \\r are supported.`);
      if (text.length % signals.length !== 0 && text !== '#' && text !== '%')
        throw new InputError(`${words[0]} has ${signals.length} signals, but is given ${text.length} values.`);
      for (const [i, signal] of signals.entries()) {
        let own = text.length === 1 || signals.length === 1 ? text : '';
        if (own === '') for (let at = i; at < text.length; at += signals.length) own += text[at];
        data.set(signal, own);
      }
    }
    return data;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) throw new InputError(pastLimit('The patterns expand to more', MOST_STEPS, 'values'));
  }

  private membersOf(name: string): string[] {
    const [, base, from, to] = /^(.*)\[(\d+)\.\.(\d+)\]$/.exec(name) ?? [];
    if (!base) return this.groups.get(name) ?? [name];
    const length = Math.abs(Number(from) - Number(to)) + 1;
    if (length > LIMITS.busWidth) throw new InputError(pastLimit('The bus is wider', LIMITS.busWidth, 'bits'));
    return Array.from({ length }, (_, i) => `${base}[${Number(from) + (Number(from) < Number(to) ? i : -i)}]`);
  }
}
