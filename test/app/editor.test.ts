import { expect, test } from 'vitest';
import { namedIn, stretchesOf } from '../../src/app/editor/names.ts';
import { rangeIn } from '../../src/app/editor/ranges.ts';
import { problemOf } from '../../src/base/errors.ts';
import { namesOf } from '../../src/circuit/lookup.ts';
import { readVerilog } from '../../src/formats/verilog/read.ts';

function problemIn(text, sources) {
  try {
    readVerilog({ name: 'top.v', text, sources });
  } catch (error) {
    return problemOf(error);
  }
}

test.each([
  ['assign y = a + + ) + a; // )', '                 )'],
  ['assign y = a[0] & missing[1];', '                  missing'],
])('the error in %s is underlined', (line, marked) => {
  const problem = problemIn(`module t(input [1:0] a, output y);\n${line}\nendmodule`);
  const [from, to] = rangeIn(line, problem);
  expect([problem.line, ' '.repeat(from) + line.slice(from, to)]).toEqual([2, marked]);
});

test('a variable that two blocks assign points at the other place, in its own file', () => {
  const part =
    'module part(input c, a, output reg y);\nalways @(posedge c)\n  y <= a;\nalways @(posedge c) y <= ~a;\nendmodule';
  const problem = problemIn('module top(input c, a, output y); part u(c, a, y); endmodule', [
    { name: 'part.v', text: part },
  ]);
  expect(problem).toMatchObject({
    file: 'part.v',
    line: 4,
    note: { reason: 'Also assigned here.', file: 'part.v', line: 3 },
  });
});

test('a broken module is reported where it would have been the top one', () => {
  const small = 'module small_one(input a, output y); assign y = a; endmodule\n';
  const large = (sign) =>
    `module large_one(input a, b, output y, z);\nassign y = a ${sign} b;\nassign z = ~a; endmodule\n`;
  expect(readVerilog({ name: 'top.v', text: small + large('&') }).name).toBe('large_one');
  expect(problemIn(small + large('&)'))).toMatchObject({ line: 3 });
  expect(readVerilog({ name: 'top.v', text: small + large('&)'), top: 'small_one' }).name).toBe('small_one');
});

test("a name stands for the nets of its module's instance, except inside a function", () => {
  const text = `// module comment
    module part(input [0:1] p, output o); function f(input p); f = p; endfunction assign o = f(p[0]); endmodule
    module top(input [3:0] a, output y); part u(a[3:2], y); endmodule`;
  expect(
    stretchesOf(text).map(({ module, from, to }) => `${module} ${text.slice(from, to).includes('f = p')}`),
  ).toEqual(['part false', 'part false', 'top false']);
  const netlist = readVerilog({ name: 'top.v', text });
  const netsOf = (...args) => namesOf(netlist, namedIn(netlist, ...args)?.nets ?? []);
  expect([netsOf(1, 'p'), netsOf(1, 'p', 1), netsOf(1, 'o'), netsOf(1, 'a'), netsOf(0, 'a', 7)]).toEqual([
    ['a[3]', 'a[2]'],
    ['a[2]'],
    ['y'],
    [],
    [],
  ]);
});
