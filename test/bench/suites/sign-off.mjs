// A stream FIFO against its own assertions. Its bits are alike, so the row of one bit with the budget of all eight shows
// what treating a word's bits as one could gain.
import { join } from 'node:path';
import { root, table, xlens } from '../support.mjs';

const FIFO = join(root, 'samples/benches/stream_fifo.sv');
const BUDGET = 20_000;

function signOff([addressBits, width, budget]) {
  const sizes = ['-P', `ADDRESS_BITS=${addressBits}`, '-P', `WIDTH=${width}`, '--budget', `${budget}`];
  const { json, cpuSeconds } = xlens('verify', FIFO, '--setup-frame', 'rst=1', '--engine', 'exact', ...sizes);
  return { words: 2 ** addressBits, width, budget, ...json.summary, 'CPU seconds': cpuSeconds };
}

export function run() {
  const sizes = [
    [3, 1, BUDGET],
    [4, 8, BUDGET],
    [4, 1, 8 * BUDGET],
  ];
  table('Signing off a stream FIFO', sizes.map(signOff));
}
