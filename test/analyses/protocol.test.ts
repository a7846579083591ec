import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { checkProtocol, contentsAfter } from '../../src/analyses/protocol/check.ts';
import { bindProtocol, cellsNamed, RULES } from '../../src/analyses/protocol/protocol.ts';
import { describeCell, describeVerdict } from '../../src/analyses/protocol/wording.ts';
import { Random } from '../../src/base/random.ts';
import { bench, patterns, seeds } from '../support/circuits.ts';
import { enumerate } from '../support/reference.ts';

function check(netlist, text, options = {}) {
  const protocol = { test: patterns(netlist, text)[0], check: 'init', rules: 'refined', cells: cellsNamed(netlist) };
  return finish(checkProtocol(netlist, { ...protocol, ...options }));
}

const lines = (result) => result.cells.map((cell) => describeCell(result.check, cell));

const RAM = bench('INPUT(a, w, d);OUTPUT(y);n = NOT(d);y = RAM(addr=a, data=n, write=w, name=m)');

describe('initialisation', () => {
  it('maps inputs and frames to cells, with polarity', () => {
    const result = check(RAM, '1 1 p;0 0 X;0 1 ~q');
    expect(result.verdict).toBe('pass');
    expect(result.cells).toEqual([
      { status: 'ok', value: 'q', input: 'd', frame: 3, inverted: true },
      { status: 'ok', value: '~p', input: 'd', frame: 1, inverted: true },
    ]);
  });

  it('credits the frame that wrote a name, where several apply it', () => {
    expect(check(RAM, '0 0 p;0 1 p;1 1 q;1 0 p').cells[0].frame).toBe(2);
  });

  it('names constants, duplicates and X cells', () => {
    expect(lines(check(RAM, '0 1 1'))).toEqual([
      'is the constant 0 from frame 1 on',
      'is still X: no frame gives it a value',
    ]);
    const twice = check(RAM, '0 1 p;1 1 ~p');
    expect(twice.cells.map((cell) => cell.sameAs)).toEqual(['m[1][0]', 'm[0][0]']);
    expect(describeVerdict(twice)).toBe('The protocol fails: 2 cells are duplicates.');
  });

  it('starts the cells at X, whatever the test says', () => {
    expect(check(RAM, 'init p q;0 0 0').verdict).toBe('fail');
  });

  it('asks the exact engine about X cells only, and only where nothing else fails', () => {
    const netlist = bench('INPUT(a, b, k);OUTPUT(p);t = XOR(a, k);u = XOR(t, k);p = DFF(u);q = DFF(b)');
    const result = check(netlist, 'x1 x2 X');
    expect(result).toMatchObject({ byRules: 'fail', verdict: 'pass', cells: [{ value: 'x1', exact: true }, {}] });
    expect(result.cells[1].exact).toBeUndefined();
    expect(describeVerdict(result)).toContain('right after all');
    expect(check(netlist, 'x1 x1 X').cells.map((cell) => cell.status)).toEqual(['duplicate', 'duplicate']);
    expect(check(netlist, 'x1 0 X').cells.map((cell) => cell.status)).toEqual(['x', 'constant']);
    expect(check(netlist, 'x1 x2 X', { exact: false }).verdict).toBe('undecided');
  });

  it('shows the array after any frame', () => {
    const protocol = { test: patterns(RAM, '1 1 p;0 1 0')[0], check: 'init', rules: 'simple', cells: [0, 1] } as const;
    expect([0, 1, 2].map((after) => finish(contentsAfter(RAM, { ...protocol, after })))).toEqual([
      { symbols: ['X', 'X'], changed: [] },
      { symbols: ['X', '~p'], changed: [1] },
      { symbols: ['1', '~p'], changed: [0] },
    ]);
  });
});

