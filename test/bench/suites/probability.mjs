// Detection probabilities on full-scan ITC'99 circuits: how many are decided, and the cost of a fault and test.
import { isDeepStrictEqual } from 'node:util';
import { characterize, randomPatterns } from '../full-scan.mjs';
import { circuit, table, verdict } from '../support.mjs';

const CASES = [
  { name: 'b15', label: '2%, fixed', tests: 500, share: 0.02, fixed: true },
  { name: 'b17', label: '2%, fixed', tests: 500, share: 0.02, fixed: true },
  { name: 'b15', label: '50%, fixed', tests: 64, share: 0.5, fixed: true },
  { name: 'b15', label: '50%, anew in each test', tests: 64, share: 0.5, fixed: false },
];

export function run() {
  const targets = [];
  const scaling = [];
  for (const each of CASES) {
    const file = circuit(`itc99/${each.name}.bench`);
    const patterns = randomPatterns(file, each);
    const [one, two] = [1, 2].map((workers) => characterize(file, patterns, '--workers', workers));
    if (!isDeepStrictEqual(one.json, two.json)) throw new Error(`${each.name}: one worker and two disagree`);
    const decided = 100 * (1 - one.undecided / one.possiblyDetected);
    // The whole process on one worker: reading the circuit and simulating its faults count too.
    const milliseconds = (1000 * one.seconds) / one.pairs;
    const megabytes = Math.max(one.megabytes, two.megabytes);
    const which = { circuit: each.name, 'X inputs': each.label };
    targets.push({
      ...which,
      tests: each.tests,
      'possibly detected': one.possiblyDetected,
      undecided: one.undecided,
      '99.9% decided': verdict(decided >= 99.9),
      'faults × tests': one.pairs,
      'ms each': milliseconds,
      'under 10 ms': verdict(milliseconds < 10),
      MB: megabytes,
      'under 1 GB': Number.isNaN(megabytes) ? 'not measured' : verdict(megabytes < 1024),
    });
    scaling.push({
      ...which,
      '1 worker, s': one.seconds,
      'its CPU, s': one.cpuSeconds,
      '2 workers, s': two.seconds,
      'speed-up': one.seconds / two.seconds,
    });
  }
  table('Detection probability, full scan, random tests', targets);
  table('Detection probability on one worker and two', scaling);
}
