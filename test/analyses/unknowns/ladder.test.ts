import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/analyses/analysis.ts';
import { ladder } from '../../../src/analyses/unknowns/ladder.ts';
import { findNet } from '../../../src/circuit/lookup.ts';
import { Op } from '../../../src/circuit/op.ts';
import { bindTest } from '../../../src/circuit/test.ts';
import { CLASS_NAMES, ENGINES } from '../../../src/logic/values/classes.ts';
import { symbolName, unknownNames } from '../../../src/logic/values/names.ts';
import { bench, patterns, randomBench, randomTest, seeds } from '../../support/circuits.ts';
import { trueClasses } from '../../support/reference.ts';

/** By engine, the final chunk of each frame. */
function climb(netlist, test, options = {}) {
  const frames = Object.fromEntries(ENGINES.map((engine) => [engine, []]));
  finish(ladder(netlist, { test, engines: ENGINES, nodeLimit: 50, ...options }), (chunk) => {
    if (chunk.done) frames[chunk.engine].push(chunk);
  });
  return frames;
}

const spelt = (frames) => frames.flatMap(({ classes }) => Array.from(classes, (netClass) => CLASS_NAMES[netClass]));

function look(text, pattern, net, options) {
  const netlist = bench(text);
  const [test] = patterns(netlist, pattern);
  const names = unknownNames(netlist, bindTest(netlist, test));
  const node = findNet(netlist, net);
  const show = ({ classes, symbols }) => (symbols ? symbolName(symbols[node], names) : CLASS_NAMES[classes[node]]);
  return Object.values(climb(netlist, test, options)).map((frames) => frames.map(show).join(' '));
}

test('no engine is wrong, exact is complete, and each rung resolves what the one below does', () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const plain = bench(
        randomBench(seed, { inputs: 5, flipFlops: seed % 4, gates: 30, undriven: +(seed % 7 === 0) }),
      );
      const netlist = { ...plain, op: plain.op.map((op, node) => (op === Op.Mux ? op + ((seed + node) % 3) : op)) };
      const test = randomTest(netlist, seed, { frames: seed % 4 ? 3 : 1, unknowns: 6, named: seed % 5 === 0 });
      const truth = trueClasses(netlist, bindTest(netlist, test)).flat();
      const rungs = Object.values(climb(netlist, test, { nodeLimit: 1 + (seed % 6) })).map(spelt);
      expect(rungs.at(-1)).toEqual(truth);
      for (const [rung, classes] of rungs.entries()) {
        const mayStayOpen = (i) => truth[i].length > 1 && (rung === 0 || rungs[rung - 1][i] === 'pex');
        expect(classes.findIndex((name, i) => name !== truth[i] && !(name === 'pex' && mayStayOpen(i)))).toBe(-1);
      }
      expect(spelt(climb(netlist, test, { engines: ['bdd'], nodeLimit: 1e6 }).bdd)).toEqual(truth);
    }),
    { numRuns: 150 },
  );
});

test('a multiplexer of gates is settled from the refined rules on', () => {
  const mux = 'INPUT(a);INPUT(b);INPUT(s);OUTPUT(y);n=NOT(s);p=AND(a,n);q=AND(b,s);y=OR(p,q)';
  expect(look(mux, '11X', 'y')).toEqual(['pex', 'X', '1', '1', '1', 'fex1']);
  expect(look(mux, '11X', 'p')).toEqual(['pex', '¬s', '¬s', '¬s', '¬s', 'rex']);
  expect(look(mux, '1 ~k X', 'q')).toEqual(['pex', 'X', 'X', 'X′', 'X′', 'rex']);
  expect(look(mux, '10X', 'y', { pins: [[0, 1]] })).toEqual(Array(6).fill('0'));
});

test('the refined rules see all inputs of a gate at once', () => {
  const gates = 'INPUT(a);INPUT(b);OUTPUT(y);n=NOT(a);m=AND(a,b);y=AND(a,m,n);z=XOR(a,b,n)';
  expect(look(gates, 'XX', 'y')[2]).toBe('0');
  expect(look(gates, 'XX', 'z')[2]).toBe('¬b');
});

test('names carry their frame through flip-flops', () => {
  expect(look('INPUT(d);OUTPUT(q);q=DFF(d)', 'X;X;1', 'q')[1]).toBe('q₁ d₁ d₂');
});
