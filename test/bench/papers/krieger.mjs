// Tables I, II and IV of Krieger, Becker and Keim, "Symbolic Fault Simulation for Sequential Circuits and the Multiple
// Observation Time Test Strategy". The paper's random vectors are not published, so ours differ.
import { writeFileSync } from 'node:fs';
import { circuit, scratch, table, xlens } from '../support.mjs';

export const VECTORS = 200;

/** Table I: X-redundant faults, and faults that three-valued simulation detects. */
const THREE_VALUED = {
  's208.1': [195, 15],
  s298: [71, 168],
  s344: [17, 291],
  s349: [18, 297],
  s382: [174, 49],
  s386: [63, 179],
  s400: [51, 51],
  's420.1': [419, 22],
  s444: [211, 53],
  s510: [564, 0],
  s526: [283, 48],
  s641: [72, 345],
  s713: [94, 417],
  s820: [114, 236],
  s832: [116, 235],
  's838.1': [867, 38],
  s953: [852, 90],
  s1196: [31, 807],
  s1238: [43, 822],
  s1423: [368, 333],
  s1488: [51, 820],
  s1494: [51, 817],
  s5378: [1647, 2327],
  's9234.1': [4417, 366],
  's13207.1': [7476, 858],
  's15850.1': [6138, 1645],
  s35932: [4306, 22527],
  s38417: [29172, 1098],
  's38584.1': [6634, 12585],
};

/** Table II: further faults under SOT, rMOT and MOT. A star marks a lower bound. */
export const SYMBOLIC = {
  's208.1': '0 10 51',
  s298: '5 6 *6',
  s344: '4 6 *6',
  s349: '4 6 *6',
  s382: '0 1 1',
  s386: '0 0 0',
  s400: '0 1 1',
  's420.1': '0 13 *13',
  s444: '0 1 *1',
  s510: '395 477 531',
  s526: '0 *1 *1',
  s641: '4 4 4',
  s713: '4 4 4',
  s820: '1 1 1',
  s832: '1 1 1',
  's838.1': '*0 *12 *11',
  s953: '513 516 516',
  s1196: '0 0 0',
  s1238: '0 0 0',
  s1423: '*2 *6 *6',
  s1488: '2 2 2',
  s1494: '2 2 2',
  s5378: '*7 *12 *99',
};

/** Table IV: BDD nodes of the symbolic output sequence. A star marks one that leaves out the first frames. */
const EVALUATION = { 's208.1': '250', s510: '439', s953: '179', s5378: '*69' };

export const STRATEGIES = ['sot', 'rmot', 'mot'];

const inputOf = (name) => [circuit(`iscas89/${name}.bench`), '--random', VECTORS];

export const simulate = (name, ...flags) => xlens('faults', ...inputOf(name), ...flags);

export const gainOf = ({ detected, detectedTernary, lowerBound }) =>
  `${lowerBound ? '*' : ''}${detected - detectedTernary}`;

function evaluateGoodChip(name) {
  const { outputs } = xlens('info', inputOf(name)[0]).json;
  const { frames } = xlens('sim', ...inputOf(name), '--init', 0, '--engine', 'ternary', '--nets', outputs).json
    .tests[0];
  const file = scratch('response.txt');
  writeFileSync(file, frames.map((values) => outputs.map((output) => values[output]).join('')).join('\n'));
  const { json, seconds } = xlens('evaluate', ...inputOf(name), '--responses', file);
  if (json.verdict !== 'explained') throw new Error(`${name}: a fault-free response was not explained`);
  const nodes = `${json.tests[0].nodes ?? 'by SAT'} (${EVALUATION[name]})`;
  return { circuit: name, outputs: outputs.length, 'BDD nodes': nodes, seconds };
}

export function run() {
  const title = (number, what) =>
    `Krieger et al., Table ${number}: ${what}, ${VECTORS} vectors (published in brackets)`;
  table(
    title('I', 'ID_X-red and three-valued simulation'),
    Object.entries(THREE_VALUED).map(([name, [redundant, detected]]) => {
      const { summary } = simulate(name, '--engine', 'ternary').json;
      return {
        circuit: name,
        faults: summary.faults,
        'X-redundant': `${summary.xRedundant} (${redundant})`,
        detected: `${summary.detected} (${detected})`,
      };
    }),
  );
  table(
    title('II', 'faults beyond three-valued simulation, * for a lower bound'),
    Object.entries(SYMBOLIC).map(([name, published]) => {
      const cells = STRATEGIES.map((strategy, at) => [
        strategy,
        `${gainOf(simulate(name, '--strategy', strategy).json.summary)} (${published.split(' ')[at]})`,
      ]);
      return { circuit: name, ...Object.fromEntries(cells) };
    }),
  );
  table(title('IV', 'symbolic test evaluation'), Object.keys(EVALUATION).map(evaluateGoodChip));
}
