import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { Random } from '../../src/base/random.ts';
import { namesOf } from '../../src/circuit/lookup.ts';
import { readBlif } from '../../src/formats/blif/read.ts';
import { seeds } from '../support/circuits.ts';
import { scratch } from '../support/cli.ts';
import { hasShared, shared, tool } from '../support/environment.ts';
import { behaviour, load, sourcesOf, trace } from './support.ts';

const file = (text, name = 'test.blif') => ({ name, text: text.replaceAll(';', '\n') });
const blif = (text, more = {}) => readBlif({ ...file(text), ...more });
const reasons = (netlist) => netlist.warnings.map(({ line, reason }) => `${line}: ${reason}`);
const ALL = '00;01;10;11';

const HALF = '.model half;.inputs a b;.outputs s c;.names a b n;11 0;.names a b n s;1-1 1;-11 1;.names n c;0 1;.end';
const FULL = `.model full;.inputs a b c;.outputs s k;.subckt half a=a b=b s=t c=u;.subckt half b=c a=t s=s c=v;.cname top
.names u v k;00 0;.end`;

describe('the BLIF reader', () => {
  it('keeps covers as given, of the on-set or the off-set, and reads constants', () => {
    const netlist = blif(
      '.inputs a \\;b;.outputs y z one nil;.names a b y;1- 1;01 1;.names a b z;11 0;.names one;1;.names nil;.end',
    );
    expect(trace(netlist, ALL)).toBe('0110 1110 1110 1010');
    expect(netlist.cells.slice(0, 2).map((cell) => cell.cover)).toEqual([
      { cubes: ['1-', '01'], value: 1 },
      { cubes: ['11'], value: 0 },
    ]);
    expect(netlist.warnings).toEqual([]);
  });

  it('starts latches as the file says, and takes a pure clock for no input', () => {
    const netlist = blif(
      '.inputs ck d;.outputs p q r s;.latch d p 1;.latch d q re ck 0;.latch d r fe ck 2;.latch d s;.end',
    );
    expect([namesOf(netlist, netlist.inputs), netlist.clocks]).toEqual([['d'], ['ck']]);
    expect(trace(netlist, '1;0')).toBe('10XX 1111');
  });

  it('opens a level-sensitive latch within the frame', () => {
    const netlist = blif('.inputs g d;.outputs p q g;.latch d p ah g 0;.latch d q al g 0;.end');
    expect(trace(netlist, '11;00;01')).toBe('101 100 110');
  });

  it('flattens a hierarchy under path names, wherever the top stands', () => {
    const netlist = blif(`${HALF};${FULL}`);
    expect(trace(netlist, '000;001;011;110;111')).toBe('00 10 01 01 11');
    expect(namesOf(netlist, netlist.nets)).toEqual(expect.arrayContaining(['half_0.n', 'top.n', 't']));
    expect(blif(`${FULL};${HALF}`, { top: 'half' }).name).toBe('half');
    expect(behaviour(blif(FULL, { libraries: [file(HALF, 'half.blif')] }))).toEqual(behaviour(netlist));
    expect(blif(`${HALF};.model other;.end`).tops).toEqual(['half', 'other']);
  });

  it('keeps a path name apart from a net of the same name', () => {
    const top = '.model t;.inputs a b;.outputs s half_0.n;.subckt half a=a b=b s=s;.names half_0.n;.end';
    expect(trace(blif(`${top};${HALF}`), ALL)).toBe('00 10 10 00');
  });

  it('simulates the model and not its .exdc network, and says what it leaves out', () => {
    const netlist = blif('.inputs a b;.outputs y;.area 3;.names a b y;11 1;.exdc;.inputs a b;.names a y;0 1;.end');
    expect(trace(netlist, ALL)).toBe('0 0 0 1');
    expect(reasons(netlist)).toEqual([
      expect.stringMatching(/^6: The .exdc/),
      expect.stringMatching(/^3: Ignored.*area/),
    ]);
  });

  it('knows library cells, the gates of Yosys and the MCNC gates', () => {
    const gates = '.gate NAND2_X1 A1=a A2=b ZN=x;.subckt $_XOR_ A=a B=b Y=y;.gate oai21 a=a b=b c=x O=z';
    expect(trace(blif(`.inputs a b;.outputs x y z;${gates};.end`), ALL)).toBe('101 110 110 001');
  });

  it("makes X sources of black boxes, undefined cells and Yosys's $undef", () => {
    const top = '.model t;.inputs a;.outputs x y z;.names $false;.names $undef;.subckt adc i=a d=x;.gate odd A=a Y=y';
    const netlist = blif(`${top};.conn $undef z;.end;.model adc;.inputs i;.outputs d;.blackbox;.end`);
    expect(sourcesOf(netlist)).toEqual(['$undef constant', 'x black-box', 'y black-box']);
    expect(namesOf(netlist, netlist.nets)).not.toContain('$false');
    expect(reasons(netlist)).toEqual([
      expect.stringMatching(/^7: The module or cell odd is not defined in the given files/),
    ]);
  });

  it('is not changed by ordinary damage', async () => {
    const { text } = file(`${FULL};${HALF}`);
    const damaged = `\ufeff# café\r\r${text.replaceAll(' ', '\u00a0').replaceAll('\n', ' \r')}`;
    expect(behaviour(await load('adder.txt', damaged))).toEqual(behaviour(blif(text)));
  });

  const doubling = Array.from({ length: 40 }, (_, i) => `.model m${i};.subckt m${i + 1};.subckt m${i + 1};.end`);
  const chain = Array.from({ length: 600 }, (_, i) => `.model m${i};.subckt m${i + 1};.end`);

  it.each([
    ['1: The file holds no model', '# nothing'],
    ['3: Expected 2 input values, a space and an output of 0 or 1', '.inputs a b;.names a b y;111'],
    ['2: "2" in column 1 is not 0, 1 or -', '.names a y;2 1'],
    ['3: The rows of one .names must all end in 1 or all in 0', '.names a y;1 1;0 0'],
    ['3: Net "y" is driven twice: it is driven on line 2 too', '.inputs a;.names y;.latch a y'],
    ['2: Net "a" is driven twice: it is an input on line 1 too', `.inputs a;.subckt half s=a;.end;${HALF}`],
    ['1: A latch starts as 0, 1, or 2 or 3 for unknown, not "re"', '.latch a q re'],
    ['1: Model "half" has no port "cc". Did you mean "c"?', `.subckt half cc=a;.end;${HALF}`],
    ['1: Expected PIN=NET, but found "a"', '.subckt half a'],
    ['1: A module contains itself', '.model a;.subckt b;.end;.model b;.subckt a'],
    ['1: The directive ".name" is not supported. Did you mean "names"?', '.name a y'],
    ['2: The model is a state table without logic', '.model m;.start_kiss;.i 1;0 a b 1;.end_kiss;.end'],
    ['1: Flattened, the circuit is larger than the limit', doubling.join(';')],
    ['1: A module contains itself, or the hierarchy is deeper than the limit', chain.join(';')],
  ])('refuses with %s', (message, text) => expect(() => blif(text)).toThrow(`test.blif:${message}`));

  it('ends in a netlist or a located error, however the text is mutated', () =>
    fc.assert(
      fc.property(seeds, (seed) => {
        const random = new Random(seed);
        const words = `${FULL.replace('.end', '.clock ck;.latch s q ah ck 1;.gate inv a=q O=w;.end')};${HALF}`.split(
          /([ ;=])/,
        );
        for (let edits = 1 + random.below(3); edits > 0; edits--)
          words.splice(
            random.below(words.length),
            random.below(3),
            random.pick([...words, '\\', '.exdc', '.blackbox']),
          );
        try {
          expect(blif(words.join('')).size).toBeGreaterThanOrEqual(0);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.problem.line).toBeGreaterThan(0);
        }
      }),
      { numRuns: 500 },
    ));
});

