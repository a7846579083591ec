// Writes drawings as Digital and Logisim do, and simulates them.

import { finish } from '../../../src/analyses/analysis.ts';
import { classify } from '../../../src/analyses/unknowns/classify.ts';
import { loadDoubting } from '../../../src/analyses/unknowns/engines/large-memories.ts';
import { fitTests } from '../../../src/api/common/memories.ts';
import { bitOf } from '../../../src/circuit/buses.ts';
import { netsByName } from '../../../src/circuit/lookup.ts';
import { loadNetlist } from '../../../src/formats/read.ts';

const escaped = (text) => `${text}`.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

function digitalValue(key, value) {
  if (key === 'rotation') return `<rotation rotation="${value}"/>`;
  if (key === 'Testdata') return `<testData><dataString>${escaped(value)}</dataString></testData>`;
  if (key === 'InDefault') return `<value v="${value === 'Z' ? 0 : value}" z="${value === 'Z'}"/>`;
  if (Array.isArray(value)) return `<${key}>${value.map((name) => `<string>${name}</string>`).join('')}</${key}>`;
  if (`${value}`.startsWith('<')) return value;
  const tag = { boolean: 'boolean', number: 'int', string: 'string' }[typeof value];
  return `<${tag}>${escaped(value)}</${tag}>`;
}

const entries = (attributes) =>
  Object.entries(attributes)
    .map(([key, value]) => `<entry><string>${key}</string>${digitalValue(key, value)}</entry>`)
    .join('');

/** One of Digital's parts. */
export const part = (name, x, y, attributes = {}) =>
  `<visualElement><elementName>${name}</elementName><elementAttributes>${entries(attributes)}</elementAttributes><pos x="${x}" y="${y}"/></visualElement>\n`;

/** A `.dig` file. A wire is `[x1, y1, x2, y2]`. */
export const dig = (parts, wires = [], attributes = {}) =>
  `<?xml version="1.0" encoding="utf-8"?>\n<circuit><version>2</version><attributes>${entries(attributes)}</attributes>\n` +
  `<visualElements>\n${parts.flat().join('')}</visualElements><wires>` +
  wires.map(([a, b, c, d]) => `<wire><p1 x="${a}" y="${b}"/><p2 x="${c}" y="${d}"/></wire>\n`).join('') +
  '</wires></circuit>\n';

export const ins = (Label, x, y, Bits = 1, more = {}) => part('In', x, y, { Label, Bits, ...more });
export const outs = (Label, x, y, Bits = 1, more = {}) => part('Out', x, y, { Label, Bits, ...more });
export const testcase = (Testdata) => part('Testcase', -200, -200, { Testdata });

/** A counter of two bits with a clear, whose test forgets to use that first. */
export const COUNTER = dig(
  [
    part('Counter', 200, 100, { Bits: 2 }),
    ins('en', 100, 100, 1, { InDefault: 1 }),
    part('Clock', 100, 120, { Label: 'C' }),
    ins('clear', 100, 140),
    outs('count', 360, 100, 2),
    testcase('C clear count\nrepeat(3) C 0 (n+1)\nC 1 0\nC 0 1'),
  ],
  [
    [100, 100, 200, 100],
    [100, 120, 200, 120],
    [100, 140, 200, 140],
    [260, 100, 360, 100],
  ],
);

export const HALF_ADDER = dig(
  [
    ins('a', 0, 0),
    ins('b', 0, 40),
    part('XOr', 100, 0),
    part('And', 100, 100),
    outs('s', 160, 20),
    outs('c', 160, 120),
  ],
  [
    [0, 0, 60, 0],
    [60, 0, 100, 0],
    [60, 0, 60, 100],
    [60, 100, 100, 100],
    [0, 40, 40, 40],
    [40, 40, 100, 40],
    [40, 40, 40, 140],
    [40, 140, 100, 140],
  ],
);

