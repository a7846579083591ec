import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import { finish } from '../../src/analyses/analysis.ts';
import { readAndCompare } from '../../src/analyses/triage/compare.ts';
import { triage } from '../../src/analyses/triage/triage.ts';
import { watchesOf } from '../../src/analyses/triage/watch.ts';
import { withRecordedSources } from '../../src/circuit/outside.ts';
import { openPatternFile } from '../../src/formats/vcd/dump.ts';
import { Signals } from '../../src/formats/vcd/signals.ts';
import { streamOf } from '../../src/formats/vcd/stream.ts';
import { scratch } from './cli.ts';

const open = (content, stream = {}) =>
  openPatternFile({ ...streamOf('run', new Uint8Array(Buffer.from(content))), ...stream });

function drained(generator) {
  let step = generator.next();
  while (!step.done) step = generator.next();
  return step.value;
}

/** All that a dump says, whatever its format: its variables, a digest of their values at each change, and its gaps. */
export function traceOf(content, stream) {
  const dump = open(content, stream);
  const signals = new Signals(dump.header);
  const variables = dump.header.scopes.flatMap(({ path, variables }) =>
    variables.map((variable) => ({ path, variable })),
  );
  for (const { variable } of variables) signals.follow({ variable, position: 0 });
  signals.start(2);
  const [digest, events] = [createHash('sha1'), []];
  const endTime = (time) => {
    signals.commit();
    const slots = signals.stirred.toArray().sort();
    if (slots.length > 0) digest.update(`${time}`).update(slots.map((slot) => 4 * slot + signals.now[slot]));
    signals.forgetStirred();
  };
  drained(dump.changes({ signals, endTime, record: (on, time) => events.push(on ? 'on' : 'off', time) }));
  const names = variables.map(({ path, variable }) => `${path}.${variable.name} ${variable.width}`);
  return { names, exponent: dump.header.exponent, events, values: digest.digest('hex') };
}

/** A dump in which each column gives a variable's value, or with spaces its values, in one cycle of `clk` after another. */
export function dumpOfColumns(columns) {
  const rows = Object.entries(columns).map(([name, text]) => [name, text.includes(' ') ? text.split(' ') : [...text]]);
  const variables = rows.map(([name, [first]]) => `$var wire ${first.length} ${name} ${name} $end`).join('\n');
  const frames = rows[0][1].map(
    (_, at) =>
      `#${10 * at} 0! ${rows.map(([name, values]) => `b${values[at]} ${name}`).join(' ')}\n#${10 * at + 5} 1!\n`,
  );
  return `$timescale 1ns $end $scope module dut $end $var wire 1 ! clk $end ${variables} $upscope $end $enddefinitions $end\n${frames.join('')}`;
}

export const recordingOf = (netlist, content) => drained(readAndCompare(open(content), netlist, {}));

/** The report on a dump. `watch` is as on the command line, and the other options are the analysis's. */
export function reportOn(design, content, { watch = [], ...options } = {}) {
  const recording = recordingOf(design, content);
  const netlist = withRecordedSources(design, recording.recorded);
  return finish(triage(netlist, { recording, watches: watchesOf(netlist, watch), ...options }));
}

/** Compiles files with Icarus. The result runs them in a folder of their own, and gives what they print and the path of a file there. */
export function icarus(...args) {
  const program = scratch('program');
  const { stderr, status } = spawnSync('iverilog', ['-g2012', '-o', program, ...args], { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return (...flags) => {
    const { stdout } = spawnSync('vvp', [program, ...flags], { cwd: dirname(program), encoding: 'utf8' });
    return {
      printed: stdout.replace(/^(VCD|FST) (info|warning).*\n/gm, '').trim(),
      path: (name) => join(dirname(program), name),
    };
  };
}