describe('read-out', () => {
  it('says where and when each cell appears', () => {
    expect(lines(check(RAM, '100;000', { check: 'readout' }))).toEqual([
      'appears at y in frame 2',
      'appears at y in frame 1',
    ]);
  });

  it('is not fooled by a name that an input shares with a cell', () => {
    expect(check(RAM, 'init p q;0 1 ~p;000;100', { check: 'readout', cells: [0] }).cells[0].frame).toBe(1);
    expect(check(RAM, 'init p q;1 1 ~p;100', { check: 'readout', cells: [0] }).cells[0].status).toBe('missing');
  });
});

describe('holding', () => {
  const loop = bench('INPUT(ck, sel, d);OUTPUT(q);m = MUX(sel, q, d);q = DFF(m, enable=ck)');

  it('needs the refined rules for a latch that is clocked with its own value', () => {
    const results = RULES.map((rules) => check(loop, 'X0X', { check: 'hold', rules, frames: 5 }));
    expect(results).toMatchObject([
      { byRules: 'fail', verdict: 'pass', frames: 5 },
      { byRules: 'pass', verdict: 'pass' },
    ]);
  });

  it('is not fooled by two cells that the test gives one name', () => {
    const swap = bench('INPUT(a);OUTPUT(p);p = DFF(q);q = DFF(p)');
    expect(lines(check(swap, 'init v;0', { check: 'hold' }))).toEqual(['becomes q in frame 1', 'becomes p in frame 1']);
  });

  it('says when the value goes', () => {
    expect(lines(check(loop, '000;110', { check: 'hold' }))).toEqual(['becomes 0 in frame 2']);
    expect(lines(check(loop, '000;X10', { check: 'hold' }))).toEqual(['can lose its value in frame 2 (exact engine)']);
    expect(check(loop, '000;110', { check: 'hold', frames: 1 }).verdict).toBe('pass');
  });
});

it('chooses cells by name, register, word or memory', () => {
  const netlist = bench('INPUT(a);OUTPUT(q);q = DFF(a);y, z = RAM(addr=a, data=a q, write=a, name=m)');
  const count = (...names) => cellsNamed(netlist, names).length;
  expect([count(), count('all'), count('m'), count('m[1]'), count('q', 'm[0][1]')]).toEqual([4, 5, 4, 2, 2]);
  expect(() => count('n')).toThrow('There is no flip-flop or memory "n"');
});

/** Two or three cells behind logic that often passes a value through, in ways that the rules may not see. */
function randomProtocol(seed, kind) {
  const random = new Random(seed);
  const nets = ['a', 'b', 'c', 'p', 'q'];
  const text = ['INPUT(a, b, c)'];
  const gate = (type, ...operands) => {
    text.push(`n${text.length} = ${type}(${operands.join(', ')})`);
    return `n${text.length - 1}`;
  };
  const disguised = (net) => {
    const [other, third] = [random.pick(nets), random.pick(nets)];
    return random.pick([
      () => net,
      () => net,
      () => gate('NOT', net),
      () => gate('XOR', gate('XOR', net, other), other),
      () => gate('OR', gate('AND', net, other), gate('AND', net, gate('NOT', other))),
      () => gate(random.pick(['AND', 'NOR', 'XOR']), net, other),
      () => gate('MUX', other, net, third),
    ])();
  };
  const [first, second] = { init: ['a', random.pick(['b', 'p'])], readout: ['a', 'p'], hold: ['p', 'q'] }[kind];
  const data = [disguised(first), disguised(second)];
  if (random.below(3) === 0) text.push(`p, q = RAM(addr=c, data=${data.join(' ')}, write=b)`);
  else text.push(`p = DFF(${data[0]}, enable=c)`, `q = DFF(${data[1]})`);
  const outputs = [disguised('q'), disguised(random.pick(nets))];
  text.push(`OUTPUT(${outputs.join(', ')})`);
  const netlist = bench(text.join(';'));
  let spare = 4;
  const cell = (frame, column) => {
    const choice = random.pick(['0', '1', '1', 'X', `v${frame}${column}`, `~v${frame}${column}`, 'v00']);
    return choice.length === 1 && choice !== 'X' ? choice : spare-- > 0 ? choice : '1';
  };
  const rows = Array.from({ length: 1 + random.below(3) }, (_, f) => [0, 1, 2].map((c) => cell(f, c)).join(' '));
  // Random rows seldom initialise anything.
  if (kind === 'init' && random.below(2)) rows.splice(1, 2, 'p q 1');
  const cells = cellsNamed(netlist).filter((_, i) => i === 0 || (i < 3 && random.below(4) > 0));
  return { netlist, protocol: { test: patterns(netlist, rows.join(';'))[0], check: kind, cells } };
}

