// Cubes of every benchmark PLA, and protocols on a RAM of 1,024 words of 32 bits: each has a target of 2 s.
import { readdirSync, writeFileSync } from 'node:fs';
import { circuit, median, scratch, table, verdict, xlens } from '../support.mjs';

const TARGET_SECONDS = 2;
const [ADDRESS_BITS, WIDTH] = [10, 32];

const timing = ({ seconds, cpuSeconds, megabytes }) => ({
  seconds,
  'CPU seconds': cpuSeconds,
  MB: megabytes,
  'under 2 s': verdict(seconds < TARGET_SECONDS),
});

function plas() {
  return readdirSync(circuit('pla')).map((name) => {
    const run = median(() => xlens('cubes', circuit(`pla/${name}`), '--random', 200, '--random-x', 2));
    const outputs = Object.values(run.json.outputs);
    // Two exact methods on different tables must agree, and the pessimistic ones may only say X in their place.
    for (const { cover, completeSum, bothCovers, productOfSums } of outputs.flatMap(({ values }) => values))
      if (completeSum !== bothCovers || [cover, productOfSums].some((value) => value !== 'X' && value !== bothCovers))
        throw new Error(`${name}: the methods disagree`);
    const total = (field) => outputs.reduce((sum, output) => sum + output[field], 0);
    const sizes = { outputs: outputs.length, primes: total('primes'), cubes: total('onTerms') + total('offTerms') };
    return { PLA: name, ...sizes, ...timing(run) };
  });
}

const bus = (prefix, width) => Array.from({ length: width }, (_, i) => `${prefix}${width - 1 - i}`);

/** With `keyed`, the data cross an XOR with an unknown key twice, which only the exact engine sees through. */
function ram(keyed) {
  const [address, data, read] = [bus('a', ADDRESS_BITS), bus('d', WIDTH), bus('y', WIDTH)];
  const path = data.flatMap((bit) =>
    keyed ? [`k${bit} = XOR(${bit}, key)`, `w${bit} = XOR(k${bit}, key)`] : [`w${bit} = NOT(${bit})`],
  );
  const memory = `${read} = RAM(addr=${address.join(' ')}, data=${bus('wd', WIDTH).join(' ')}, write=we, name=mem)`;
  const file = scratch('ram.bench');
  writeFileSync(file, [`INPUT(we, key, ${address}, ${data})`, `OUTPUT(${read})`, ...path, memory].join('\n'));
  return file;
}

/** A frame for each word, which either writes names or reads. */
function sweep(writes) {
  const rows = Array.from({ length: 2 ** ADDRESS_BITS }, (_, word) => {
    const data = bus(`v${word}_`, WIDTH).map((name) => (writes ? name : 'X'));
    return [Number(writes), 'X', ...word.toString(2).padStart(ADDRESS_BITS, '0'), ...data].join(' ');
  });
  writeFileSync(scratch('ram.pat'), rows.join('\n'));
  return scratch('ram.pat');
}

function protocols() {
  const cases = [
    ['init', false],
    ['readout', false],
    ['hold', false],
    ['init', true],
  ];
  return cases.map(([check, keyed]) => {
    const [file, patterns] = [ram(keyed), sweep(check === 'init')];
    const run = median(() => xlens('protocol', file, '--patterns', patterns, '--check', check));
    const { verdict: outcome, byRules, cells } = run.json;
    const frame = cells['mem[700][5]'].frame ?? 701;
    if (outcome !== 'pass' || (byRules === 'fail') !== keyed || frame !== 701)
      throw new Error(`${check}: a wrong result`);
    return { check, 'decided by': keyed ? 'the exact engine' : 'the refined rules', ...timing(run) };
  });
}

export function run() {
  table('Cubes: primes, minimised covers of f and its complement, and 200 patterns', plas());
  table('Protocols on a RAM of 1,024 by 32 bits, in 1,024 frames', protocols());
}
