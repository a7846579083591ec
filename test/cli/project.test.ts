import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch, xlens, xlensJson } from '../support/cli.ts';

/** Writes files into a new folder, and gives the function from a name to its path. */
function project(files) {
  const folder = scratch('project');
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text.replaceAll('@/', `${folder}/`));
  }
  return (name) => join(folder, name);
}

const FILES = {
  'rtl/top.v': '`include "gate.vh"\nmodule top (input a, b, output y); part u (a, b, y); endmodule',
  'rtl/part.v': 'module part (input a, b, output y); `GATE (y, a, b); endmodule',
  'headers/gate.vh': '`ifdef EITHER\n`define GATE or\n`else\n`define GATE and\n`endif',
  'files.f': '// The design\n+incdir+@/headers\n+define+EITHER+OTHER=2\nrtl/top.v\n-y rtl',
};

const yFor10 = (...args) => xlensJson('sim', ...args, '--pattern', '10').tests[0].frames[0].y;

describe('a project', () => {
  it('comes as several files in any order, with -I and -D, or as a list', () => {
    const at = project(FILES);
    expect(yFor10(at('rtl/top.v'), at('rtl/part.v'), '-I', at('headers'))).toBe('0');
    expect(yFor10(at('rtl/part.v'), at('rtl/top.v'), `-I${at('headers')}`, '-DGATE=xor')).toBe('1');
    expect(xlens('info', '-f', at('files.f'), '-D', 'GATE=or').stdout).toMatch(/gates +1/);
  });

  it('starts the paths of a list that is named with -F beside that list', () => {
    // The current folder has a file of this name too.
    const text = 'module m (input a, output y); assign y = a; endmodule';
    const at = project({ 'ip/samples/sender.v': text, 'ip/ip.f': 'samples/sender.v', 'all.f': '-F ip/ip.f' });
    expect(xlensJson('info', '-f', at('all.f')).outputs).toEqual(['y']);
  });

  it('is whole in a saved document, which brings its patterns and X sources', () => {
    const at = project(FILES);
    const saved = scratch('work.xlens.json');
    const design = [at('rtl/top.v'), at('rtl/part.v'), '-I', at('headers'), '-D', 'EITHER'];
    xlens('link', ...design, '--pattern', '10', '--pattern', '00', '--x-nets', 'b', '-o', saved);
    rmSync(at(''), { recursive: true });
    expect(readFileSync(saved, 'utf8')).not.toContain('project');
    expect(xlensJson('sim', saved).tests.map(({ frames }) => frames[0].y)).toEqual(['1', 'rex']);
    expect(xlensJson('sim', saved, '--pattern', '11').tests).toHaveLength(1);
    expect(xlensJson('faults', saved).summary.detected).toBeGreaterThan(0);
    expect(xlens('verify', saved).status).toBe(1);
  });

  it('is never overwritten by convert, whose second argument is otherwise the file to write', () => {
    const at = project({ ...FILES, 'old.v': 'module top; endmodule' });
    const flags = ['-I', at('headers')];
    expect(xlens('convert', at('rtl/top.v'), at('rtl/part.v'), ...flags).stdout).toContain('y = AND(a, b)');
    expect(readFileSync(at('rtl/part.v'), 'utf8')).toBe(FILES['rtl/part.v']);
    xlens('convert', at('rtl/top.v'), at('rtl/part.v'), at('out.bench'), ...flags);
    xlens('convert', at('out.bench'), at('old.v'));
    expect(readFileSync(at('old.v'), 'utf8')).toContain('and');
  });

  it('is refused with the file and line of what is wrong', () => {
    const at = project({ ...FILES, 'bad.f': 'rtl/top.v\n+what+ever', 'a.bench': 'INPUT(a)', 'a.vhd': 'library ieee;' });
    expect(xlens('info', '-f', at('bad.f')).stderr).toMatch(/bad\.f:2: The option "\+what\+ever"/);
    expect(xlens('info', at('rtl/top.v'), at('rtl/part.v')).stderr).toMatch(/part\.v:1: .*"`GATE".*gate\.vh.*-I/);
    expect(xlens('info', at('rtl/top.v'), at('a.bench')).stderr).toMatch(/a\.bench: Only Verilog/);
    expect(xlens('info', at('rtl/top.v'), at('a.vhd')).stderr).toMatch(/a\.vhd: This is VHDL/);
    expect(xlens('info')).toMatchObject({ status: 2, stderr: expect.stringContaining('No circuit given') });
  });
});
