// The phrases for each kind of X source. They are made from records, and nothing reads them back.
import type { FileLine, SourceKind, SourceRecord } from './record.ts';

interface Phrases {
  /** Stands before the source's name. */
  readonly noun: string;
  /** Stands before several names, for the kinds that are listed together. */
  readonly plural?: string;
  /** Ends the sentence "… is really unknown, because NAME …". */
  readonly fault: string;
  /** Heads a list of such sources. */
  readonly label: string;
}

export const SOURCE_PHRASES: Readonly<Record<SourceKind, Phrases>> = {
  input: { noun: 'input', plural: 'inputs', fault: 'is an input that is driven with X', label: 'unknown input' },
  'flip-flop': {
    noun: 'the initial value of flip-flop',
    plural: 'the initial values of flip-flops',
    fault: 'is not reset',
    label: 'uninitialised flip-flop',
  },
  latch: {
    noun: 'the initial value of latch',
    plural: 'the initial values of latches',
    fault: 'is read before it is first opened',
    label: 'uninitialised latch',
  },
  memory: {
    noun: 'the initial value of memory bit',
    plural: 'the initial values of memory bits',
    fault: 'is read before it is written',
    label: 'uninitialised memory',
  },
  'power-up': {
    noun: 'the power-up value of',
    fault: 'is in a loop that may power up either way',
    label: 'loop at power-up',
  },
  undriven: { noun: 'the undriven net', fault: 'is not driven', label: 'undriven net' },
  constant: { noun: 'the X constant', fault: 'is given an X in the source', label: 'X constant' },
  'black-box': { noun: 'the black-box output', fault: 'comes from a black box', label: 'black box' },
  floating: { noun: 'the floating bus', fault: 'floats', label: 'bus or tri-state' },
  contention: { noun: 'contention on bus', fault: 'has drivers that fight', label: 'bus or tri-state' },
  'tie-x': { noun: 'the tie-X cell', fault: 'is tied to X', label: 'tie-X flip-flop' },
  marked: { noun: 'the marked net', fault: 'is marked as an X source', label: 'marked net' },
  race: { noun: 'the race on', fault: 'is in a loop that races', label: 'loop that can race' },
  unkept: { noun: 'an untracked word at', fault: 'is read at an unknown address', label: 'unknown address' },
  oscillation: { noun: 'the oscillation of', fault: 'is in a loop that oscillates', label: 'loop that can oscillate' },
};

/** Such as `alu.v:14`. */
export const placeText = ({ file, line }: FileLine): string | undefined =>
  file && line ? `${file.replace(/^.*[\\/]/, '')}:${line}` : undefined;

/** Such as `division by zero, alu.v:14`, for a source that has a cause. */
export const causeText = (source: SourceRecord): string | undefined =>
  source.cause && [source.cause, placeText(source) ?? []].flat().join(', ');

/** Such as "q is not reset". `name` may be that of the source's whole bus. */
export function faultText(source: SourceRecord, name: string): string {
  // Without a frame, a race cannot be told from power-up.
  const isEither = source.kind === 'race' && source.frame === undefined;
  const fault = isEither ? `${SOURCE_PHRASES['power-up'].fault}, or race` : SOURCE_PHRASES[source.kind].fault;
  return `${name} ${fault}${source.cause ? ` (${causeText(source)})` : ''}`;
}