/** It uses `half.dig`, which is `HALF_ADDER`. */
export const FULL_ADDER = dig(
  [
    [ins('a', 0, 0), ins('b', 0, 20), ins('ci', 120, 20), part('half.dig', 0, 0), part('half.dig', 120, 0)],
    [part('Or', 240, 20), outs('s', 180, 0), outs('co', 300, 40)],
    testcase('a b ci co s\nloop(n, 8)\nbits(3, n) bits(2, (n & 1) + (n >> 1 & 1) + (n >> 2))\nend loop'),
  ],
  [
    [60, 0, 120, 0],
    [180, 20, 240, 20],
    [60, 20, 60, 60],
    [60, 60, 240, 60],
  ],
);

/** A flip-flop whose clock is a pulse, made from a signal and its late inverse. */
export const PULSED = dig(
  [
    [ins('C', 0, 0), part('Not', 0, 40), part('And', 40, 0), part('D_FF', 100, 0), ins('D', 100, 0), outs('Q', 160, 0)],
    testcase('C D Q\nC 1 1'),
  ],
  [
    [0, 0, 0, 40],
    [0, 0, 40, 0],
  ],
);

const LIBRARIES = {
  Gates: /Gate$(?<!Transmission Gate)|Parity|Buffer|Inverter/,
  Plexers: /plexer|coder|BitSelector/,
  Arithmetic: /Adder|Subtractor|Multiplier|Divider|Negator|Comparator|Shifter|BitFinder/,
  Memory: /Flip-Flop|Register|Counter|R[AO]M/,
  Wiring: /./,
};

const settings = (values) =>
  Object.entries(values)
    .map(([name, value]) =>
      name === 'contents' ? `<a name="${name}">${value}</a>` : `<a name="${name}" val="${value}"/>`,
    )
    .join('');

/** One of Logisim's parts. `from` is true for a circuit of the same file, or a library's number. */
export function comp(name, x, y, values = {}, from = undefined) {
  const lib = from === true ? '' : ` lib="${from ?? Object.values(LIBRARIES).findIndex((names) => names.test(name))}"`;
  return `<comp${lib} loc="(${x},${y})" name="${name}">${settings(values)}</comp>\n`;
}

export const wire = (a, b, c, d) => `<wire from="(${a},${b})" to="(${c},${d})"/>\n`;

export const circuit = (name, ...content) =>
  `<circuit name="${name}">${content.map((item) => (typeof item === 'string' ? item : settings(item))).join('')}</circuit>\n`;

/** A `.circ` file whose main circuit is `main`. */
export const circ = (version, ...content) =>
  `<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n<project source="${version}" version="1.0">\n` +
  `Made for ${version > '2.7.1' || /^2\.1\d/.test(version) ? 'Logisim-evolution' : 'Logisim'}.\n` +
  Object.keys(LIBRARIES)
    .map((name, at) => `<lib desc="#${name}" name="${at}"/>`)
    .join('') +
  `<main name="main"/>\n${content.join('')}</project>\n`;

/**
 * Simulates frames such as `{ a: 5 }`, in which a missing input is 0. For each it gives a function from the name of a
 * net or a bus to its bits, a real X being `X`. `start` is the initial value of all flip-flops.
 */
export async function valuesOf(source, frames, start = undefined) {
  const stub = await loadNetlist({ ...source, sparse: true });
  await loadDoubting(stub);
  const vectors = frames.map((frame) =>
    stub.inputs.map((net) => {
      const { bus, index } = bitOf(stub.names[net]) ?? { bus: stub.names[net], index: 0 };
      return frame[bus] === 'X' ? 2 : ((frame[bus] ?? 0) >> index) & 1;
    }),
  );
  const init = start === undefined ? undefined : new Int32Array(stub.flipFlops.names.length).fill(start);
  const { netlist, tests } = fitTests(stub, { tests: [{ init, frames: vectors, names: [] }] });
  const results = [];
  finish(classify(netlist, { tests }), ({ classes }) =>
    results.push((name) => {
      const nets = netlist.buses.find((bus) => bus.name === name)?.nets ?? [netsByName(netlist).get(name)];
      return nets.map((net) => '01?X01'[classes[net]]).join('');
    }),
  );
  return results;
}
