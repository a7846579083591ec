// The text that an edit starts from.
import { InputError, quoted } from '../../base/errors.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import {
  applyChanges,
  busOf,
  type Change,
  lineAfter,
  lineBreakOf,
  restated,
  type Statement,
  statementsOf,
  type Token,
} from './statements.ts';
import { benchName } from './write.ts';

export interface Edit {
  readonly text: string;
  /** The net that the edit made, or renamed. */
  readonly net?: string;
  /** Where the edit renamed nets: what each is called now. */
  readonly follow?: (name: string) => string;
  /** Set where an edit that renames nets also changes what the circuit does. */
  readonly rewires?: boolean;
}

/** The text with a bus's nets wherever its name stood for them, so that an edit can single one out. */
function withBusesSpelt(text: string): string {
  const buses = new Map<string, string>();
  const changes: Change[] = [];
  for (const statement of statementsOf(text))
    if (statement.type === 'BUS' && statement.outputs.length === 0) {
      const { name, bits } = busOf(statement, new NetlistBuilder(''));
      buses.set(name, bits.map(benchName).join(', '));
    } else
      for (const token of [...statement.outputs, ...statement.nets])
        if (buses.has(token.name)) changes.push({ ...token, text: buses.get(token.name) as string });
  return applyChanges(text, changes);
}

/** A text with its statements, and the names that it leaves free. */
export class Source {
  readonly statements: Statement[];
  readonly tokens: Token[];
  private readonly taken: Set<string>;

  readonly text: string;

  constructor(written: string) {
    this.text = withBusesSpelt(written);
    this.statements = statementsOf(this.text);
    this.tokens = this.statements.flatMap(({ outputs, nets, inner }) => [...outputs, ...nets, ...inner]);
    this.taken = new Set(this.tokens.map(({ name }) => name));
  }

  /** The definitions of blocks. */
  get blocks(): Statement[] {
    return this.statements.filter(({ type, outputs }) => type === 'BLOCK' && outputs.length === 0);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  /** Takes the first free one of `preferred`, or else a numbered name. */
  fresh(prefix: string, preferred = ''): string {
    let name = [...preferred].find((letter) => !this.has(letter));
    for (let number = 1; name === undefined; number++) if (!this.has(prefix + number)) name = prefix + number;
    this.taken.add(name);
    return name;
  }

  /** Several, for a bus. */
  definitions(net: string): Statement[] {
    return this.statements.filter(({ outputs }) => outputs.some(({ name }) => name === net));
  }

  declarations(type: string, net: string): Statement[] {
    return this.statements.filter((one) => one.type === type && one.nets.some(({ name }) => name === net));
  }

  undeclare(type: string, net: string): Change[] {
    return this.declarations(type, net).map((statement) => {
      const others = statement.nets.filter(({ name }) => name !== net).map(({ name }) => benchName(name));
      return restated(this.text, statement, others.length > 0 ? `${type}(${others.join(', ')})` : '');
    });
  }

  /** Ports go after the last of their kind, inputs before outputs, and both before the gates. */
  declare(type: 'INPUT' | 'OUTPUT' | 'CLOCK', net: string): Change {
    const line = `${type}(${benchName(net)})`;
    const last = this.statements.findLast((one) => one.type === type || (type === 'OUTPUT' && one.type === 'INPUT'));
    const [first] = this.statements;
    if (last || !first) return lineAfter(this.text, last, line);
    return { start: first.start, end: first.start, text: line + lineBreakOf(this.text) };
  }

  /** Open pins are added, or the last pins dropped, to make `count`. */
  pins(inputs: readonly string[], count: number): string[] {
    return Array.from({ length: count }, (_, i) => benchName(inputs[i] ?? this.fresh('?')));
  }

  gate(net: string, type: string, inputs: readonly string[], count: number): string {
    return `${benchName(net)} = ${type}(${this.pins(inputs, count).join(', ')})`;
  }

  apply(changes: readonly Change[], net?: string): Edit {
    return { text: applyChanges(this.text, changes), net };
  }
}

export const respelt = (token: Token, name: string): Change => ({ ...token, text: benchName(name) });

/** Gives several nets new names at once, except in the `spared` tokens. `net` is the one to select. */
export function renamed(
  source: Source,
  names: ReadonlyMap<string, string>,
  net?: string,
  spared: readonly Token[] = [],
): Edit {
  const follow = (name: string): string => names.get(name) ?? name;
  const tokens = source.tokens.filter((token) => names.has(token.name) && !spared.includes(token));
  return {
    ...source.apply(
      tokens.map((token) => respelt(token, follow(token.name))),
      net,
    ),
    follow,
  };
}

const QUOTED = /"(?:[^"\\]|\\.)*"/.source;

/** An option with its value and the comma or bracket before it. Names in quotes and comments are matched only to be passed over. */
export const optionIn = (statement: string, key: string): RegExpExecArray | undefined =>
  [...statement.matchAll(new RegExp(`${QUOTED}|#.*|[,(]\\s*(${key})\\s*=\\s*(?:${QUOTED}|[^\\s,()#]+)`, 'gi'))].find(
    (match) => match[1],
  );

export function gone(net: string): never {
  throw new InputError(`The circuit has changed around ${quoted(net)}. Try again.`);
}
