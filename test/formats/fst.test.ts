import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { Random } from '../../src/base/random.ts';
import { scratch } from '../support/cli.ts';
import { traceOf } from '../support/dumps.ts';
import { cases, tool } from '../support/environment.ts';

/** Variables of several widths, one alias and one real. Some repeat themselves, so that the packers find something. */
function randomVcd(seed, times) {
  const random = new Random(seed);
  const widths = [1, 1, 1, 2, 8, 9, 33, 70];
  const lines = [
    '$timescale 10ps $end',
    '$scope module top $end',
    ...widths.map(
      (width, i) =>
        `$var wire ${width} ${String.fromCharCode(33 + i)} v${i} ${width > 1 ? `[${width - 1}:0] ` : ''}$end`,
    ),
    '$scope begin inner $end',
    '$var wire 1 ! again $end',
    '$var real 64 ) gain $end',
    '$var wire 1 * twin $end',
    '$upscope $end',
    '$upscope $end',
    '$enddefinitions $end',
  ];
  const word = (width) =>
    Array.from({ length: width }, () => random.pick(random.below(4) || width > 9 ? '01' : 'xz')).join('');
  const usual = widths.map((width) => Array.from({ length: 40 }, () => word(width)));
  for (let [step, time] = [0, 0]; step < times; step++, time += 1 + random.below(300)) {
    lines.push(`#${time}`, `${step % 2}!`, `${step % 2}*`, `r${step}.5 )`);
    if (step === 20 || step === 25) lines.push(step === 20 ? '$dumpoff' : '$dumpon', '$end');
    for (const [i, width] of widths.entries()) {
      const value = random.below(8) ? usual[i][step % 40] : word(width);
      if (i > 0 && random.below(3)) lines.push(`${width > 1 ? `b${value} ` : value}${String.fromCharCode(33 + i)}`);
    }
  }
  return `${lines.join('\n')}\n`;
}

function converted(text, ...flags) {
  const file = scratch('run.fst');
  spawnSync('vcd2fst', [...flags, scratch('run.vcd', text), file]);
  return { fst: readFileSync(file), vcd: spawnSync('fst2vcd', [file], { maxBuffer: 1 << 28 }).stdout };
}

describe.skipIf(!tool('vcd2fst'))('an FST file', () => {
  test.each([['--fourpack'], ['--fastpack'], ['--zlibpack'], ['--compress']])(
    'packed with %s reads as fst2vcd reads it',
    (flag) => {
      // FastLZ takes to its second level for a wave of 64 kB.
      const { fst, vcd } = converted(randomVcd(flag.length, flag === '--fastpack' ? 12_000 : cases(300, 3000)), flag);
      const expected = traceOf(vcd);
      expect(expected.names).toContain('top.inner.again 1');
      expect(expected.events).toContain('off');
      expect(traceOf(fst)).toEqual(expected);
    },
  );

  test('may be gzipped, or come through a pipe', () => {
    const { fst, vcd } = converted(randomVcd(1, 1000));
    expect(traceOf(gzipSync(fst))).toEqual(traceOf(vcd));
    expect(traceOf(fst, { readAt: undefined, size: undefined })).toEqual(traceOf(vcd));
  });

  test('that is damaged or cut off is read or refused, and nothing worse', () => {
    const { fst } = converted(randomVcd(2, 60));
    expect(() => traceOf(fst.subarray(0, fst.length - 20))).toThrow('cut off before its names');
    const random = new Random(3);
    for (let tries = cases(30, 300); tries > 0; tries--) {
      const damaged = Buffer.from(fst);
      damaged[330 + random.below(fst.length - 330)] = random.below(256);
      try {
        traceOf(damaged);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }
  });
});
