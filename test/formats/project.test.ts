import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { decodeFile } from '../../src/formats/decode.ts';
import { readTests } from '../../src/formats/patterns/read.ts';
import { withAttachments } from '../../src/formats/verilog/project/attachments.ts';
import { findAttachment } from '../../src/formats/verilog/project/paths.ts';
import { preprocessProject } from '../../src/formats/verilog/project/project.ts';
import { readCircuit, simulate } from '../../src/index.ts';
import { scratch } from '../support/cli.ts';
import { tool } from '../support/environment.ts';
import { load } from './support.ts';

const files = (texts) => Object.entries(texts).map(([name, text]) => ({ name, text }));
const expanded = (text, more = {}, warnings = []) =>
  preprocessProject({ name: 't.v', text, ...more }, warnings)[0].text;
const tokens = (text) => text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ' ').match(/"[^"]*"|[\w$']+|\S/g);

const MACROS = [
  '`define W 4\nwire [`W-1:0] a = `W\'d3; // `NONE\n"`NONE" /* `NONE */',
  '`define MAX(a, b) ((a) > (b) ? (a) : (b))\n`MAX(`MAX(x, y[1]), {p, q}) `MAX (f(1, 2),\n  "s,)")',
  '`define LONG(n) first n \\\n  second // remark\n`LONG(1) after',
  '`define JOIN(a, b) a``_``b\n`define SAY(a) `"a is`"\n`JOIN(x, y) `SAY(z)',
  '`define D(a = 1, b = 2) a + b\n`D(, 5) `D(7) `D()',
  '`define A\n`ifdef B b `elsif A `ifndef A no `else yes `endif `elsif A again `else none `endif',
  '`ifdef B\n`define C \\\n 1\n`ifdef D d `else e `endif\n`endif\n`ifdef C c `endif end',
  '`define OUTER(x) `INNER(x, x)\n`define INNER(a, b) a ab b\n`OUTER(k)\n`undef INNER\n`ifndef INNER gone `endif',
  '`define EMPTY\nassign `EMPTY y = `__LINE__;',
];

