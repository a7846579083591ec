// Triage of a processor's RTL, with a sound reset and with a faulty one, against our own three-valued simulation of the run.
import { writeFileSync } from 'node:fs';
import { multicycle, multicycleBench } from '../multicycle.mjs';
import { median, peer, scratch, table, timed, verdict, xlens } from '../support.mjs';

const CYCLES = 1100;

export function run() {
  const [iverilog, vvp] = [peer('XLENS_IVERILOG', 'iverilog'), peer('XLENS_VVP', 'vvp')];
  if (!iverilog || !vvp) return;
  const rows = [true, false].map((isSound) => {
    writeFileSync(scratch('multicycle.v'), multicycle(isSound));
    writeFileSync(scratch('bench.v'), multicycleBench(CYCLES, 'run.vcd'));
    const compiled = timed(iverilog, ['-o', 'bench', 'bench.v', 'multicycle.v']);
    if (compiled.status !== 0) throw new Error(compiled.stderr);
    timed(vvp, ['-n', 'bench']);
    const given = ['multicycle.v', '--patterns', 'run.vcd'];
    const ternary = median(() => xlens('sim', ...given, '--engine', 'ternary', '--summary'));
    const { cpuSeconds, megabytes, json } = median(() => xlens('triage', ...given));
    console.log(json.sentence);
    return {
      reset: isSound ? 'sound' : 'two flags unreset',
      'three-valued CPU s': ternary.cpuSeconds,
      'triage CPU s': cpuSeconds,
      MB: megabytes,
      ...json.summary,
      ratio: cpuSeconds / ternary.cpuSeconds,
      'at most 2': verdict(cpuSeconds <= 2 * ternary.cpuSeconds && json.summary.undecided === 0),
    };
  });
  table(`Triage of ${CYCLES.toLocaleString('en')} cycles of a processor's RTL`, rows);
}
