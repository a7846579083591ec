import fc from 'fast-check';
import { Random } from '../../src/base/random.ts';
import { readBench } from '../../src/formats/bench/read.ts';
import { readPatternFile } from '../../src/formats/patterns/patterns.ts';

/** A netlist from `.bench` text, in which `;` may stand for a line break. */
export const bench = (text) => readBench({ name: 'test.bench', text: text.replaceAll(';', '\n') });

/** Tests from pattern text, in which `;` may stand for a line break. */
export const patterns = (netlist, text) =>
  readPatternFile({ name: 'test.pat', text: text.replaceAll(';', '\n') }, netlist);

/** For `fc.property(seeds, (seed) => ...)`. */
export const seeds = fc.noShrink(fc.noBias(fc.nat()));

const TYPES = ['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR', 'NOT', 'BUF', 'MUX'];

/** The text of a random circuit that reconverges a lot. `undriven` nets are X sources. */
export function randomBench(seed, { inputs = 4, flipFlops = 0, gates = 16, outputs = 2, undriven = 0 } = {}) {
  const random = new Random(seed);
  const named = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
  const nets = [...named('i', inputs), ...named('q', flipFlops), ...named('u', undriven)];
  const lines = named('i', inputs).map((name) => `INPUT(${name})`);
  const anyNet = () => random.pick(random.below(2) ? nets : nets.slice(-6));
  for (const name of named('n', gates)) {
    const type = random.pick(TYPES);
    const arity = { NOT: 1, BUF: 1, MUX: 3 }[type] ?? (random.below(4) ? 2 : 3);
    lines.push(`${name} = ${type}(${Array.from({ length: arity }, anyNet).join(', ')})`);
    nets.push(name);
  }
  for (const name of named('q', flipFlops)) lines.push(`${name} = DFF(${anyNet()})`);
  for (const name of [nets.at(-1), ...random.sample(nets.slice(0, -1), outputs - 1)]) lines.push(`OUTPUT(${name})`);
  return lines.join('\n');
}

/** A random test with at most `unknowns` X cells, and a few named ones where `named` is set. */
export function randomTest(netlist, seed, { frames = 1, unknowns = 5, named = false } = {}) {
  const random = new Random(seed ^ 0x5bd1e995);
  const row = (width) =>
    new Int32Array(width).map(() => (named && !random.below(5) ? 4 + random.below(4) : random.below(2)));
  const rows = [
    row(netlist.flipFlops.state.length),
    ...Array.from({ length: frames }, () => row(netlist.inputs.length)),
  ];
  const places = rows.flatMap((cells) => Array.from(cells, (_, column) => [cells, column]));
  for (const [cells, column] of random.sample(places, 1 + random.below(unknowns))) cells[column] = 2;
  return { init: rows[0], frames: rows.slice(1), names: named ? ['a', 'b'] : [] };
}
