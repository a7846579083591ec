import { InputError, quoted } from '../../base/errors.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';

/** The counts on the first line of an AIGER 1.9 file (Biere, Heljanko and Wieringa, "AIGER 1.9 And Beyond"). */
export interface AigerHeader {
  readonly variables: number;
  readonly inputs: number;
  readonly latches: number;
  readonly outputs: number;
  readonly gates: number;
  readonly bad: number;
  readonly constraints: number;
  readonly justice: number;
  readonly fairness: number;
}

/** Binary files do not spell out their inputs, so a header of a few bytes could otherwise ask for gigabytes. */
const MOST_INPUTS = 2 ** 20;

/** Reads `aag M I L O A [B C J F]`, or the same after `aig`. */
export function readAigerHeader(text: string, file: string, line: number): AigerHeader {
  const fail = (reason: string): never => {
    throw new InputError(reason, file, line);
  };
  const [magic, ...words] = text.trim().split(/\s+/, 11);
  if (!/^a[ai]g$/i.test(magic) || words.length < 5 || words.length > 9 || words.some((word) => !/^\d+$/.test(word)))
    fail(`Expected an AIGER header such as "aag 3 2 0 1 1", but found ${quoted(text.trim())}.`);
  const counts = words.map(Number);
  if (Math.max(...counts) > LIMITS.gates) fail(pastLimit('The header counts more', LIMITS.gates, 'variables or items'));
  const [variables, inputs, latches, outputs, gates, bad = 0, constraints = 0, justice = 0, fairness = 0] = counts;
  if (inputs > MOST_INPUTS) fail(pastLimit('The header counts more', MOST_INPUTS, 'inputs'));
  if (inputs + latches + gates > variables)
    fail(`The header has ${inputs + latches + gates} inputs, latches and AND gates, but only ${variables} variables.`);
  return { variables, inputs, latches, outputs, gates, bad, constraints, justice, fairness };
}
