import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { Random } from '../../src/base/random.ts';
import { decodeFile } from '../../src/formats/decode.ts';
import { readTests } from '../../src/formats/patterns/read.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { CIRCUIT_WRITERS } from '../../src/formats/write.ts';
import { behaviour, LIBERTY, load, SAMPLES, SCAN_CIRCUIT, STIL, trace } from './support.ts';

const DAMAGE = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16, big-endian and unmarked': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'CR LF': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'non-breaking spaces': (text) => Buffer.from(text.replace(/(?<!odd) /g, '\u00a0')),
  'blank lines': (text) => Buffer.from(`\n \n${text.replace(/(?<!\\)\n/g, '\n\n')}`),
  gzip: (text) => gzipSync(text),
};

describe('ordinary damage changes no result', () => {
  test.each(Object.entries(SAMPLES))('%s', async (name, text) => {
    const expected = behaviour(await load(name, text));
    for (const [damage, apply] of Object.entries(DAMAGE))
      expect([damage, behaviour(await loadNetlist(decodeFile('saved.txt', apply(text))))]).toEqual([damage, expected]);
  });

  test('the JSON sample has the function that it should', async () => {
    expect(trace(await load('gates.json', SAMPLES['gates.json']), '00;01;11;00')).toBe('0X1 1X0 1X1 0X0');
  });
});

describe('what is no text is refused with its cause', () => {
  const huge = gzipSync(
    Buffer.alloc(1 << 20, Buffer.from(Array.from({ length: 1 << 20 }, (_, i) => Math.imul(i, i * i) >>> 24))),
  );
  huge.writeUInt32LE(500 << 20, huge.length - 4);
  test.each([
    [Buffer.from('PK\x03\x04….'), /zip archive or a spreadsheet/],
    [Buffer.from([127, 69, 76, 70, 2, 0, 0]), /not a text file/],
    [gzipSync(SAMPLES['netlist.v']).subarray(0, 100), /gzip file is .*cut short/],
    [huge, /larger than the limit of 400 MB/],
  ])('case %#', (bytes, message) => expect(() => decodeFile('f', bytes)).toThrow(message));
});

function mutated(text, seed) {
  const random = new Random(seed);
  const pieces = text.match(/\w+|\s+|[^\w\s]/g);
  const odd = [
    '0',
    '-1',
    '99999999999',
    '1e9',
    'x',
    '__proto__',
    'constructor',
    '"',
    '\\',
    '(',
    ')',
    '{',
    '}',
    '[',
    ';',
    ',',
    '\n',
    '\0',
    'é',
  ];
  for (let count = 1 + random.below(3); count > 0; count--) {
    const at = random.below(pieces.length);
    const kind = random.below(12);
    if (kind === 0) pieces.length = at + 1;
    else
      pieces[at] =
        kind < 4 ? '' : kind < 8 ? random.pick(pieces) : kind < 10 ? random.pick(odd) : pieces[at] + random.pick(odd);
  }
  return pieces.join('');
}

/** Reads many seeded mutants of `text`. Each must give a result, or an error with a file and a line. */
async function expectLocated(text, read) {
  let errors = 0;
  const runs = Number(process.env.XLENS_MUTANTS ?? 300);
  for (let seed = 0; seed < runs; seed++) {
    const mutant = mutated(text, seed);
    try {
      await read(mutant);
    } catch (error) {
      errors++;
      if (!(error instanceof InputError && error.problem.file && error.problem.line > 0))
        expect.fail(`${error.stack}\nseed ${seed}:\n${mutant}`);
    }
  }
  expect(errors).toBeGreaterThan(runs / 10);
  expect(errors).toBeLessThan(runs);
}

describe('mutants end in a result or a located error', () => {
  test.each(Object.entries(SAMPLES))('%s', (name, text) =>
    expectLocated(text, async (mutant) => {
      const netlist = await load(name, mutant);
      for (const writer of Object.values(CIRCUIT_WRITERS)) await writer.write(netlist);
    }),
  );

  test('Liberty', () => {
    const user = `module m (input a, output y, q, k, output [1:0] b); PICK u (.S(a), .Y(y)); FLOP f (.C(a), .Q(q)); KEEP l (.Y(k));
      GATE g (.C(a), .G(n)); BANK r (.C(n), .Q(b)); endmodule`;
    return expectLocated(LIBERTY, (text) => load('t.v', user, { libraries: [{ name: 'own.lib', text }] }));
  });

  test.each([
    ['t.pat', '# rows\ninputs d si se\ninit 0X\n10X\n0 a ~a\ninit 1\n111\n'],
    ['t.test', '* Primary inputs :\n se si d\n* Tests:\n 1: 010 1\n 2: 11x01 0\n'],
    ['t.csv', 'test;p;se;si;d;so\n1;0;1;"a";X;0\n1;;0;1;1;1\n2;1;0;0;0;0\n'],
    ['t.stil', STIL],
  ])('%s', async (name, text) => {
    const netlist = await load('t.v', SCAN_CIRCUIT);
    await expectLocated(text, (mutant) => readTests({ name, text: mutant }, netlist));
  });
});
