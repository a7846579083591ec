// Holds the verilog engine to Icarus, x for x, on generated modules with X's on their inputs and in their state.
import { generateModule } from './generator.mjs';
import { runIcarus } from './icarus.mjs';

const FRAMES = 12;

const bitsOf = ({ name, left, right, width }) =>
  Array.from({ length: width }, (_, at) => `${name}[${left >= right ? left - at : left + at}]`);

/**
 * For each frame, the bits of `rst`, `en` and the inputs. The first frame is known, so that the blocks which hear an
 * input run. So is an asynchronous reset, whose edge into X would race with the data.
 */
function stimulusOf({ dice, inputs, text }) {
  const width = inputs.reduce((sum, input) => sum + input.width, 0);
  const first = /edge rst/.test(text) ? 1 : 0;
  return Array.from({ length: FRAMES }, (_, frame) => {
    const rarity = dice.pick([3, 8, 20]);
    return [...dice.digits(2 + width)]
      .map((bit, at) => (frame > 0 && at >= first && dice.oneIn(rarity) ? 'x' : bit))
      .join('');
  });
}

/** A latch closes before its data moves and opens after, so that it never has a value that is in no frame. */
function benchOf({ name, inputs, outputs }, frames) {
  const [ins, outs] = [inputs, outputs].map((ports) => ports.map((port) => port.name).join(', '));
  const steps = frames.map(
    (row) =>
      `#1 en = en & 1'b${row[1]}; #1 {rst, ${ins}} = ${row.length - 1}'b${row[0]}${row.slice(2)}; #1 en = 1'b${row[1]}; ` +
      `#1 $display("${name} %b", {${outs}}); clk = 1; #1 clk = 0;`,
  );
  return `module bench_${name}; reg clk = 0, rst, en;
    ${inputs.map((input) => `reg ${input.shape} ${input.name};`).join(' ')}
    ${outputs.map((output) => `wire [${output.width - 1}:0] ${output.name};`).join(' ')}
    ${name} dut (clk, rst, en, ${ins}, ${outs});
    initial begin ${steps.join('\n')} end\nendmodule\n`;
}

/**
 * Without four things on which Icarus 11 departs from the standard. It reads a word of a memory at a negative index. It
 * narrows a sum with an unsized number, and so loses X's that were shifted high. And it may resolve an X from a driver
 * whose 0 and 1 differ in strength as though that could only be the stronger one, and likewise where a switch joins
 * opposite pulls.
 */
function withinIcarus(module) {
  const text = module.text
    .replace(/(mem\d+\[)\$signed(\(\{[^}]*\}\)\])/g, '$1$unsigned$2')
    .replace(/ \+ (n\d+);/g, ' + $1[3:0];')
    .replace('(strong0, weak1)', '(weak0, weak1)')
    .replaceAll('(strong0, weak1)', '(strong0, strong1)')
    .replaceAll('(supply0, pull1)', '(supply0, supply1)');
  const pullsFight = /mos \(/.test(text) && /tri1|pullup/.test(text);
  return {
    ...module,
    text: pullsFight
      ? text
          .replaceAll('(pull0, pull1)', '(weak0, weak1)')
          .replaceAll('tri0 ', 'tri1 ')
          .replaceAll('pulldown', 'pullup')
      : text,
  };
}

const MACROS = "`define UNKNOWN 4'bx\n`define START(value)\n";

/** The outputs in each frame, under each of `engines`. */
async function valuesIn(xlens, module, frames, engines) {
  // A bit of state makes the frames one test, as they are in the bench.
  const text = module.text.replace(/endmodule\s*$/, 'reg kept; always @(posedge clk) kept <= en;\nendmodule');
  const circuit = await xlens.readCircuit(MACROS + text, { name: 'generated.v', top: module.name });
  const clock = circuit.inputs.includes('clk') ? ['clk'] : [];
  const columns = [...clock, 'rst', 'en', ...module.inputs.flatMap(bitsOf)];
  const patterns = [
    `inputs ${columns.join(' ')}`,
    ...frames.map((row) => '0'.repeat(clock.length) + row.toUpperCase()),
  ];
  const nets = module.outputs.flatMap((output) => bitsOf({ ...output, left: output.width - 1, right: 0 }));
  return engines.map((engine) =>
    xlens
      .simulate(circuit, patterns.join('\n'), { engine })
      .tests.flatMap((test) => test.frames)
      .map((frame) => nets.map((net) => (frame[net].length > 1 ? 'x' : frame[net])).join('')),
  );
}

/** The nets, made-up ones too, on which the engine differs from three-valued logic in a frame that has no X at all. */
async function strayNets(xlens, module) {
  const circuit = await xlens.readCircuit(MACROS + module.text, { name: 'generated.v', top: module.name });
  const patterns = `${circuit.flipFlops.length > 0 ? 'init 0\n' : ''}${module.dice.digits(circuit.inputs.length)}`;
  const [shown, plain] = ['verilog', 'ternary'].map(
    (engine) => xlens.simulate(circuit, patterns, { engine }).tests[0].frames[0],
  );
  return Object.values(plain).includes('pex') ? [] : Object.keys(plain).filter((net) => shown[net] !== plain[net]);
}

/** Returns the disagreements, and counts of the bits: all, the x's, and those where three-valued logic says otherwise. */
export async function compareFourStates(xlens, firstSeed, count) {
  const modules = Array.from({ length: count }, (_, at) => withinIcarus(generateModule(firstSeed + at)));
  const stimuli = modules.map(stimulusOf);
  const texts = modules.map((module, at) => module.text + benchOf(module, stimuli[at]));
  const printed = runIcarus(MACROS + texts.join(''), ['-gstrict-expr-width']);
  const result = { disagreements: [], bits: 0, unknown: 0, unlikeTernary: 0 };
  for (const [at, module] of modules.entries()) {
    const theirs = printed
      .filter((line) => line.startsWith(`${module.name} `))
      .map((line) => line.split(' ')[1].replaceAll('z', 'x'));
    const [ours, ternary = []] = await valuesIn(xlens, module, stimuli[at], ['verilog', 'ternary']).catch((error) => [
      [error.stack],
    ]);
    const frame = theirs.length === FRAMES ? theirs.findIndex((row, i) => row !== ours[i]) : 0;
    if (frame >= 0)
      result.disagreements.push(
        `Frame ${frame + 1}, inputs ${stimuli[at][frame]}:\nIcarus ${theirs[frame]}\nxlens  ${ours[frame]}\n${module.text}`,
      );
    const stray = frame < 0 ? await strayNets(xlens, module) : [];
    if (stray.length > 0) result.disagreements.push(`Without any X, these differ:\n${stray}\n\n${module.text}`);
    const [all, plain] = [theirs.join(''), ternary.join('')];
    result.bits += all.length;
    result.unknown += all.replace(/[01]/g, '').length;
    result.unlikeTernary += [...all].filter((bit, i) => bit !== plain[i]).length;
  }
  return result;
}
