import { namesOf, netsByName } from '../../src/circuit/lookup.ts';
import { randomTests } from '../../src/circuit/random-tests.ts';
import { bindTest } from '../../src/circuit/test.ts';
import { loadNetlist } from '../../src/formats/read.ts';
import { patterns } from '../support/circuits.ts';
import { simulate } from '../support/reference.ts';

export const load = (name, text, more = {}) => loadNetlist({ name, text, ...more });

/** Three-valued simulation of pattern text: a word for each frame, over `nets` or else the outputs. */
export function trace(netlist, text, nets = namesOf(netlist, netlist.outputs)) {
  const nodes = nets.map((name) => netsByName(netlist).get(name));
  return patterns(netlist, text)
    .flatMap((test) => simulate(netlist, bindTest(netlist, test)))
    .map((values) => nodes.map((node) => '01X'[values[node]]).join(''))
    .join(' ');
}

/** What two readings of one circuit must share: ports, state, and responses to seeded tests with `xInputs` X's. */
export function behaviour(netlist, xInputs = 1) {
  const tests = randomTests(netlist, { tests: netlist.flipFlops.state.length ? 4 : 24, frames: 8, xInputs, seed: 7 });
  return {
    inputs: namesOf(netlist, netlist.inputs),
    outputs: namesOf(netlist, netlist.outputs),
    flipFlops: netlist.flipFlops.names,
    responses: tests
      .flatMap((test) => simulate(netlist, bindTest(netlist, test)))
      .map((values) => Array.from(netlist.outputs, (node) => '01X'[values[node]]).join('')),
  };
}

export const sourcesOf = (netlist) => netlist.xSources.map(({ node, kind }) => `${netlist.names[node]} ${kind}`).sort();

/** One of everything that `.bench` can say. */
export const EVERY_SOURCE = `
INPUT(a)
INPUT(b)
INPUT(e)
INPUT("odd name")
OUTPUT(q, l, bus, pulled, w, y1, y0, r1, r0, box, tied, k)
q = DFF(a, init=0, enable=e, reset=b, set="odd name", scan=1)
l = LATCH(a, e, init=1)
bus = TRI(a, e)
bus = TRI(b, q)
pulled = TRI(a, b, pull=1)
w = WIRE(a, b)
y1, y0 = RAM(addr=a, data=b q, write=e, init=01 1X)
r1, r0 = ROM(addr=a b, init=00 01 1X 10)
box, other = BLACKBOX(a, type=ADC)
tied = TIEX(a)
u = X
k = AND(u, loose, a)
`;
