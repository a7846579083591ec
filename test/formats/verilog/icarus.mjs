// Holds xlens to Icarus Verilog on generated modules. `xlens` is the library, from the source or from the build.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateModule } from './generator.mjs';

const FRAMES = 12;

/** What Icarus prints for `text`, line by line. */
export function runIcarus(text, flags = []) {
  const folder = mkdtempSync(join(tmpdir(), 'xlens-icarus-'));
  try {
    writeFileSync(join(folder, 'all.v'), text);
    execFileSync('iverilog', [...flags, '-o', 'all', 'all.v'], { cwd: folder, stdio: 'pipe', maxBuffer: 2 ** 28 });
    return execFileSync('vvp', ['-n', 'all'], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 100_000,
      maxBuffer: 2 ** 28,
    }).split('\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** For each frame, the bits of `rst`, `en` and the inputs, and the same with some of them X. */
function stimulusOf({ dice, inputs, hasUnknowns }) {
  const width = inputs.reduce((sum, input) => sum + input.width, 0);
  return Array.from({ length: FRAMES }, () => {
    const filled = dice.digits(2 + width);
    return { filled, given: hasUnknowns ? filled.replace(/./g, (bit) => (dice.oneIn(12) ? 'X' : bit)) : filled };
  });
}

/** The latch's enable moves before its data, so that the two do not race. */
function benchOf({ name, inputs, outputs, dice }, frames) {
  const [ins, outs] = [inputs, outputs].map((ports) => ports.map((port) => port.name).join(', '));
  const steps = frames.map(
    ({ filled }) =>
      `#1 en = ${filled[1]}; #1 {rst, ${ins}} = 'b${filled[0]}${filled.slice(2)}; fill = ${dice.below(16)}; ` +
      `#1 $display("${name} %b", {${outs}}); clk = 1; #1 clk = 0;`,
  );
  return `module bench_${name}; reg clk = 0, rst, en; reg [3:0] fill;
    ${inputs.map((input) => `reg ${input.shape} ${input.name};`).join(' ')}
    ${outputs.map((output) => `wire [${output.width - 1}:0] ${output.name};`).join(' ')}
    ${name} dut (clk, rst, en, ${ins}, ${outs});
    initial begin ${steps.join('\n')} end\nendmodule\n`;
}

const bitsOf = ({ name, left, right, width }) =>
  Array.from({ length: width }, (_, at) => `${name}[${left >= right ? left - at : left + at}]`);

/** The outputs in each frame: 0 or 1 where xlens knows them, false X's included, and x elsewhere. */
async function valuesIn(xlens, module, frames) {
  const text = `\`define UNKNOWN 4'bx\n\`define START(value)\n${module.text}`;
  const circuit = await xlens.readCircuit(text, { name: 'generated.v', top: module.name });
  const columns = ['rst', 'en', ...module.inputs.flatMap(bitsOf)];
  // Where nothing has a clock pin, the clock is an input like any other.
  const hasClock = circuit.inputs.includes('clk');
  const rows = frames.map(({ given }) => (hasClock ? `0${given}` : given));
  const patterns = [`inputs ${hasClock ? 'clk ' : ''}${columns.join(' ')}`, ...rows].join('\n');
  const { tests } = await xlens.sim(circuit, { patterns, budget: 300 });
  const nets = module.outputs.flatMap((output) => bitsOf({ ...output, left: output.width - 1, right: 0 }));
  return tests
    .flatMap((test) => test.frames)
    .map((frame) => nets.map((net) => /[01]$/.exec(frame[net])?.[0] ?? 'x').join(''));
}

/**
 * Without unknowns every bit must agree, x for x. With them, Icarus has them filled in, and each bit that xlens knows
 * must agree. Returns the disagreements, and counts of the bits that were compared.
 */
export async function compareWithIcarus(xlens, firstSeed, count) {
  const modules = Array.from({ length: count }, (_, at) => generateModule(firstSeed + at));
  const stimuli = modules.map(stimulusOf);
  const texts = modules.map(
    (module, at) =>
      `\`define UNKNOWN bench_${module.name}.fill\n${module.text}${benchOf(module, stimuli[at])}\`undef UNKNOWN\n`,
  );
  const printed = runIcarus(`\`define START(value) = value\n${texts.join('')}`, ['-gstrict-expr-width']);
  const result = { disagreements: [], known: 0, unknown: 0 };
  for (const [at, module] of modules.entries()) {
    const theirs = printed
      .filter((line) => line.startsWith(`${module.name} `))
      .map((line) => line.split(' ')[1].replaceAll('z', 'x'));
    const ours = await valuesIn(xlens, module, stimuli[at]).catch((error) => [error.message]);
    const agrees = (row, frame) =>
      row.length === ours[frame]?.length &&
      [...row].every((bit, i) => bit === ours[frame][i] || (module.hasUnknowns && ours[frame][i] === 'x'));
    const frame = theirs.length === FRAMES ? theirs.findIndex((row, i) => !agrees(row, i)) : 0;
    if (frame >= 0)
      result.disagreements.push(
        `Frame ${frame + 1}, inputs ${stimuli[at][frame].given}: Icarus ${theirs[frame]}, xlens ${ours[frame]}\n${module.text}`,
      );
    const unknown = ours.join('').replace(/[01]/g, '').length;
    result.unknown += unknown;
    result.known += ours.join('').length - unknown;
  }
  return result;
}
