// The times of Table I in Krieger, Becker and Keim, "Symbolic Fault Simulation for Sequential Circuits and the Multiple
// Observation Time Test Strategy": how much quicker three-valued fault simulation is after ID_X-red.
import { cpuTimed, loadSources, readNetlist } from '../in-process.mjs';
import { chosen } from '../sampling.mjs';
import { meanRatio, table } from '../support.mjs';
import { VECTORS } from './krieger.mjs';

const LEAST_MILLISECONDS = 100;

/** Seconds for simulating all faults, for simulating those that ID_X-red leaves, and for ID_X-red itself. */
const PUBLISHED = {
  's208.1': [1.58, 0.09, 0.05],
  s298: [1.04, 0.91, 0.05],
  s344: [1.1, 1.1, 0.07],
  s349: [1.14, 1.1, 0.07],
  s382: [2.05, 1.64, 0.07],
  s386: [0.57, 0.48, 0.06],
  s400: [2.23, 1.76, 0.08],
  's420.1': [4.7, 0.22, 0.11],
  s444: [2.42, 1.98, 0.08],
  s510: [5.35, 0.09, 0.1],
  s526: [3.2, 2.52, 0.1],
  s641: [0.64, 0.51, 0.1],
  s713: [0.94, 0.78, 0.13],
  s820: [2.14, 2.02, 0.18],
  s832: [2.23, 2.11, 0.2],
  's838.1': [15.11, 0.51, 0.27],
  s953: [23.31, 1.85, 0.24],
  s1196: [2.11, 2.09, 0.31],
  s1238: [2.58, 2.46, 0.32],
  s1423: [9.66, 8.54, 0.43],
  s1488: [4.31, 4.27, 0.37],
  s1494: [4.61, 4.48, 0.4],
  s5378: [23.68, 18.44, 1.35],
  's9234.1': [183.25, 132.21, 2.56],
  's13207.1': [318.53, 67.58, 3.85],
  's15850.1': [326.11, 223.12, 4.61],
  s35932: [267.34, 264.94, 11.82],
  s38417: [1034.19, 183.17, 12.07],
  's38584.1': [2321.08, 2065.98, 20.35],
};

function measure(sources, name) {
  const netlist = readNetlist(sources, `iscas89/${name}.bench`);
  const tests = sources.randomTests(netlist, { tests: 1, frames: VECTORS, xInputs: 0, seed: 1 });
  const faults = sources.collapsedFaults(netlist);
  const simulator = new sources.TernaryFaultSimulator(netlist);
  const detected = (some) => simulator.simulate(tests, some).detectedBy.filter((test) => test >= 0).length;
  const worthTrying = () => {
    const seen = sources.finish(simulator.valuesSeen(tests));
    const isRedundant = sources.xRedundancy(netlist, simulator.observations, seen);
    return faults.filter((fault) => !isRedundant(fault));
  };
  const sifting = cpuTimed(worthTrying, LEAST_MILLISECONDS);
  const [all, rest] = [faults, sifting.result].map((some) => cpuTimed(() => detected(some), LEAST_MILLISECONDS));
  if (all.result !== rest.result) throw new Error(`${name}: ID_X-red removed a fault that is detected`);
  const [itsAll, itsRest, itsSifting] = PUBLISHED[name];
  return {
    circuit: name,
    'X-redundant, %': 100 * (1 - sifting.result.length / faults.length),
    'all faults': all.milliseconds,
    'the rest': rest.milliseconds,
    'ID_X-red': sifting.milliseconds,
    'speed-up': all.milliseconds / (rest.milliseconds + sifting.milliseconds),
    published: itsAll / (itsRest + itsSifting),
  };
}

export async function run() {
  const sources = await loadSources();
  // The first run pays for compiling the code.
  measure(sources, 's1423');
  const rows = chosen(Object.keys(PUBLISHED)).map((name) => measure(sources, name));
  table(
    `Krieger et al., Table I: CPU milliseconds for ${VECTORS} vectors, and the speed-up with ID_X-red counted`,
    rows,
  );
  const [ours, theirs] = ['speed-up', 'published'].map((key) => meanRatio(rows.map((row) => ({ ratio: row[key] }))));
  console.log(`\nThe geometric mean of the speed-up is ${ours.toFixed(2)} (published: ${theirs.toFixed(2)}).`);
}
