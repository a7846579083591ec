import { InputError, quoted } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import type { Response } from '../../circuit/observations.ts';
import { type Test, X } from '../../circuit/test.ts';
import type { SourceFile } from '../source.ts';

/** The row of a frame in which nothing is observed; a blank line would not count. */
const EMPTY_ROW = '-';

/**
 * Reads a line for each frame of each test: a value for each of the `outputs` and, in a test's last frame, then one
 * for each of the `scanned` flip-flops. Spaces and `#` comments are ignored.
 */
export function readResponses(
  { name, text }: SourceFile,
  tests: readonly Test[],
  outputs: number,
  scanned: number,
): Response[] {
  const rows = text
    .split(/\r\n|\r|\n/)
    .map((raw, index) => ({ line: index + 1, row: raw.split('#', 1)[0].replace(/\s/g, '') }))
    .filter(({ row }) => row !== '');
  const frames = tests.reduce((sum, test) => sum + test.frames.length, 0);
  if (rows.length !== frames) {
    const reason = `The response has ${counted(rows.length, 'line')}, but ${counted(frames, 'frame')} to answer for.`;
    throw new InputError(reason, name, rows[frames]?.line);
  }
  let next = 0;
  return tests.map((test) =>
    test.frames.map((_, frame) => {
      const { line, row } = rows[next++];
      const values = row === EMPTY_ROW ? '' : row;
      const captured = frame === test.frames.length - 1 ? scanned : 0;
      const wrong = /[^01Xx]/u.exec(values);
      if (wrong) throw new InputError(`${quoted(wrong[0])} is not 0, 1 or X.`, name, line);
      if (values.length !== outputs + captured) {
        const wanted = counted(outputs, 'output') + (captured ? ` and ${counted(captured, 'scan flip-flop')}` : '');
        throw new InputError(
          `The line has ${counted(values.length, 'value')}, but this frame observes ${wanted}.`,
          name,
          line,
        );
      }
      return Uint8Array.from(values, (value) => (value === '0' ? 0 : value === '1' ? 1 : X));
    }),
  );
}

export function writeResponse(response: Response): string {
  return response.map((values) => Array.from(values, (value) => '01X'[value]).join('') || EMPTY_ROW).join('\n');
}
