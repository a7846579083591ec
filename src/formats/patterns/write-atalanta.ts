import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { observationName, observationsOf } from '../../circuit/observations.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { ternary } from '../../logic/values/ternary.ts';

/** The format has a line for each test and no initial state, so it holds only single frames with all state scanned. */
export function fitsAtalanta({ flipFlops }: Netlist, scan: readonly number[], frames: number): boolean {
  return flipFlops.state.length === 0 || (scan.length === flipFlops.state.length && frames === 1);
}

/**
 * Tests with their three-valued fault-free responses, as Atalanta writes them. It sees a scan circuit cut open: the
 * flip-flops follow the inputs, and their D pins follow the outputs.
 */
export function writeAtalanta(netlist: Netlist, tests: readonly Test[]): string {
  const { inputs, flipFlops } = netlist;
  const scan = [...flipFlops.state.keys()];
  const pins = observationsOf(netlist, scan).last;
  const evaluator = new Evaluator(netlist, ternary);
  const row = (entries: Iterable<number>): string => Array.from(entries, (entry) => '01'[entry] ?? 'x').join('');
  const oneLine = (names: readonly string[]): string => names.join(' ').replace(/\p{Cc}/gu, '_');
  const lines = tests.map((test, index) => {
    const [values] = evaluator.frames(bindTest(netlist, test));
    const stimulus = row(test.frames[0]) + row(test.init ?? flipFlops.initial);
    return `${String(index + 1).padStart(4)}: ${stimulus} ${row(pins.map((pin) => values[pin]))}\n`;
  });
  return `* Name of circuit:  ${oneLine([netlist.name])}
* Primary inputs :
  ${oneLine([...namesOf(netlist, inputs), ...flipFlops.names])}

* Primary outputs:
  ${oneLine(Array.from(pins, (_, position) => observationName(netlist, scan, position)))}

* Test patterns and fault free responses:

${lines.join('')}`;
}
