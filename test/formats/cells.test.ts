import { describe, expect, test } from 'vitest';
import { constant, constantOf, leavesOf, substituted } from '../../src/circuit/cells/expression.ts';
import { builtInCell } from '../../src/formats/cells/built-in.ts';
import { cellType } from '../../src/formats/cells/describe.ts';
import { readLiberty } from '../../src/formats/cells/liberty.ts';
import { hasShared } from '../support/environment.ts';
import { LIBERTY, load, sharedFile, trace } from './support.ts';

const withLibrary = (body, text = LIBERTY) =>
  load('t.v', `module m ${body} endmodule`, { libraries: [{ name: 'own.lib', text }] });

describe('Liberty', () => {
  test('a multiplexer written as a sum of products keeps the rule for an unknown select', async () => {
    const netlist = await withLibrary('(input s, a, b, output y); PICK u (.S(s), .A(a), .B(b), .Y(y), .PWR(s));');
    expect(trace(netlist, '010;110;X11;X01')).toBe('1 0 1 X');
  });

  test('a scan flip-flop with clear and preset', async () => {
    const netlist = await withLibrary(
      '(input c, r, s, d, output q, n); FLOP u (.C(c), .R(r), .S(s), .D(d), .Q(q), .N(n));',
    );
    expect(trace(netlist, '001;000;100;010;110')).toBe('XX 10 01 10 00');
    expect(netlist.flipFlops.scannable[0]).toBe(1);
  });

  test('a tri-state latch', async () => {
    expect(
      trace(await withLibrary('(input g, d, e, output y); KEEP u (.G(g), .D(d), .OE(e), .Y(y));'), '110;001;101'),
    ).toBe('X 1 0');
  });

  test('a bank of flip-flops behind a clock gate', async () => {
    const netlist = await withLibrary(
      '(input c, e, input [1:0] d, output [1:0] q); GATE g (.C(c), .E(e), .G(n)); BANK u (.C(n), .D(d), .Q(q));',
    );
    expect(netlist.flipFlops.names).toEqual(['q[1]', 'q[0]']);
    expect(trace(netlist, '110;001;101;000')).toBe('XX 10 10 01');
  });

  test('a cell without a function is a black box, with a warning', async () => {
    const netlist = await withLibrary('(input a, output y); MACRO u (.A(a), .Y(y));');
    expect([netlist.xSources[0].kind, netlist.warnings[0].reason]).toEqual([
      'black-box',
      expect.stringContaining('MACRO'),
    ]);
  });

  test('errors name the file and the line', async () => {
    await expect(withLibrary('(input a);\nPICK u (.SS(a));')).rejects.toThrow(
      't.v:2: Cell "PICK" has no pin "SS". Did you mean "S"?',
    );
    await expect(withLibrary('(input a); PICK u ();', LIBERTY.replace("A S' +", 'A + +'))).rejects.toThrow(
      /own\.lib:5: In cell "PICK"/,
    );
    await expect(withLibrary('(input a);', LIBERTY.slice(0, 300))).rejects.toThrow(/own\.lib:\d+: Expected/);
  });
});

/** All that a cell does, as truth tables over its sorted pins. */
function meaning({ inputs, outputs, storage }) {
  const names = [...inputs.toSorted(), ...storage.map(({ name }) => name)];
  const table = (expression) => {
    if (expression === undefined) return undefined;
    const used = names.filter((name) => leavesOf([expression]).includes(name));
    const rows = Array.from({ length: 1 << used.length }, (_, row) =>
      constantOf(substituted(expression, (pin) => constant((row >> used.indexOf(pin)) & 1))),
    );
    return `${used.map((name) => names.indexOf(name))}:${rows.join('')}`;
  };
  if (outputs.length === 0) return 'nothing';
  return {
    inputs: inputs.toSorted(),
    outputs: Object.fromEntries(outputs.map(({ name, value, enable }) => [name, [table(value), table(enable)]])),
    storage: storage.map((bit) => [
      bit.isLatch,
      Boolean(bit.scannable),
      ...[bit.data, bit.clock, bit.enable, bit.reset, bit.set].map(table),
    ]),
  };
}

describe.skipIf(!hasShared())('the built-in tables', () => {
  test.each(['nangate45_typ', 'sky130hd_tt'])('equal %s.lib in every cell', (library) => {
    const cells = readLiberty(sharedFile(`lib/${library}.lib.gz`));
    expect(cells.size).toBeGreaterThan(130);
    for (const [name, read] of cells) {
      const own = builtInCell(name);
      expect({ name, is: own && meaning(cellType(name, own)) }).toEqual({ name, is: meaning(read().type) });
    }
  });
});
