// A stream FIFO against its own assertions. Its bits are alike, so the row of one bit shows
// what treating a word's bits as one could gain.
import { join } from 'node:path';
import { root, table, xlens } from '../support.mjs';

const FIFO = join(root, 'samples/benches/stream_fifo.sv');

function signOff([addressBits, width]) {
  const sizes = ['-P', `ADDRESS_BITS=${addressBits}`, '-P', `WIDTH=${width}`];
  const { json, cpuSeconds } = xlens('verify', FIFO, '--setup-frame', 'rst=1', '--engine', 'exact', ...sizes);
  return { words: 2 ** addressBits, width, ...json.summary, 'CPU seconds': cpuSeconds };
}

export function run() {
  const sizes = [
    [3, 1],
    [4, 8],
    [4, 1],
  ];
  table('Signing off a stream FIFO', sizes.map(signOff));
}
