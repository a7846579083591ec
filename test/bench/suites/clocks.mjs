// What clocks as signals and loops of gates cost, beside the same logic on one plain clock.
import { readFileSync, writeFileSync } from 'node:fs';
import { circuit, median, scratch, table, xlens } from '../support.mjs';

const FRAMES = 1000;

/** The circuit with a clock input, and `options(i)` on its flip-flop number i. */
function clocked(text, options, more = '') {
  let count = 0;
  return `CLOCK(clock)\n${more}\n${text.replace(/DFF\((\w+)\)/g, (_, data) => `DFF(${data}, ${options(count++)})`)}`;
}

const repeated = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

export function run() {
  const plain = readFileSync(circuit('iscas89/s5378.bench'), 'utf8');
  const counter = (i) => `q${i} = TFF(vdd, clock=${i ? `q${i - 1}` : 'clock'}, edge=falling, reset=reset)`;
  const latch = (i) => `OUTPUT(q${i})\nq${i} = NAND(s, n${i})\nn${i} = NAND(r, q${i})`;
  const cases = [
    ['s5378, one plain clock', plain],
    ['s5378, `--clocks edges`', `CLOCK(clock)\n${plain}`, '--clocks', 'edges'],
    ['s5378, half on the falling edge', clocked(plain, (i) => `clock=clock, edge=${i % 2 ? 'falling' : 'rising'}`)],
    [
      's5378, half on a divided clock',
      clocked(plain, (i) => `clock=${i % 2 ? 'half' : 'clock'}`, 'half = TFF(vdd, init=0)'),
    ],
    ['a ripple counter of 64 bits', `CLOCK(clock)\nINPUT(reset)\nOUTPUT(q63)\n${repeated(64, counter)}`],
    ['1,000 latches of two gates', `INPUT(s, r)\n${repeated(1000, latch)}`],
  ];
  const rows = cases.map(([name, text, ...flags]) => {
    const file = scratch('clocks.bench');
    writeFileSync(file, text);
    const cpu = (...args) => median(() => xlens(...args, file, ...flags)).cpuSeconds;
    return {
      circuit: name,
      reading: cpu('info'),
      'three-valued simulation': cpu('sim', '--random', FRAMES, '--engine', 'ternary', '--summary'),
      'fault simulation': cpu('faults', '--random', FRAMES / 10, '--engine', 'ternary'),
    };
  });
  table(`CPU seconds of a whole process: ${FRAMES} frames simulated, and ${FRAMES / 10} under all faults`, rows);
}
