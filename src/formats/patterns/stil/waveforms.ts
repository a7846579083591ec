import { InputError, quoted } from '../../../base/errors.ts';
import { X } from '../../../circuit/test.ts';
import { atLine } from '../patterns.ts';
import { type Statement, unquoted, withKeyword } from './parser.ts';
import type { Signals } from './signals.ts';

/** The tester drives `level` (0, 1 or `X`) from `time` on. The time is in seconds, or NaN where it has a variable. */
export interface Drive {
  readonly time: number;
  readonly level: number;
}

/** What one character does to a signal in one vector. Without a drive, the signal keeps its level. */
export type Waveform = readonly Drive[];

export interface WaveformTable {
  /** The waveform of each character, by signal. */
  readonly waveforms: Map<string, Map<string, Waveform>>;
  /** When outputs are first compared with a level. */
  strobe?: number;
}

const LEVELS = new Map([
  ...['D', 'ForceDown'].map((event) => [event, 0] as const),
  ...['U', 'ForceUp'].map((event) => [event, 1] as const),
  ...['N', 'ForceUnknown', 'Z', 'ForceOff'].map((event) => [event, X] as const),
]);
const DRIVES_NOTHING = /^([PLHXxTVlhtvRGQMABF?]|ForcePrior|(Compare|Expect|Logic)\w*|Marker|Unknown)$/;

function amountOf(text: string): number {
  const [, amount, prefix] = /^(-?[\d.]+(?:e[-+]?\d+)?)(?:([munpf]?)s)?$/i.exec(text) ?? [];
  return Number(amount) / 1000 ** (prefix ? 'munpf'.indexOf(prefix) + 1 : 0);
}

/** A sum of products of numbers, such as `'10ns + 100ns/2'`. With a variable or a bracket it is NaN. */
function timeOf(text: string): number {
  const productOf = (term: string): number =>
    term
      .split(/(?=[*/])/)
      .reduce(
        (value, factor) =>
          factor[0] === '/' ? value / amountOf(factor.slice(1)) : value * amountOf(factor.replace(/^[*+]/, '')),
        1,
      );
  const terms = text.replace(/[\s']/g, '').split(/(?<!\de)(?=[-+])/i);
  // Rounding makes 0.1us and 100ns the same time.
  return Number(terms.reduce((sum, term) => sum + productOf(term), 0).toPrecision(12));
}

/** The waveforms of a statement such as `01 { '0ns' D/U; }`. */
function waveformsOf({ words, body }: Statement): [string, Waveform][] {
  if (words.length !== 1) throw new InputError(`Cannot read the waveform ${quoted(words.join(' '))}.`);
  const characters = [...unquoted(words[0])];
  return characters.map((character, index) => [
    character,
    body.flatMap(({ words: [time = '', ...rest] }) => {
      const events = rest.join('').split('/');
      const event = events[events.length === 1 ? 0 : index] ?? '';
      const level = LEVELS.get(event);
      if (time.startsWith("'") && (level !== undefined || rest.length === 0 || DRIVES_NOTHING.test(event)))
        return level === undefined ? [] : { time: timeOf(time), level };
      throw new InputError(`Cannot read the event ${quoted([time, ...rest].join(' '))} of ${quoted(character)}.`);
    }),
  ]);
}

/** The tables that the statements of `Timing` blocks define, by name. */
export function waveformTables(
  timing: readonly Statement[],
  signals: Signals,
  file: string,
): Map<string, WaveformTable> {
  const tables = new Map<string, WaveformTable>();
  for (const { words, body } of withKeyword(timing, 'WaveformTable')) {
    const table: WaveformTable = { waveforms: new Map() };
    const define = (signal: string, waveforms: Iterable<[string, Waveform]>): void => {
      signals.spend(10);
      table.waveforms.set(signal, new Map([...(table.waveforms.get(signal) ?? []), ...waveforms]));
    };
    for (const { words, line } of withKeyword(body, 'InheritWaveformTable')) {
      const name = unquoted(words.slice(1).join('')).replace(/^.*\./, '');
      const inherited = tables.get(name);
      if (!inherited) throw new InputError(`There is no waveform table ${quoted(name)} before this.`, file, line);
      for (const [signal, waveforms] of inherited.waveforms) define(signal, waveforms);
      table.strobe = inherited.strobe;
    }
    for (const entry of withKeyword(body, 'Waveforms').flatMap((block) => block.body)) {
      for (const [time, ...events] of entry.body.flatMap((one) => one.body.map((event) => event.words)))
        if (events.some((event) => /^([LHlh]|Compare(Low|High)\w*)$/.test(event)))
          table.strobe = Math.min(table.strobe ?? Infinity, timeOf(time));
      const waveforms = entry.body.flatMap((one) => atLine(file, one.line, () => waveformsOf(one)));
      for (const signal of atLine(file, entry.line, () => signals.named(entry.words.join(' '))))
        define(signal, waveforms);
    }
    tables.set(unquoted(words[1]), table);
  }
  return tables;
}

const [LOW, HIGH, UNKNOWN] = [0, 1, X].map((level): Waveform => [{ time: 0, level }]);

/** What `character` does to a signal that is at `level`. A signal that no table mentions takes the usual characters. */
export function waveformOf(
  table: WaveformTable | undefined,
  signal: string,
  character: string,
  level: number,
): Waveform {
  const own = table?.waveforms.get(signal);
  const waveform = own?.get(character);
  if (waveform) return waveform;
  if ('NXZ'.includes(character)) return UNKNOWN;
  if (own) throw new InputError(`The waveform table has no character ${quoted(character)} for ${quoted(signal)}.`);
  if ('0D1U'.includes(character)) return '0D'.includes(character) ? LOW : HIGH;
  if ('LHT'.includes(character)) return UNKNOWN;
  if (character !== 'P')
    throw new InputError(`No waveform table says what ${quoted(character)} means for ${quoted(signal)}.`);
  const rest = level === 1 ? 1 : 0;
  return [rest, 1 - rest, rest].map((step, i) => ({ time: i * 1e-9, level: step }));
}
