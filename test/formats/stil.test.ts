import { describe, expect, test } from 'vitest';
import { writeRow } from '../../src/formats/patterns/patterns.ts';
import { readTests } from '../../src/formats/patterns/read.ts';
import { load, SCAN_CIRCUIT, STIL, trace } from './support.ts';

const REGISTER = `module t (input clk, r, d, output q, p);
  DFFR_X1 f (.CK(clk), .RN(r), .D(d), .Q(q)); DFF_X1 g (.CK(clk), .D(q), .Q(p));
endmodule`;

const TIMING = `Timing { WaveformTable w { Period '100ns'; Waveforms {
  clk { 0P { '0ns' D; '50ns' D/U; '75ns' D; } 1 { '0ns' U; } }
  'all - clk' { 01 { '0ns' D/U; } ab { '0ns' ForceDown/ForceUp; } k { '0ns' P; } z { '0ns' Z; }
    late: e { '0.06us' U; } n { '0ns' U; '10ns' D; '20ns' U; } }
} } WaveformTable swapped { InheritWaveformTable w; Waveforms { d { 01 { '0ns' U/D; } } } } }`;

/** The frames, each as the values of the circuit's inputs. */
async function framesOf(rest, { clocks, warnings = [] } = {}) {
  const text = `STIL 1.0; Signals { clk In; r In; d In; q Out; } SignalGroups { all = 'clk + r + d'; }\n${TIMING}\n${rest}`;
  const tests = readTests({ name: 't.stil', text }, await load('t.v', REGISTER, { clocks }), (one) =>
    warnings.push(one),
  );
  return tests.flatMap(({ frames }) => frames.map((frame) => writeRow(frame, []))).join(' ');
}

const pattern = (vectors, options) => framesOf(`Pattern p { W w; ${vectors} }`, options);

describe('a character means what the waveform table says', () => {
  test.each([
    ['V { all=Pbb; } V { d=a; } V { d=z; }', '11 10 1X'],
    ['V { all=P11; } W swapped; V { } V { d=0; }', '11 10 11'],
    ['V { all=P11; } V { d=k; } V { d=0; } V { d=k; }', '11 11 10 10'],
    ['V { all=P10; } V { d=e; } V { d=k; }', '10 10 11'],
    ['V { all=P11; } Stop; V { d=0; }', '11'],
  ])('%s', async (vectors, frames) => {
    expect(await pattern(vectors)).toBe(frames);
  });

  test('under edges, each change is a frame', async () => {
    expect(await pattern('V { all=Pn1; } V { all=01e; }', { clocks: 'edges' })).toBe('011 001 011 111 011 011');
  });

  test('a vector in which the clock rests does not tick', async () => {
    const warnings = [];
    expect(
      await pattern('V { all=010; } V { all=P11; } V { clk=0; } V { clk=1; d=0; } V { } V { }', { warnings }),
    ).toBe('11 10 10');
    expect(warnings).toMatchObject([{ line: 7, reason: expect.stringContaining('--clocks edges') }]);
  });

  test.each([
    ['V { all=P1q; }', /:7: The waveform table has no character "q" for "d"/],
    ['W other;', /no waveform table "other"/],
    ['V { all=Pn1; }', /pulse on "r" misses the clock's edge/],
    ['V { all=P11; } V { all=001; } V { all=P11; }', /no clock edge, but may change the state/],
  ])('%s is refused', async (vectors, message) => {
    await expect(pattern(vectors)).rejects.toThrow(message);
  });
});

describe('the burst gives the order', () => {
  const patterns = ['11', '10', '00'].map((bits, i) => `Pattern p${i} { W w; V { all=P${bits}; } }`).join('\n');

  test('with repeats, inner bursts, and patterns that it leaves out', async () => {
    const bursts = 'PatternBurst unused { PatList { p2; } } PatternBurst inner { PatList { p1; p0; } }';
    const exec = 'PatternBurst b { PatList { inner; "p1" { } } } PatternExec { PatternBurst b; }';
    expect(await framesOf(`${bursts} ${exec} ${patterns}`)).toBe('10 11 10');
  });

  test('and the procedures, after which the tester is as it was', async () => {
    const procedures = 'Procedures one { set { V { d=1; } } } Procedures zero { set { V { d=0; } } }';
    const burst = 'PatternBurst b { Procedures one; PatList { p; } }';
    expect(await framesOf(`${procedures} ${burst} Pattern p { W w; C { all=P1z; } Call set; V { } }`)).toBe('11 1X');
  });

  test.each([
    ['PatternBurst b { PatList { missing; } }', /no pattern or burst "missing"/],
    ['PatternBurst b { PatList { b; } } PatternExec { PatternBurst b; }', /runs itself/],
    ['PatternBurst b { PatList { p0 { Start here; } } }', /"Start" in a burst/],
    ['PatternBurst a { PatList { p0; } } PatternBurst b { PatList { p1; } }', /which burst/],
  ])('%s is refused', async (burst, message) => {
    await expect(framesOf(`${burst} ${patterns}`)).rejects.toThrow(message);
  });
});

test('without a clock, the inputs are those at the strobe', async () => {
  const text = `STIL 1.0; Signals { a In; y Out; }
    Timing { WaveformTable w { Waveforms { a { 01 { '0ns' D/U; '80ns' D; } } y { LH { '50ns' L/H; } } } } }
    Pattern p { W w; V { a=1; y=H; } V { a=0; y=L; } }`;
  const tests = readTests({ name: 't.stil', text }, await load('t.bench', 'INPUT(a)\nOUTPUT(y)\ny = BUF(a)'));
  expect(tests.map(({ frames }) => writeRow(frames[0], []))).toEqual(['1', '0']);
});

test('under edges, a scan load is shifted in', async () => {
  const netlist = await load('t.v', SCAN_CIRCUIT, { clocks: 'edges' });
  const text = `${STIL.slice(0, STIL.indexOf('Pattern'))} Pattern p { Call "load" { "si"=10; } }`;
  const [{ frames }] = readTests({ name: 't.stil', text }, netlist);
  const rows = frames.map((frame) => writeRow(frame, [])).join(';');
  expect(trace(netlist, rows, ['p', 'so']).split(' ').at(-1)).toBe('00');
});

test('a time may be worked out from numbers', async () => {
  const netlist = await load('t.v', 'module m (input clk, d, output reg q); always @(posedge clk) q <= d; endmodule');
  const seen = (time) => {
    const text = `STIL 1.0; Signals { clk In; d In; }
      Timing { WaveformTable w { Waveforms { clk { P { '0ns' D; '50ns' U; '80ns' D; } } d { 01 { '${time}' D/U; } } } } }
      Pattern p { W w; V { clk = P; d = 1; } V { d = 0; } }`;
    return readTests({ name: 't.stil', text }, netlist)[0].frames[1][0];
  };
  expect(['10ns + 100ns/2', '2*4e-8', '100ns - 3*20ns'].map(seen)).toEqual([1, 1, 0]);
});
