// Figure 6 of Erb et al., "Accurate Multi-Cycle ATPG in Presence of X-Values": s5378 with 5% X sources.
import { circuit, table, xlens } from '../support.mjs';

const FRAMES = 9;
/** The paper averages five choices of X sources. */
const SEEDS = Array.from({ length: Number(process.env.XLENS_SEEDS ?? 5) }, (_, index) => index + 1);
/** Far below the default, because proofs for the longest tests are slow. With aborts, coverage is a lower bound. */
const CONFLICTS = 2500;

export function run() {
  const [ternary, exact] = ['ternary', 'exact'].map(curve);
  table(
    "Erb et al.'s Figure 6: fault coverage of s5378 in percent, with 5% X sources",
    ternary.coverage.map((percent, i) => ({
      frames: i + 1,
      'three-valued': percent,
      exact: exact.coverage[i],
      gain: exact.coverage[i] - percent,
    })),
  );
  const [start, second] = ternary.coverage;
  const best = exact.coverage.at(-1);
  table("Beside the paper's text", [
    { figure: 'gain of a second frame, three-valued', xlens: second - start, paper: 11.88 },
    { figure: 'gain of exact and many frames over three-valued and one', xlens: best - start, paper: 13.79 },
    { figure: 'gain of exact over three-valued, with many frames', xlens: best - ternary.coverage.at(-1), paper: 1.33 },
    { figure: 'frames at which exact coverage stops growing', xlens: exact.coverage.indexOf(best) + 1, paper: 7 },
    { figure: 'aborted faults in all runs', xlens: ternary.aborted + exact.aborted, paper: 'not given' },
  ]);
}

/** One run gives a whole curve, because each fault's test is a shortest. */
function curve(engine) {
  const flags = ['--scan', 'all', '--x-percent', 5, '--frames', FRAMES, '--engine', engine, '--budget', CONFLICTS];
  const runs = SEEDS.map((seed) => xlens('atpg', circuit('iscas89/s5378.bench'), ...flags, '--seed', seed).json);
  const faults = runs.flatMap((json) => Object.values(json.faults));
  const within = (frames) => (100 * faults.filter((fault) => fault.frames <= frames).length) / faults.length;
  return {
    coverage: Array.from({ length: FRAMES }, (_, shorter) => within(shorter + 1)),
    aborted: faults.filter((fault) => fault.status === 'aborted').length,
  };
}
