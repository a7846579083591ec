import { InputError, quoted } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';

export interface Variable {
  /** What the value changes call it. Aliases of one signal share a code. */
  readonly code: string;
  readonly width: number;
  /** Without its range, and without the backslash of an escaped name. */
  readonly name: string;
  /** The indices of its first and last bit, where the dump gives them. */
  readonly range?: readonly [left: number, right: number];
}

export interface DumpScope {
  /** Such as `bench.dut`; empty for what lies outside every scope. */
  readonly path: string;
  readonly name: string;
  /** Its type is that of a module's instance. Verilator gives that to named blocks too. */
  readonly isModule?: boolean;
  readonly variables: Variable[];
  readonly children: Map<string, DumpScope>;
  readonly parent?: DumpScope;
}

const EXPONENTS: Readonly<Record<string, number>> = { s: 0, ms: -3, us: -6, ns: -9, ps: -12, fs: -15 };
const NOT_BITS = new Set(['real', 'realtime', 'shortreal', 'string', 'event']);

/** Icarus doubles the backslash that escapes a name, and those within it. */
const unescaped = (name: string): string =>
  name.startsWith('\\\\') ? name.slice(2).replaceAll('\\\\', '\\') : name.replace(/^\\/, '');

/** The declarations of a dump. Those of a VCD are read word by word. */
export class Header {
  /** A scope comes after its parent. */
  readonly scopes: DumpScope[] = [{ path: '', name: '', variables: [], children: new Map() }];
  /** One tick is `10 ** exponent` seconds. */
  exponent?: number;
  /** How many ticks one step of the dump's times is: 2 under `20 ns`. */
  scale = 1;
  /** The program that wrote the dump. */
  version = '';
  /** The codes of variables that hold no bits. */
  readonly skipped = new Set<string>();
  complete = false;
  private scope = this.scopes[0];
  private words: string[] = [];
  private line?: number;

  constructor(private readonly file: string) {}

  add(word: string, line: number): void {
    const { words } = this;
    if (words.length === 0) {
      this.line = line;
      if (!word.startsWith('$')) this.fail(`Expected a declaration such as $var, and found ${quoted(word)}.`);
    }
    // A variable's code may be any characters, even these.
    if (word !== '$end' || (words[0] === '$var' && words.length === 3)) {
      if (words[0] !== '$comment') words.push(word);
      return;
    }
    const [keyword, ...rest] = words.splice(0);
    if (keyword === '$var') this.declare(rest);
    else if (keyword === '$scope') this.enter(rest[0], rest.slice(1).at(-1) ?? '');
    else if (keyword === '$upscope') this.leave();
    else if (keyword === '$timescale') this.setTimescale(rest.join(''));
    else if (keyword === '$version') this.version = rest.join(' ');
    else if (keyword === '$enddefinitions') this.complete = true;
  }

  /** Icarus opens a scope again for each call of `$dumpvars`. */
  enter(type: string, spelling: string): void {
    const name = unescaped(spelling);
    const parent = this.scope;
    const known = parent.children.get(name);
    const path = parent.parent ? `${parent.path}.${name}` : name;
    this.scope = known ?? { path, name, isModule: type === 'module', variables: [], children: new Map(), parent };
    if (known) return;
    parent.children.set(name, this.scope);
    this.scopes.push(this.scope);
  }

  leave(): void {
    this.scope = this.scope.parent ?? this.scope;
  }

  /** One step of the dump's times is `count * 10 ** exponent` seconds. */
  setExponent(exponent: number, count = 1): void {
    this.exponent = Math.max(EXPONENTS.fs, Math.min(2, exponent));
    this.scale = count * 10 ** (exponent - this.exponent);
  }

  private setTimescale(text: string): void {
    const [, whole, fraction = '', unit] = /^(\d{1,6})(?:\.(\d{0,3}?)0*)?([munpf]?s)$/i.exec(text) ?? [];
    const [, digits, zeros] = /^0*([1-9]\d*?)(0*)$/.exec(whole + fraction) ?? [];
    if (unit === undefined || digits === undefined)
      this.fail(`The timescale ${quoted(text)} is not a number with a unit from s to fs.`);
    this.setExponent(EXPONENTS[unit.toLowerCase()] + zeros.length - fraction.length, Number(digits));
  }

  /** Takes the words of a `$var`. */
  declare([type, size, code, first, ...others]: readonly string[]): void {
    if (NOT_BITS.has(type) || size === '0') {
      this.skipped.add(code);
      return;
    }
    if (type === 'port') this.fail('This is an extended VCD, from $dumpports. Record the run with $dumpvars.');
    if (first === undefined || !/^\d+$/.test(size)) this.fail('A $var needs a type, a width, a code and a name.');
    const width = Number(size);
    if (width > LIMITS.busWidth) this.fail(pastLimit('The variable is wider', LIMITS.busWidth, 'bits'));
    const reference = unescaped(first) + others.join('');
    const [, name, left, right = left] = /^(.+)\[(-?\d+)(?::(-?\d+))?\]$/s.exec(reference) ?? [];
    // A wide variable that ends in one index is a word of an array.
    const ranged = name !== undefined && Math.abs(Number(left) - Number(right)) + 1 === width;
    this.scope.variables.push(
      ranged ? { code, width, name, range: [Number(left), Number(right)] } : { code, width, name: reference },
    );
  }

  private fail(reason: string): never {
    throw new InputError(reason, this.file, this.line);
  }
}
