import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { namesOf } from '../../src/circuit/lookup.ts';
import { gateCount } from '../../src/circuit/netlist.ts';
import { randomTests } from '../../src/circuit/random-tests.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { decodeFile } from '../../src/formats/decode.ts';
import { formatOf, kindOf } from '../../src/formats/detect.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { CIRCUIT_WRITERS } from '../../src/formats/write.ts';
import { Evaluator } from '../../src/logic/values/evaluator.ts';
import { ternary } from '../../src/logic/values/ternary.ts';
import { scratch } from '../support/cli.ts';
import { hasShared, shared, tool } from '../support/environment.ts';
import { sharedFile } from './support.ts';

const filesIn = (folder) => readdirSync(shared('circuits', folder)).map((name) => `${folder}/${name}`);
const open = (path, library) =>
  loadNetlist({ ...sharedFile(path), libraries: library && [sharedFile(`lib/${library}`)] });

describe.skipIf(!hasShared())('the benchmark folder', () => {
  test('every netlist opens, and its content alone tells its format', async () => {
    const folders = readdirSync(shared('circuits')).filter((name) => !name.includes('.'));
    let opened = 0;
    for (const path of folders.flatMap(filesIn)) {
      const file = sharedFile(path);
      const kind = /\.lib/.test(path) ? 'library' : /\.(vec|test|stil)$/.test(path) ? 'patterns' : 'circuit';
      expect([path, kindOf(file), formatOf({ ...file, name: 'pasted.txt' })]).toEqual([path, kind, formatOf(file)]);
      if (kind !== 'circuit') continue;
      const netlist = await loadNetlist(file);
      expect([path, netlist.outputs.length > 0]).toEqual([path, true]);
      opened++;
    }
    expect(opened).toBeGreaterThan(150);
  });

  test('a library makes gates of black boxes', async () => {
    const netlist = await open('wild/qflow_osu_counter.v', 'osu018_stdcells.lib');
    expect([netlist.warnings, netlist.clocks, netlist.flipFlops.names.length, gateCount(netlist)]).toEqual([
      [],
      ['clk'],
      8,
      42,
    ]);
  });
});

/** Writes `netlist` in every format into `folder`, as out.bench, out.v and so on. */
async function writeAll(netlist, folder) {
  for (const [suffix, writer] of Object.entries(CIRCUIT_WRITERS))
    writeFileSync(join(folder, `out.${suffix}`), await writer.write(netlist));
}

const run = (program, args, cwd) => execFileSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });

