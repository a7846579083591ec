// Large memories: triage of one RAM at several sizes, and a processor from Logisim for 1,000 frames.
import { writeFileSync } from 'node:fs';
import { processor } from '../processor.mjs';
import { randomRows, scratch, table, verdict, xlens } from '../support.mjs';

const [RAM_FRAMES, MOST_RATIO] = [200, 3];
const [PROCESSOR_FRAMES, MOST_SECONDS, MOST_MEGABYTES] = [1000, 10, 500];

function file(name, text) {
  writeFileSync(scratch(name), text);
  return scratch(name);
}

const ram = (lines) => `module ram(input clk, we, input [${lines - 1}:0] wa, ra, input [31:0] d, output reg [31:0] q);
  reg [31:0] mem [0:${2 ** lines - 1}];
  always @(posedge clk) begin
    if (we) mem[wa] <= d;
    q <= mem[ra];
  end
endmodule`;

/** Each frame writes a random word, and reads the last one or, now and then, one that was never written or is unknown. */
function accesses(lines, hasUnknownAddresses) {
  const [addresses, strays, data] = [lines, lines, 32].map((width, seed) => randomRows(width, RAM_FRAMES, seed + 1));
  const unknown = (frame) => hasUnknownAddresses && frame % 20 === 19 && 'X'.repeat(lines);
  const read = (frame) => unknown(frame) || (frame % 10 === 0 ? strays[frame] : addresses[frame - 1]);
  return addresses.map((address, frame) => `1${unknown(frame + 5) || address}${read(frame)}${data[frame]}`).join('\n');
}

function triageRows(hasUnknownAddresses) {
  const runs = [8, 9, 12, 16, 24].map((lines) => ({
    lines,
    ...xlens('triage', file('ram.v', ram(lines)), '--patterns', file('ram.pat', accesses(lines, hasUnknownAddresses))),
  }));
  return runs.map(({ lines, cpuSeconds, megabytes, json }) => ({
    words: 2 ** lines,
    'unknown addresses': hasUnknownAddresses ? RAM_FRAMES / 10 : 0,
    "real X's": json.summary.real,
    undecided: json.summary.undecided,
    'CPU seconds': cpuSeconds,
    MB: megabytes,
    ratio: cpuSeconds / runs[0].cpuSeconds,
    target: verdict(cpuSeconds <= MOST_RATIO * runs[0].cpuSeconds),
  }));
}

export function run() {
  table(
    'triage of a RAM of 32-bit words for 200 frames, within 3 times that of 256 words',
    [false, true].flatMap(triageRows),
  );
  const design = file('processor.circ', processor());
  const starts = [
    ['zeros', '0', 'init 0\n'],
    ['X, with the PC reset', '1', ''],
    ['X, with no reset', '0', ''],
  ];
  const rows = starts.map(([from, reset, init]) => {
    const patterns = file('processor.pat', `${init}${reset}\n${'0\n'.repeat(PROCESSOR_FRAMES - 1)}`);
    const { cpuSeconds, megabytes, json } = xlens('sim', design, '--patterns', patterns, '--summary');
    const target = verdict(cpuSeconds <= MOST_SECONDS && megabytes <= MOST_MEGABYTES);
    return { from, ...json.summary, 'CPU seconds': cpuSeconds, MB: megabytes, target };
  });
  table('sim of a RISC-V processor from Logisim for 1,000 frames, within 10 s and 500 MB', rows);
}
