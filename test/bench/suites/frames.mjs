// Exact simulation over many frames from an unknown state, beside Icarus Verilog's three-valued simulation.
import { writeFileSync } from 'node:fs';
import { compileBench, parseBench } from '../icarus.mjs';
import { circuit, median, peer, randomRows, scratch, table, timed, verdict, xlens } from '../support.mjs';

const FRAMES = 1000;
/** Icarus prints every net for this many frames, in a run that is not timed. */
const COMPARED = 20;
const SEED = Number(process.env.XLENS_SEED ?? 1);

/** Each circuit with its target, in times Icarus, and whether 10,000 frames end within minutes. */
const CIRCUITS = [
  ['iscas89/s38417', 5, true],
  ['itc99/b14', 10, true],
  ['iscas89/s13207.1', 10, false],
];

function writeFrames(design, frames) {
  writeFileSync(scratch('all.pat'), randomRows(design.inputs.length, frames, SEED).join('\n'));
}

function simulate(file, design, frames) {
  writeFrames(design, frames);
  return xlens('sim', file, '--patterns', 'all.pat', '--summary');
}

function timeIcarus(iverilog, vvp, file, design) {
  const { pex } = simulate(file, design, COMPARED).json.summary;
  compileBench(iverilog, design, COMPARED, COMPARED, [...design.inputs, ...design.gates.map(({ name }) => name)]);
  if (timed(vvp, ['bench.vvp']).stdout.split('x').length - 1 !== pex)
    throw new Error(`${file}: Icarus counts other X's`);
  writeFrames(design, FRAMES);
  // Only the simulation is timed: compiling is left out, in Icarus's favour.
  compileBench(iverilog, design, FRAMES, FRAMES, design.outputs);
  return median(() => timed(vvp, ['bench.vvp']));
}

export function run() {
  const iverilog = peer('XLENS_IVERILOG', 'iverilog');
  const vvp = iverilog && peer('XLENS_VVP', 'vvp');
  const [speed, scaling] = [[], []];
  for (const [path, target, goesFurther] of CIRCUITS) {
    const [name, file] = [path.split('/')[1], circuit(`${path}.bench`)];
    const design = parseBench(file);
    const lengths = [FRAMES / 10, FRAMES, ...(goesFurther ? [10 * FRAMES] : [])];
    const runs = lengths.map((frames) => simulate(file, design, frames));
    const { seconds, megabytes, json } = runs[1];
    const icarus = vvp ? timeIcarus(iverilog, vvp, file, design).seconds : Number.NaN;
    const { undecided } = json.summary;
    const met = vvp ? verdict(seconds <= target * icarus && undecided === 0) : 'not measured';
    speed.push({
      circuit: name,
      seconds,
      'CPU s': runs[1].cpuSeconds,
      MB: megabytes,
      undecided,
      'Icarus s': icarus,
      ratio: seconds / icarus,
      target: `at most ${target}: ${met}`,
    });
    for (let at = 1; at < runs.length; at++) {
      const [short, long] = [runs[at - 1], runs[at]];
      const growth = long.seconds / short.seconds;
      scaling.push({
        circuit: name,
        frames: `${lengths[at - 1]} to ${lengths[at]}`,
        'times as long': growth,
        'at most 12': verdict(growth <= 12 && long.json.summary.undecided === 0),
        MB: `${Math.round(short.megabytes)} to ${Math.round(long.megabytes)}`,
        'flat, within a quarter': at === 2 ? verdict(long.megabytes <= 1.25 * short.megabytes) : '',
      });
    }
  }
  table(`Exact simulation of ${FRAMES} frames from an unknown state`, speed);
  table('Ten times the frames', scaling);
}
