// The reach of exact fault simulation: ISCAS-85 with many X's, and SOT, rMOT and MOT on Krieger's circuits.
import { gainOf, STRATEGIES, SYMBOLIC, simulate } from '../papers/krieger.mjs';
import { circuit, table, verdict, xlens } from '../support.mjs';

const ISCAS_85 = ['c17', 'c432', 'c499', 'c880', 'c1355', 'c1908', 'c2670', 'c3540', 'c5315', 'c6288', 'c7552'];

export function run() {
  const combinational = ISCAS_85.map((name) => {
    const { json, seconds, megabytes } = xlens(
      'faults',
      circuit(`iscas85/${name}.bench`),
      '--random',
      64,
      '--random-x',
      16,
    );
    const { faults, detectedTernary, detected, possiblyDetected, undecided } = json.summary;
    const counts = { faults, '3-valued': detectedTernary, exact: detected, possibly: possiblyDetected, undecided };
    return { circuit: name, ...counts, seconds, MB: megabytes };
  });
  table("Exact fault simulation, 64 patterns of 16 X's", combinational);

  const sequential = Object.keys(SYMBOLIC).map((name) => {
    const runs = STRATEGIES.map((strategy) => simulate(name, '--strategy', strategy));
    return {
      circuit: name,
      ...Object.fromEntries(runs.map(({ json }, at) => [STRATEGIES[at], gainOf(json.summary)])),
      undecided: Math.max(...runs.map(({ json }) => json.summary.undecided)),
      'seconds, MOT': runs[2].seconds,
      MB: Math.max(...runs.map(({ megabytes }) => megabytes)),
    };
  });
  table('Faults beyond three-valued simulation, 200 vectors', sequential);

  const undecided = combinational.reduce((sum, row) => sum + row.undecided, 0);
  const exact = sequential.filter((row) => row.undecided === 0).length;
  const megabytes = Math.max(...[...combinational, ...sequential].map((row) => row.MB));
  console.log(`\nNothing undecided on ISCAS-85: ${undecided} undecided, ${verdict(undecided === 0)}`);
  console.log(`Exact on more than 14 of Krieger's circuits: ${exact} of ${sequential.length}, ${verdict(exact > 14)}`);
  console.log(`Under 1 GB of memory: ${Math.round(megabytes)} MB, ${verdict(megabytes < 1024)}`);
}
