import { InputError } from '../../base/errors.ts';
import { readAigerHeader } from './header.ts';

const NEWLINE = 10;

export const isBinaryAiger = (bytes: Uint8Array): boolean => /^aig \d+ \d/.test(decodeText(bytes.subarray(0, 32)));

/** The ASCII form of a binary AIGER file, with its symbols and comments. */
export function binaryAigerToText(file: string, bytes: Uint8Array): string {
  const lines: string[] = [];
  let offset = 0;
  const fail = (reason: string): never => {
    throw new InputError(`${reason} The binary file is cut short or damaged at byte ${offset}.`, file);
  };
  const readLine = (what: string): string => {
    const end = bytes.indexOf(NEWLINE, offset);
    if (end < 0) fail(`Expected ${what}.`);
    const line = decodeText(bytes.subarray(offset, end)).trim();
    offset = end + 1;
    return line;
  };
  const copyLines = (count: number, what: string): void => {
    for (let i = 0; i < count; i++) lines.push(readLine(what));
  };
  const readDelta = (most: number): number => {
    let delta = 0;
    for (let scale = 1; ; scale *= 128) {
      if (offset === bytes.length) fail('Expected more AND gates.');
      const byte = bytes[offset++];
      delta += (byte & 127) * scale;
      if (delta > most || scale > 2 ** 28) fail('An AND gate reads a literal below 0.');
      if (byte < 128) return delta;
    }
  };

  const first = readLine('a header');
  const header = readAigerHeader(first, file, 1);
  const { inputs, latches, gates, justice } = header;
  if (header.variables !== inputs + latches + gates)
    throw new InputError('In a binary AIGER header, M must equal I + L + A.', file, 1);
  // A text-mode transfer also changes the bytes of the gates, and the result could be read as another circuit.
  if (bytes[offset - 2] === 13 && gates > 0)
    throw new InputError('This binary AIGER file had its line ends converted. Copy it again, as binary.', file, 1);
  if (2 * (latches + header.outputs + gates) > bytes.length) fail('The header promises more than the file holds.');
  lines.push(`aag${first.slice(3)}`);
  for (let i = 1; i <= inputs; i++) lines.push(`${2 * i}`);
  for (let i = 1; i <= latches; i++) lines.push(`${2 * (inputs + i)} ${readLine('a latch')}`);
  copyLines(header.outputs + header.bad + header.constraints, 'an output');
  copyLines(justice, 'the size of a justice property');
  const justiceLiterals = lines.slice(lines.length - justice).reduce((sum, size) => sum + (Number(size) || 0), 0);
  copyLines(justiceLiterals + header.fairness, 'a justice or fairness literal');
  for (let i = 1; i <= gates; i++) {
    const literal = 2 * (inputs + latches + i);
    const left = literal - readDelta(literal);
    lines.push(`${literal} ${left} ${left - readDelta(left)}`);
  }
  return `${lines.join('\n')}\n${decodeText(bytes.subarray(offset))}`;
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

function decodeText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes);
  }
}
