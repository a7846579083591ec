// Exact fault simulation of large circuits from an unknown state. No other tool gives these answers.
import { circuit, table, verdict, xlens } from '../support.mjs';

const VECTORS = 200;

export function run() {
  const rows = ['s13207.1', 's15850.1', 's38417'].map((name) => {
    const { json, seconds, megabytes } = xlens('faults', circuit(`iscas89/${name}.bench`), '--random', VECTORS);
    const { faults, detectedTernary, detected, possiblyDetected, undecided } = json.summary;
    const counts = { faults, '3-valued': detectedTernary, exact: detected, possibly: possiblyDetected, undecided };
    const target = verdict(undecided <= faults / 100 && seconds <= 120 && megabytes <= 2048);
    return { circuit: name, ...counts, seconds, MB: megabytes, '1%, 2 minutes, 2 GB': target };
  });
  table(`Exact fault simulation from an unknown state, ${VECTORS} vectors`, rows);
}