describe.skipIf(!hasShared() || !tool('berkeley-abc'))('beside ABC', () => {
  it.each(['blif/alu2.blif', 'blif/mm4a.blif', 'pla/inc.pla', 'pla/misex1_fr.pla'])(
    '%s has the same function',
    async (path) => {
      const copy = scratch('copy.blif');
      spawnSync(tool('berkeley-abc'), ['-c', `read ${shared('circuits', path)}; strash; write_blif ${copy}`]);
      const [ours, theirs] = await Promise.all(
        [shared('circuits', path), copy].map((name) => load(name, readFileSync(name, 'utf8'))),
      );
      expect(behaviour(ours, 0).responses).toEqual(behaviour(theirs, 0).responses);
    },
  );
});

it('each .subckt is a block, whose ports gather the bits of a bus', async () => {
  const netlist = await load(
    't.blif',
    `.model t\n.inputs p q\n.outputs y\n.subckt outer a[0]=p a[1]=q y=y\n.cname u\n.end
     .model outer\n.inputs a[0] a[1]\n.outputs y\n.subckt inner i=a[1] o=n\n.names n a[0] y\n11 1\n.end
     .model inner\n.inputs i\n.outputs o\n.names i o\n0 1\n.end`,
  );
  const named = (nets) => nets.map((net) => netlist.names[net]).join(' ');
  expect(
    netlist.scopes.slice(1).map(({ name, parent, ports }) => [name, parent, ...ports.map(({ nets }) => named(nets))]),
  ).toEqual([
    ['u', 0, 'q p', 'y'],
    ['inner_0', 1, 'q', 'u.n'],
  ]);
  expect(netlist.buses.map(({ name, left, nets }) => [name, left, named(nets)])).toEqual([['u.a', 1, 'q p']]);
  expect(['y', 'u.n'].map((name) => netlist.scopeOf[netlist.names.indexOf(name)])).toEqual([1, 2]);
});