describe.skipIf(!hasShared() || !tool('yosys') || !tool('berkeley-abc'))(
  'ABC proves converted files equivalent',
  () => {
    const abcReads = (path) => ({ abc: path });
    const sky130 = 'read_liberty -ignore_miss_func sky130.lib';
    test.each([
      ['iscas85/c432.bench', abcReads('iscas85/c432.bench')],
      ['iscas89/s298.bench', abcReads('iscas89/s298.bench')],
      ['generated/abc_lut_c432.bench', abcReads('generated/abc_lut_c432.bench')],
      ['iscas85-isc/c880.isc', { ...abcReads('iscas85/c880.bench'), byOrder: true }],
      ['blif/sbc.blif', abcReads('blif/sbc.blif')],
      ['pla/misex1.pla', abcReads('pla/misex1.pla')],
      ['epfl/router.aig', abcReads('epfl/router.aig')],
      ['iscas85-v/74181.v', { yosys: 'read_verilog in' }],
      ['epfl/int2float.v', { yosys: 'read_verilog in' }],
      ['wild/yosys_internal_cells_s27.v', { yosys: 'read_verilog -icells in' }],
      ['wild/openroad_sky130_gcd.v', { yosys: `${sky130}; read_verilog in; delete t:*tap*` }],
      ['generated/yosys_gates_cnt.json', { yosys: 'read_json in' }],
      ['wild/yosys_up3down5.json', { yosys: 'read_json in' }],
    ])('%s', async (path, { abc, yosys, byOrder }) => {
      const folder = dirname(scratch('in', sharedFile(path).text.replace('(strong0, weak1)', '')));
      const netlist = await open(path);
      await writeAll(netlist, folder);
      if (yosys?.includes(sky130)) writeFileSync(join(folder, 'sky130.lib'), sharedFile('lib/sky130hd_tt.lib.gz').text);
      const clock = netlist.clocks[0] ?? 'clk';
      // The same cycle-based model as ours: an asynchronous reset shows at once, and the clock is no input.
      const toBlif = (read, file) =>
        `${read}; hierarchy -top ${netlist.name}; proc; flatten; async2sync; dffunmap; techmap; formalff -clk2ff; opt_clean; ` +
        `delete -port i:${clock}; write_blif ${file}; design -reset; `;
      run(
        'yosys',
        ['-q', '-q', '-p', toBlif('read_verilog out.v', 'verilog.blif') + (yosys ? toBlif(yosys, 'source.blif') : '')],
        folder,
      );
      // Yosys puts a backslash before a name that starts with a digit.
      writeFileSync(
        join(folder, 'verilog.blif'),
        readFileSync(join(folder, 'verilog.blif'), 'utf8').replace(/ \\(?=\d)/g, ' '),
      );
      const source = abc ? shared('circuits', abc) : 'source.blif';
      const written = ['out.bench', 'verilog.blif', 'out.blif', 'out.aig'];
      const prove = `${netlist.flipFlops.state.length > 0 ? 'dsec' : 'cec'}${byOrder ? ' -n' : ''}`;
      const prepare = (file, as) =>
        `read ${file}; strash; ${netlist.flipFlops.state.length > 0 ? 'zero;' : ''} write_aiger -s ${as};`;
      const script =
        prepare(source, 'a.aig') + written.map((file) => `${prepare(file, 'b.aig')} ${prove} a.aig b.aig;`).join(' ');
      const log = run('berkeley-abc', ['-c', script], folder);
      expect(log.match(/Networks are equivalent/g), log).toHaveLength(written.length);
      expect(decodeFile('out.aig', readFileSync(join(folder, 'out.aig'))).text).toBe(
        readFileSync(join(folder, 'out.aag'), 'utf8'),
      );
    });
  },
);

describe.skipIf(!hasShared() || !tool('iverilog'))('three-valued results equal those of Icarus Verilog', () => {
  const files = hasShared() ? [...filesIn('iscas85-v'), ...filesIn('iscas89-v')] : [];
  test.each(files)('%s', async (path) => {
    const netlist = await open(path);
    const [one] = netlist.flipFlops.state.length
      ? randomTests(netlist, { tests: 1, frames: 40, xInputs: 0, seed: 3 })
      : [
          {
            frames: randomTests(netlist, { tests: 40, frames: 1, xInputs: 3, seed: 3 }).map(({ frames }) => frames[0]),
            names: [],
          },
        ];
    if (netlist.flipFlops.state.length)
      for (const [i, frame] of one.frames.entries()) if (i % 4 === 3) frame[i % frame.length] = 2;
    const ours = Array.from(new Evaluator(netlist, ternary).frames(bindTest(netlist, one)), (values) =>
      Array.from(netlist.outputs, (net) => '01xx'[values[net]]).join(''),
    );
    const [inputs, outputs] = [netlist.inputs, netlist.outputs].map((nets) =>
      namesOf(netlist, nets).map((name) => `dut.${name}`),
    );
    const steps = one.frames.map((frame) => {
      const forces = inputs.map((name, i) => `force ${name} = 1'b${'01x'[frame[i]]};`).join(' ');
      return `${forces} #1 $display("%b", {${outputs}}); tick = 1; #1 tick = 0; #1;`;
    });
    // Icarus has no trireg, and one file leaves its flip-flop out and unclocked, so all get the same plain one.
    const flipFlop = 'module dff (Q, D); output reg Q; input D; always @(posedge bench.tick) Q <= D; endmodule';
    const circuit = sharedFile(path)
      .text.replace(/module dff[\s\S]*?endmodule/, '')
      .replace(/(dff \w+\()CK,/g, '$1');
    const bench = `module bench; reg tick = 0; ${netlist.name} dut (); initial begin\n${steps.join('\n')}\nend endmodule`;
    const folder = dirname(scratch('bench.v', [circuit, flipFlop, bench].join('\n')));
    run('iverilog', ['-s', 'bench', '-o', 'bench.vvp', 'bench.v'], folder);
    expect(run('vvp', ['bench.vvp'], folder).trim().split('\n')).toEqual(ours);
  });
});
