// The ISCAS-89 rows of Table I in Erb et al., "Accurate Multi-Cycle ATPG in Presence of X-Values". This suite is long.
import { circuit, table, verdict, xlens } from '../support.mjs';

/** The paper's faults and, by X ratio, its accurate results for 1 to 3 frames: [detected, aborted, seconds]. */
// biome-ignore format: one line for each block of the table
const PAPER = {
  's9234.1': { faults: 13892,
    1: [[12436, 0, 4], [12895, 2, 72], [12899, 76, 1109]],
    5: [[10089, 0, 44], [11120, 248, 3751], [11311, 613, 8589]] },
  's13207.1': { faults: 20184,
    1: [[18995, 0, 5], [19184, 7, 309], [19223, 181, 3399]],
    5: [[16392, 0, 10], [17804, 11, 531], [18466, 309, 5349]] },
  s35932: { faults: 51649,
    1: [[45565, 0, 12], [46772, 0, 48], [46861, 0, 109]],
    5: [[41333, 0, 21], [46291, 0, 105], [46745, 0, 205]] },
  s38417: { faults: 56605,
    1: [[54658, 12, 175], [55204, 51, 693], [55531, 633, 8379]],
    5: [[48349, 84, 1257], [53280, 496, 6578], [54865, 828, 13580]] },
};

export function run() {
  const runs = Object.keys(PAPER).flatMap((name) =>
    [1, 5].flatMap((ratio) => [1, 2, 3].map((frames) => measure(name, ratio, frames))),
  );
  table("Erb et al.'s Table I: coverage and aborts in percent", runs);
  console.log(
    "\nThe paper's fault lists and X sources differ from these, so compare shares and trends. Where it has no aborts, none counts as met.",
  );
}

function measure(name, ratio, frames) {
  const flags = ['--scan', 'all', '--x-percent', ratio, '--frames', frames];
  const { json, seconds, megabytes } = xlens('atpg', circuit(`iscas89/${name}.bench`), ...flags);
  const { faults, detected, aborted } = json.summary;
  const [itsDetected, itsAborted, itsSeconds] = PAPER[name][ratio][frames - 1];
  const [share, itsShare] = [(100 * aborted) / faults, (100 * itsAborted) / PAPER[name].faults];
  return {
    circuit: name,
    'X %': ratio,
    frames,
    coverage: (100 * detected) / faults,
    "paper's coverage": (100 * itsDetected) / PAPER[name].faults,
    aborts: share,
    "paper's aborts": itsShare,
    seconds,
    "paper's seconds": itsSeconds,
    MB: megabytes,
    'fewer aborts': verdict(aborted === 0 || share < itsShare),
    '5 min, 2 GB': verdict(seconds <= 300 && !(megabytes > 2048)),
  };
}
