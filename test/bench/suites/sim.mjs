// Ternary and exact simulation against Icarus Verilog, and exact classification of a million gates.
import { writeFileSync } from 'node:fs';
import { compileBench, parseBench } from '../icarus.mjs';
import { circuit, median, peer, scratch, table, timed, verdict, xlens } from '../support.mjs';

const PATTERNS = 10_000;
const UNKNOWNS = 16;
/** Icarus prints every net for this many patterns, in a run that is not timed. */
const COMPARED = 300;

function randomPatterns(width) {
  let state = 1;
  const below = (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
  return Array.from({ length: PATTERNS }, () => {
    const cells = Array.from({ length: width }, () => below(2));
    const free = [...cells.keys()];
    for (let i = 0; i < UNKNOWNS; i++) cells[free.splice(below(free.length), 1)[0]] = 'X';
    return cells.join('');
  });
}

function againstIcarus(name, iverilog, vvp) {
  const file = circuit(`iscas85/${name}.bench`);
  const design = parseBench(file);
  const patterns = randomPatterns(design.inputs.length);
  writeFileSync(scratch('all.pat'), patterns.join('\n'));
  writeFileSync(scratch('some.pat'), patterns.slice(0, COMPARED).join('\n'));
  const compile = (count, shown) => compileBench(iverilog, design, PATTERNS, count, shown);
  const nets = [...design.inputs, ...design.gates.map((gate) => gate.name)];
  compile(COMPARED, nets);
  const expected = timed(vvp, ['bench.vvp']).stdout.trim();
  // Only the simulation is timed: compiling is left out, in Icarus's favour.
  compile(PATTERNS, design.outputs);
  const icarus = median(() => timed(vvp, ['bench.vvp']));
  return [
    ['ternary', 1 / 3],
    ['exact', 3],
  ].map(([engine, target]) => {
    const sim = (...flags) => xlens('sim', file, '--engine', engine, '--patterns', ...flags);
    const pessimistic = ({ frames: [classes] }) => nets.map((net) => classes[net].replace(/.ex.?/, 'x')).join('');
    const sameNets = sim('some.pat').json.tests.map(pessimistic).join('\n') === expected;
    const sameCount = sim('some.pat', '--summary').json.summary.pex === expected.split('x').length - 1;
    if (!sameNets || !sameCount) throw new Error(`${name}: ${engine} and Icarus disagree`);
    const ours = median(() => sim('all.pat', '--summary'));
    const ratio = ours.seconds / icarus.seconds;
    return {
      circuit: name,
      engine,
      'xlens s': ours.seconds,
      'Icarus s': icarus.seconds,
      ratio,
      'CPU ratio': ours.cpuSeconds / icarus.cpuSeconds,
      'xlens MB': ours.megabytes,
      'Icarus MB': icarus.megabytes,
      target: `at most ${target.toFixed(2)}: ${verdict(ratio <= target && (engine !== 'exact' || ours.json.summary.undecided === 0))}`,
    };
  });
}

function copiesOfS38417(copies, patterns = 20) {
  const { inputs, outputs, gates } = parseBench(circuit('iscas89/s38417.bench'));
  const copy = (_, k) =>
    [
      ...inputs.map((name) => `INPUT(${name}_${k})`),
      ...outputs.map((name) => `OUTPUT(${name}_${k})`),
      ...gates.map(
        ({ name, type, reads }) => `${name}_${k} = ${type}(${reads.map((read) => `${read}_${k}`).join(', ')})`,
      ),
    ].join('\n');
  writeFileSync(scratch('copies.bench'), Array.from({ length: copies }, copy).join('\n'));
  const flipFlops = gates.filter(({ type }) => type === 'DFF').length;
  const unknowns = Math.round(0.05 * copies * flipFlops);
  const flags = ['--random-state-x', unknowns, '--summary', '--workers', 1];
  const [one, many] = [1, patterns].map((count) =>
    median(() => xlens('sim', 'copies.bench', '--random', count, ...flags)),
  );
  return {
    gates: copies * (gates.length - flipFlops),
    'load and 1 pattern s': one.seconds,
    [`${patterns} patterns s`]: many.seconds,
    's a pattern, with loading': many.seconds / patterns,
    's a further pattern': (many.seconds - one.seconds) / (patterns - 1),
    MB: many.megabytes,
    undecided: many.json.summary.undecided,
  };
}

function scaling() {
  const rows = [5, 50].map((copies) => copiesOfS38417(copies));
  table('Exact classification of copies of s38417, 5% of flip-flops X, one worker', rows);
  const [small, large] = rows.map((row) => row['s a pattern, with loading']);
  console.log(`\nUnder 0.5 s a pattern: ${verdict(large < 0.5)}. Under 1.5 GB: ${verdict(rows[1].MB < 1500)}.`);
  console.log(
    `Ten times the gates takes ${(large / small).toFixed(1)} times as long: ${verdict(large <= 12 * small)}.`,
  );
}

function workers() {
  const rows = [
    ['c6288', 60_000, 16],
    ['c7552', 30_000, 64],
  ].map(([name, patterns, unknowns]) => {
    const flags = [circuit(`iscas85/${name}.bench`), '--random', patterns, '--random-x', unknowns, '--summary'];
    const [one, two] = [1, 2].map((count) => median(() => xlens('sim', ...flags, '--workers', count)));
    if (one.stdout !== two.stdout) throw new Error(`${name}: the result depends on the number of workers`);
    const times = { 'one s': one.seconds, 'two s': two.seconds, 'speed-up': one.seconds / two.seconds };
    return { circuit: name, patterns, "X's": unknowns, ...times };
  });
  table('Exact classification on one worker and on two', rows);
}

export function run() {
  const iverilog = peer('XLENS_IVERILOG', 'iverilog');
  const vvp = iverilog && peer('XLENS_VVP', 'vvp');
  const rows = vvp ? ['c3540', 'c7552'].flatMap((name) => againstIcarus(name, iverilog, vvp)) : [];
  table(`Simulation of ${PATTERNS} patterns with ${UNKNOWNS} X's each`, rows);
  scaling();
  workers();
}