describe('the preprocessor', () => {
  it.skipIf(!tool('iverilog')).each(MACROS)('agrees with Icarus on %j', (text) => {
    const { stdout } = spawnSync('iverilog', ['-g2012', '-E', '-o', '-', scratch('t.v', `${text}\n`)], {
      encoding: 'utf8',
    });
    expect(tokens(expanded(text))).toEqual(tokens(stdout));
  });

  it.each(MACROS)('keeps the lines of %j', (text) => {
    expect(expanded(text).split('\n')).toHaveLength(text.split('\n').length);
  });

  it("drops the guard's name after `endif, and nothing else", () => {
    expect(tokens(expanded('`ifndef G\na\n`endif G\n`ifndef G\n`endif b'))).toEqual(['a', 'b']);
  });

  it('marks where an included file starts and ends, and blames its lines', () => {
    const attachments = files({ 'inc/a.vh': 'one\n`include "b.vh"', 'inc/b.vh': 'two', 'bad.vh': '\n\n`NONE' });
    expect(expanded('\n`include "a.vh" rest', { attachments, includeFolders: ['inc'] }).match(/.+/g)).toEqual([
      '`line 1 "inc/a.vh" 0',
      'one',
      '`line 1 "inc/b.vh" 0',
      'two',
      '`line 2 "inc/a.vh" 0',
      '`line 2 "t.v" 0',
      ' rest',
    ]);
    expect(() => expanded('`include "bad.vh"', { attachments })).toThrow(/^bad\.vh:3: .*-D NONE/);
  });

  it('goes on without an included file only where nothing can depend on it', () => {
    const warnings = [];
    expanded('`include "timescale.v"\n`ifndef G\n`define G\nmodule m; endmodule\n`endif', {}, warnings);
    expect(warnings).toMatchObject([{ line: 1, reason: expect.stringContaining('"timescale.v" is not found') }]);
    expect(() => expanded('`include "c.vh"\n`ifdef FAST `endif')).toThrow(/t\.v:1: .*may define "FAST"/);
    expect(() => expanded('module m;\n`include "body.vh"\nendmodule')).toThrow(/t\.v:2: .*not found/);
  });

  const doubling = Array.from({ length: 40 }, (_, i) => `\`define M${i + 1} \`M${i} \`M${i}`).join('\n');
  it.each([
    ['`define A `A\n`A', /:2: Macro "A" uses itself/],
    ['`include "t.v"', /:1: A file includes itself/],
    [`\`define M0\n${doubling}\n\`M40`, /:42: Macros expand to more/],
    ['`define F(a) a\n`F(1, 2)', /:2: Macro "F" takes 1 argument/],
    ['`define F(a) a\n`F(1', /:2: Macro "F" takes/],
    ['\n`ifdef A\n`else', /:2: This `ifdef has no `endif/],
    ['`endif', /:1: There is no `ifdef/],
    ['`pragma protect begin_protected', /encrypted/],
  ])('refuses %j', (text, message) => {
    expect(() => expanded(text)).toThrow(message);
  });
});

describe('the files that Verilog names', () => {
  it('are found beside the file that names them first, and never by a doubtful guess', () => {
    const source = { name: 'a/t.v', text: '', attachments: files({ 'b/d.vh': 'b', 'c/d.vh': 'c', 'x/e.vh': 'e' }) };
    const found = (path, from) => findAttachment(source, path, from)?.text;
    expect([found('d.vh', 'c/u.v'), found('../b/d.vh', 'a/t.v'), found('../inc/e.vh', 'a/t.v')]).toEqual([
      'c',
      'b',
      'e',
    ]);
    expect(found('d.vh', 'a/t.v')).toBeUndefined();
  });

  it('are gathered, also where a parameter names a memory, and no other file is', () => {
    const disk = {
      'a/h.vh': '$readmemh(F, m); $readmemb("b.mem", n);',
      'a/b.mem': '1',
      'r.hex': '@0 ff',
      log: 'secret',
    };
    const text = 'parameter F = "r.hex"; $fopen("log");\n`include "h.vh"';
    const { attachments } = withAttachments(
      { name: 'a/t.v', text },
      (name) => disk[name] && { name, text: disk[name] },
    );
    expect(attachments.map(({ name }) => name)).toEqual(['a/h.vh', 'r.hex', 'a/b.mem']);
  });
});

it('the library reads a project', async () => {
  const circuit = await readCircuit('module top (input a, b, output y); part u (a, b, y); endmodule', {
    sources: { 'part.v': 'module part (input a, b, output y);\n`include "body.vh"\nendmodule' },
    attachments: { 'body.vh': '`GATE (y, a, b);' },
    defines: { GATE: 'or' },
  });
  expect((await simulate(circuit, '10')).tests[0].frames[0].y).toBe('1');
});

describe('a file of another kind is named', () => {
  it.each([
    ['pasted', '-- An adder\nlibrary ieee;\n1: x', /VHDL/],
    ['pasted', 'package types is', /VHDL/],
    ['a.vhd', '0101', /VHDL/],
    ['a.txt', '(edif top\n1\n', /EDIF/],
    ['a.net', '* inverter\n.subckt inv a y vdd vss\n.ends', /SPICE/],
    ['a.sp', 'An inverter\nM1 y a 0 0 n\n', /SPICE/],
    ['a', '(DELAYFILE (SDFVERSION "3.0")', /SDF/],
    ['a.v', '<!DOCTYPE html>', /web page/],
  ])('%s holding %j', async (name, text, kind) => {
    await expect(load(name, text)).rejects.toThrow(kind);
    const netlist = await load('t.bench', 'INPUT(a)\nOUTPUT(a)');
    expect(() => readTests({ name, text }, netlist)).toThrow(kind);
  });

  it.each([
    ['\x89PNG\r\n', /an image/],
    ['\0\0\0\0\0\0\0\x01\x49', /FST/],
    ['\x28\xb5\x2f\xfd', /zstd/],
    [`${'\0'.repeat(257)}ustar\0`, /an archive/],
    ['%PDF-1.4', /PDF/],
  ])('by its bytes', (bytes, kind) => {
    expect(() => decodeFile('file', Buffer.from(bytes, 'latin1'))).toThrow(kind);
  });

  it('but a suffix does not outweigh a circuit, and one row of bits makes no pattern file', async () => {
    expect((await load('c17.cir', 'INPUT(a)\nOUTPUT(a)')).inputs).toHaveLength(1);
    await expect(load('notes', 'Dear all,\nsee line\n1\nof the\nfile')).rejects.toThrow(/no circuit in a format/);
  });
});
