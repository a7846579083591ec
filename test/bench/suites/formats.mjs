// Reading: the stated limits hold (2 million gates, 256 MB of text), and time grows with size and no faster.
import { closeSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch, table, timed, verdict, xlens } from '../support.mjs';

const GATES = Number(process.env.XLENS_BENCH_GATES ?? 2_000_000);
const INPUTS = Array.from({ length: 64 }, (_, i) => `n${i}`);

/** Gate `i` reads the one before it, so the circuit is as deep as it is large, and one from far back. */
const wiring = (i) => [`n${i}`, `n${i - 1}`, `n${(Math.imul(i, 0x9e3779b1) >>> 0) % i}`];

const verilog = (line) => ({
  head: (last) => `module top (input ${INPUTS}, output ${last});\n`,
  line,
  tail: 'endmodule\n',
});

const FORMATS = {
  '.bench': {
    head: (last) => `${INPUTS.map((name) => `INPUT(${name})\n`).join('')}OUTPUT(${last})\n`,
    line: (y, a, b) => `${y} = NAND(${a}, ${b})\n`,
  },
  'Verilog gates': verilog((y, a, b) => `nand g${y} (${y}, ${a}, ${b});\n`),
  'Verilog cells': verilog((y, a, b) => `NAND2_X1 g${y} (.A1(${a}), .A2(${b}), .ZN(${y}));\n`),
};

function write({ head, line, tail = '' }, gates, padding = '') {
  const path = scratch(tail ? 'large.v' : 'large.bench');
  const file = openSync(path, 'w');
  const end = INPUTS.length + gates;
  writeSync(file, head(`n${end - 1}`));
  for (let from = INPUTS.length; from < end; from += 10_000)
    writeSync(
      file,
      Array.from({ length: Math.min(10_000, end - from) }, (_, i) => padding + line(...wiring(from + i))).join(''),
    );
  writeSync(file, tail);
  closeSync(file);
  return path;
}

/** Reads the file and simulates one pattern, which costs little beside reading. */
const open = (path) => xlens('sim', path, '--pattern', 'X'.repeat(INPUTS.length), '--engine', 'ternary', '--summary');

function measured(format, gates, padding) {
  const path = write(format, gates, padding);
  const run = open(path);
  if (run.json.summary.pex !== gates + INPUTS.length) throw new Error(`${path}: nets are missing`);
  return { ...run, path, size: statSync(path).size / 2 ** 20 };
}

function refusals() {
  const doubling = Array.from({ length: 40 }, (_, i) => `module m${i} (input a); m${i + 1} u (a), v (a); endmodule`);
  const cases = {
    'a hierarchy of 2^40 gates': ['deep.v', `${doubling.join('\n')}\nmodule m40 (input a); not (y, a); endmodule`],
    'a bus of 10^9 bits': ['wide.v', 'module m (input [999999999:0] a); endmodule'],
    'a memory of 2^40 bits': ['big.bench', `y = RAM(addr=${'a '.repeat(40)}, data=d, write=w)`],
  };
  return Object.entries(cases).map(([input, [name, text]]) => {
    writeFileSync(scratch(name), text);
    const { status, stderr, seconds, megabytes } = timed(process.execPath, [
      join(root, 'dist/node/xlens.js'),
      'info',
      scratch(name),
    ]);
    return {
      input,
      seconds,
      MB: megabytes,
      'refused in 1 s': verdict(status === 2 && /limit/.test(stderr) && seconds < 1),
    };
  });
}

export function run() {
  const rows = Object.entries(FORMATS).map(([name, format]) => {
    const [small, large] = [GATES / 10, GATES].map((gates) => measured(format, gates));
    const ratio = large.cpuSeconds / small.cpuSeconds;
    rmSync(large.path);
    return {
      format: name,
      gates: GATES,
      'file MB': large.size,
      seconds: large.seconds,
      'CPU seconds': large.cpuSeconds,
      MB: large.megabytes,
      'CPU time for 10 times the gates': ratio,
      'at most 12 times': verdict(ratio <= 12),
    };
  });
  table('Reading large netlists', rows);

  const { size, seconds, megabytes } = measured(
    FORMATS['Verilog gates'],
    GATES / 10,
    `// ${'-'.repeat((2 ** 28 * 10) / GATES)}\n`,
  );
  table('Reading a large text', [{ 'file MB': size, seconds, MB: megabytes, 'at least 256 MB': verdict(size >= 256) }]);
  table('Refusing what is past a limit', refusals());
}
