import { bitOf } from '../../circuit/buses.ts';
import { isFalseX, type Waves, type WaveValue } from './waves.ts';

const FRAME_NS = 10;

const LEVELS: Readonly<Record<WaveValue, string>> = { 0: '0', 1: '1', pex: 'x', rex: 'x', fex0: '0', fex1: '1' };

/** The short code by which a dump refers to a variable. Letters only, so that it never looks like a keyword. */
function codeOf(index: number): string {
  let code = '';
  for (let rest = index + 1; rest > 0; rest = Math.floor((rest - 1) / 26))
    code += String.fromCharCode(97 + ((rest - 1) % 26));
  return code;
}

/** A variable's level in each half of each frame. */
type Levels = (half: number) => string;

interface Variable {
  readonly name: string;
  /** The leftmost first. */
  readonly bits: readonly Levels[];
  /** Such as ` [7:0]`, or empty for a single net. */
  readonly range: string;
}

/** Bits with wider gaps than this between them stay apart. */
const MOST_INDICES_PER_BIT = 8;

/** Gathers the bits of each bus into one variable, in which a bit that is not among `nets` is x. */
function variablesOf(nets: ReadonlyMap<string, Levels>, ascending: readonly string[]): Variable[] {
  const buses = new Map<string, number[]>();
  for (const bit of Array.from(nets.keys(), bitOf))
    if (bit && !buses.get(bit.bus)?.push(bit.index)) buses.set(bit.bus, [bit.index]);
  const written = new Set<string>();
  return [...nets].flatMap(([name, levels]): Variable[] => {
    const bus = bitOf(name)?.bus ?? '';
    if (written.has(bus)) return [];
    const indices = buses.get(bus)?.sort((a, b) => a - b) ?? [];
    const [low, high] = [indices[0], indices[indices.length - 1]];
    if (indices.length === 0 || high - low >= MOST_INDICES_PER_BIT * indices.length)
      return [{ name, bits: [levels], range: '' }];
    written.add(bus);
    const bits = Array.from(
      { length: high - low + 1 },
      (_, i) => nets.get(`${bus}[${low + i}]`) ?? ((): string => 'x'),
    );
    if (low === high) return [{ name: bus, bits, range: ` [${low}]` }];
    return ascending.includes(bus)
      ? [{ name: bus, bits, range: ` [${low}:${high}]` }]
      : [{ name: bus, bits: bits.reverse(), range: ` [${high}:${low}]` }];
  });
}

/** One word that is no keyword. */
const wordOf = (name: string): string => name.replace(/[\s\p{C}]/gu, '_').replaceAll('$end', '_end');

const escaped = (word: string): string => (/^[A-Za-z_][\w$]*$/.test(word) ? word : `\\${word}`);

/** A word of its own for each name. A name that needs no change keeps it, whatever the others become. */
export function dumpedNames(names: readonly string[]): string[] {
  const unchanged = new Set(names.filter((name) => wordOf(name) === name));
  const taken = new Set<string>();
  return names.map((name) => {
    let word = wordOf(name);
    for (let suffix = 2; taken.has(word) || (word !== name && unchanged.has(word)); suffix++)
      word = `${wordOf(name)}_${suffix}`;
    taken.add(word);
    return word;
  });
}

/**
 * A value change dump (IEEE Std 1364). It has no value for a false X, so the net shows its true value, and a flag in
 * the scope `false_x` is 1 meanwhile. A clock rises where one frame ends and the next begins, and falls half-way through.
 */
export function writeVcd({ title, first, count, waves, ascending = [], clocks = [] }: Waves): string {
  const recorded = waves[0]?.values.length ?? count;
  const tick: Levels = (half) => (half > 0 && half % 2 === 0 && half / 2 < recorded ? '1' : '0');
  const sampled =
    (values: readonly WaveValue[], level: (value: WaveValue) => string): Levels =>
    (half) =>
      level(values[Math.min(Math.floor(half / 2), recorded - 1)]);
  const nets = new Map<string, Levels>([
    ...clocks.map((name) => [name, tick] as const),
    ...waves
      .filter(({ name }) => !clocks.includes(name))
      .map(({ name, values }) => [name, sampled(values, (value) => LEVELS[value])] as const),
  ]);
  const flags = waves
    .filter(({ values }) => values.some(isFalseX))
    .map(({ name, values }) => ({
      name: `${name}_is_false_x`,
      bits: [sampled(values, (value) => (isFalseX(value) ? '1' : '0'))],
      range: '',
    }));
  const shown = variablesOf(nets, ascending);
  const variables = [...shown, ...flags];
  const declarations = dumpedNames(variables.map(({ name }) => name)).map(
    (name, at) => `$var wire ${variables[at].bits.length} ${codeOf(at)} ${escaped(name)}${variables[at].range} $end`,
  );
  const flagged = declarations.splice(shown.length);
  const lines = [
    '$version xlens $end',
    '$timescale 1ns $end',
    `$scope module ${escaped(wordOf(title || 'circuit'))} $end`,
    ...declarations,
    ...(flagged.length > 0 ? ['$scope module false_x $end', ...flagged, '$upscope $end'] : []),
    '$upscope $end',
    '$enddefinitions $end',
  ];
  const before: string[] = [];
  for (let half = 0; half <= 2 * count; half += clocks.length > 0 ? 1 : 2) {
    lines.push(`#${(first + half / 2) * FRAME_NS}`);
    if (half === 0) lines.push('$dumpvars');
    for (const [at, { bits }] of variables.entries()) {
      const value = bits.length > 1 ? `b${bits.map((levels) => levels(half)).join('')} ` : bits[0](half);
      if (value !== before[at]) lines.push(value + codeOf(at));
      before[at] = value;
    }
    if (half === 0) lines.push('$end');
  }
  return `${lines.join('\n')}\n`;
}
