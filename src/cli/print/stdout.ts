import { writeSync } from 'node:fs';
import { fileError } from '../files/files.ts';

const PAUSE_MS = 0.25;

function writeWhole(content: string | Uint8Array): boolean {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length; )
    try {
      written += writeSync(1, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
      // A reader such as `head` may close the pipe early; that is no failure.
      else if (code === 'EPIPE' || code === 'EOF') process.exit();
      else {
        console.error(`error: ${fileError('write', 'standard output', error).message}`);
        process.exit(2);
      }
    }
  return true;
}

/**
 * Makes all that is printed wait for its reader, and ends the run with a sentence if it cannot be written. Node's own
 * stream queues without bound behind a slow pipe, and drops the rest of a write that a full disk cuts short.
 */
export function guardOutput(): void {
  if (!process.stdout.isTTY) process.stdout.write = writeWhole;
  // With nowhere left to complain, the exit status must still be the command's own.
  process.stderr.on('error', () => {});
}