/** For each cell, by enumeration: its value, where it shows, or the frame in which it is lost. */
function truth(netlist, protocol) {
  const test = bindProtocol(netlist, protocol);
  const runs = enumerate(netlist, test);
  const column = (frame, node) => runs.map((run) => run[frame][node]).join('');
  const tableOf = (cell) =>
    runs.map((_, bits) => (cell < 2 ? cell : ((bits >> ((cell >> 1) - 1)) ^ cell) & 1)).join('');
  const symbols = new Map([0, 1].map((bit) => [tableOf(bit), `${bit}`]));
  for (const [k, { name }] of test.unknowns.entries())
    if (name) symbols.set(tableOf(2 + 2 * k), name).set(tableOf(3 + 2 * k), `~${name}`);
  const frames = [...test.frames.keys()];
  const after = (frame, cell) => column(frame, netlist.flipFlops.next[cell]);
  const finals = protocol.cells.map((cell) => symbols.get(after(frames.length - 1, cell)) ?? 'X');
  return protocol.cells.map((cell, i) => {
    const [own, inverse] = [tableOf(test.init[cell]), tableOf(test.init[cell] ^ 1)];
    if (protocol.check === 'hold') {
      const lost = frames.find((frame) => after(frame, cell) !== own);
      return { ok: lost === undefined, frame: lost + 1 };
    }
    if (protocol.check === 'readout') {
      const places = frames.flatMap((frame) =>
        [...netlist.outputs]
          .filter((node) => [own, inverse].includes(column(frame, node)))
          .map((node) => ({ output: netlist.names[node], frame: frame + 1, inverted: column(frame, node) !== own })),
      );
      return { ok: places.length > 0, places };
    }
    const plain = (value) => value.replace('~', '');
    const alone = finals.filter((other) => plain(other) === plain(finals[i])).length === 1;
    const entered = ({ input, frame, inverted }) =>
      (column(
        frame - 1,
        [...netlist.inputs].find((node) => netlist.names[node] === input),
      ) ===
        after(frames.length - 1, cell)) !==
      inverted;
    return { ok: alone && !'01X'.includes(finals[i]), value: finals[i], entered };
  });
}

it.each(['init', 'readout', 'hold'])('the %s check agrees with enumeration', (kind) => {
  const outcomes = new Set();
  fc.assert(
    fc.property(seeds, (seed) => {
      const { netlist, protocol } = randomProtocol(seed, kind);
      const expected = truth(netlist, protocol);
      for (const rules of RULES) {
        const { byRules, verdict, cells } = finish(checkProtocol(netlist, { ...protocol, rules }));
        outcomes.add(`${byRules} ${verdict}`);
        expect(verdict).toBe(expected.every(({ ok }) => ok) ? 'pass' : 'fail');
        for (const [i, cell] of cells.entries()) {
          const { status, value, output, frame, inverted } = cell;
          if (status === 'x') continue;
          if (kind === 'init') expect(value).toBe(expected[i].value);
          else expect(status === 'ok').toBe(expected[i].ok);
          if (cell.input) expect(expected[i].entered(cell)).toBe(true);
          if (output) expect(expected[i].places).toContainEqual({ output, frame, inverted });
          if (status === 'changed') expect(frame).toBe(expected[i].frame);
        }
      }
    }),
    { numRuns: 80 },
  );
  expect([...outcomes].sort()).toEqual(['fail fail', 'fail pass', 'pass pass']);
});