describe('.param', () => {
  const withCell = (lines, libraries) =>
    load('t.blif', `.model t\n.inputs a b\n.outputs y\n${lines}\n.end`, { libraries });

  it("gives Yosys's $lut its function", async () => {
    const netlist = await withCell('.subckt $lut A[0]=a A[1]=b Y=y\n.param LUT 0010\n.param WIDTH 10');
    expect(trace(netlist, '00;10;01;11')).toBe('0 1 0 0');
  });

  const models = [
    {
      name: 'cells.v',
      text: `module TABLE #(parameter [3:0] INIT = 0, parameter MODE = "same") (input [1:0] I, output O);
               assign O = INIT[I] ^ (MODE == "not");
             endmodule
             module UP (input [0:1] I, output O); assign O = I[0]; endmodule
             module INV_X1 (input A, output ZN); assign ZN = A; endmodule`,
    },
  ];

  it('sets a parameter of a Verilog model, in Yosys JSON too', async () => {
    const table = '.subckt TABLE I[1]=b I[0]=a O=y\n.param INIT 0010';
    expect(trace(await withCell(table, models), '00;10;01;11')).toBe('0 1 0 0');
    expect(trace(await withCell(`${table}\n.param MODE "not"`, models), '00;10')).toBe('1 0');
    const ports = {
      a: { direction: 'input', bits: [2] },
      b: { direction: 'input', bits: [3] },
      y: { direction: 'output', bits: [4] },
    };
    const cells = {
      u: { type: 'TABLE', parameters: { INIT: '0010', MODE: 'not' }, connections: { I: [2, 3], O: [4] } },
    };
    const json = await load('t.json', JSON.stringify({ modules: { t: { ports, cells } } }), { libraries: models });
    expect(trace(json, '00;10;01')).toBe('1 0 1');
  });

  it('goes with a model that wins over the built-in cell, and whose pins must be clear', async () => {
    expect(trace(await withCell('.gate INV_X1 A=a ZN=y', models), '10')).toBe('1');
    await expect(withCell('.subckt UP I[0]=a I[1]=b O=y', models)).rejects.toThrow(/t\.blif:4: It is not clear/);
    const { warnings } = await withCell('.subckt TABLE O=y\n.param INNIT 1', models);
    expect(warnings).toContainEqual(expect.objectContaining({ line: 4, reason: expect.stringContaining('INNIT') }));
  });

  it('is refused on a cell that has no parameters', async () => {
    await expect(withCell('.gate DFF_X1 CK=a D=b Q=y\n.param INIT 1')).rejects.toThrow(
      /t\.blif:4: .*no parameter "INIT"/,
    );
  });
});
