import { InputError, quoted } from '../base/errors.ts';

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

/** The most variables, and the most items of any one section. */
export const AIGER_LIMIT = 8_000_000;

/** Reads `aag M I L O A [B C J F]`, or the same after `aig`. */
export function readAigerHeader(text: string, file: string, line: number): AigerHeader {
  const fail = (reason: string): never => {
    throw new InputError(reason, file, line);
  };
  const [magic, ...words] = text.trim().split(/\s+/, 11);
  if (!/^a[ai]g$/i.test(magic) || words.length < 5 || words.length > 9 || words.some((word) => !/^\d+$/.test(word)))
    fail(`Expected an AIGER header such as "aag 3 2 0 1 1", but found ${quoted(text.trim())}.`);
  const counts = words.map(Number);
  if (counts.some((count) => count > AIGER_LIMIT))
    fail(`The header has a count above the limit of ${AIGER_LIMIT.toLocaleString('en')}.`);
  const [variables, inputs, latches, outputs, gates, bad = 0, constraints = 0, justice = 0, fairness = 0] = counts;
  if (inputs + latches + gates > variables)
    fail(`The header has ${inputs + latches + gates} inputs, latches and AND gates, but only ${variables} variables.`);
  return { variables, inputs, latches, outputs, gates, bad, constraints, justice, fairness };
}
