// A `.bench` circuit under a test bench for Icarus Verilog.
import { readFileSync, writeFileSync } from 'node:fs';
import { scratch, timed } from './support.mjs';

/** The ports and gates of a `.bench` file. */
export function parseBench(path) {
  const text = readFileSync(path, 'utf8').replace(/#.*/g, '');
  const ports = (kind) => [...text.matchAll(new RegExp(`^${kind}\\((.+?)\\)`, 'gm'))].map(([, name]) => name);
  const gates = [...text.matchAll(/^(\S+) *= *(\w+)\((.+)\)/gm)].map(([, name, type, reads]) => ({
    name,
    type,
    reads: reads.split(/, */),
  }));
  return { inputs: ports('INPUT'), outputs: ports('OUTPUT'), gates };
}

/**
 * Compiles bench.vvp: the circuit in gate primitives, with flip-flops that start at X. It reads `patterns` rows from
 * all.pat, and prints the nets `shown` in each of the first `count` frames.
 */
export function compileBench(iverilog, { inputs, gates }, patterns, count, shown) {
  const wires = (names) => names.map((name) => `n${name}`).join(', ');
  const line = ({ name, type, reads }) =>
    type === 'DFF'
      ? `always @(posedge clock) n${name} <= n${reads[0]};`
      : `${type.toLowerCase().replace('buff', 'buf')} (${wires([name, ...reads])});`;
  const namesOf = (isFlipFlop) => gates.filter(({ type }) => (type === 'DFF') === isFlipFlop).map(({ name }) => name);
  const text = `module bench;
reg clock = 0;
reg ${wires([...inputs, ...namesOf(true)])};
wire ${wires(namesOf(false))};
${gates.map(line).join('\n')}
reg [${inputs.length - 1}:0] patterns [0:${patterns - 1}];
integer i;
initial begin
  $readmemb("all.pat", patterns);
  for (i = 0; i < ${count}; i = i + 1) begin
    {${wires(inputs)}} = patterns[i];
    #1 $display("%b", {${wires(shown)}});
    ${namesOf(true).length > 0 ? 'clock = 1; #1 clock = 0;' : ''}
  end
end
endmodule`;
  writeFileSync(scratch('bench.v'), text);
  const { status, stderr } = timed(iverilog, ['-o', 'bench.vvp', 'bench.v']);
  if (status !== 0) throw new Error(stderr);
}
