// A place in a run, as users give it: the number of a frame, or a time of the dump.
import { InputError, quoted } from '../base/errors.ts';
import { counted } from '../base/wording.ts';
import { type Run, ticksAt, timeOf } from './run.ts';

/** A frame, counted from 1, or a time such as `150ns`. `#150` is a time in the dump's own unit. */
export type FrameOrTime = number | string;

const EXPONENTS: Readonly<Record<string, number>> = { '': 0, m: -3, u: -6, µ: -6, μ: -6, n: -9, p: -12, f: -15 };

const FRAME = /^[1-9]\d{0,8}$/;
const TIME = /^(?:#(\d+)|(\d+(?:\.\d+)?) ?([muµμnpf]?)s)$/i;

const plain = (given: FrameOrTime): string => `${given}`.trim().replace(/,(?=\d{3})/g, '');

export const FRAME_OR_TIME = 'a frame from 1, or a time such as 150ns';

export const isFrameOrTime = (given: FrameOrTime): boolean => FRAME.test(plain(given)) || TIME.test(plain(given));

/**
 * The frame, from 0, whose values hold at that moment. For the `end` of a stretch it is the last frame that has been
 * reached by then, and may be given beyond the run.
 */
export function frameAt(run: Pick<Run, 'length' | 'times'>, given: FrameOrTime, end = false): number {
  const { length, times } = run;
  const text = plain(given);
  if (FRAME.test(text)) {
    if (Number(text) > length && !end)
      throw new InputError(`There is no frame ${text}: the run has ${counted(length, 'frame')}.`);
    return Math.min(Number(text), length) - 1;
  }
  const [, raw, count, unit] = TIME.exec(text) ?? [];
  if ((raw ?? count) === undefined) throw new InputError(`Expected ${FRAME_OR_TIME}, not ${quoted(text)}.`);
  if (!times) throw new InputError(`Only a dump has times such as ${text}. Give the number of a frame.`);
  if (raw === undefined && times.exponent === undefined)
    throw new InputError(`The dump has no timescale. Give a time in its own unit, such as #${count}.`);
  const ticks = Number(raw ?? `${count}e${EXPONENTS[unit.toLowerCase()] - (times.exponent as number)}`);
  let [reached, beyond] = [0, length];
  while (reached < beyond) {
    const middle = (reached + beyond) >> 1;
    if (ticksAt(times, middle) <= ticks) reached = middle + 1;
    else beyond = middle;
  }
  const frame = end || times.begins || (reached > 0 && ticksAt(times, reached - 1) === ticks) ? reached - 1 : reached;
  if (frame >= 0 && frame < length) return frame;
  throw new InputError(
    `There is no frame at ${text}: the run goes from ${timeOf(run, 0)} to ${timeOf(run, length - 1)}.`,
  );
}
