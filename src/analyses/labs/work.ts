// A student's work is untrusted. It is read within limits that the lab's own circuit sets, so that no short text can
// expand into one that stalls the marking of a class.
import { InputError } from '../../base/errors.ts';
import { pastLimit, withLimits } from '../../circuit/limits.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { sourceOfWork } from '../../document/lab.ts';
import { readBench } from '../../formats/bench/read.ts';
import { readBlif } from '../../formats/blif/read.ts';
import { formatOf } from '../../formats/detect.ts';
import { readPla } from '../../formats/pla/read.ts';
import type { CircuitSource, SourceFile } from '../../formats/source.ts';
import { plainText } from '../../formats/text.ts';
import { readVerilog } from '../../formats/verilog/read.ts';

/** Work may be this many times as large as the lab's own circuit, and in any case as large as the next two say. */
const GROWTH = 4;
const NODES = 5000;
const CHARACTERS = 100_000;
const STEPS_PER_NODE = 100;

const READERS: Readonly<Record<string, (source: CircuitSource) => Netlist>> = {
  bench: readBench,
  verilog: readVerilog,
  blif: readBlif,
  pla: readPla,
};

/** `netlist` is that of `start`. */
export function readWork(netlist: Netlist, start: CircuitSource, work: SourceFile = start): Netlist {
  if (work.text === start.text && work.name === start.name) return netlist;
  const characters = Math.max(CHARACTERS, GROWTH * start.text.length);
  if (work.text.length > characters) throw new InputError(pastLimit('The text is longer', characters, 'characters'));
  const source = sourceOfWork(start, { ...work, text: plainText(work.text) });
  const read = READERS[formatOf(source)];
  if (!read) throw new InputError('A lab takes .bench, Verilog, BLIF or PLA text. Draw converts a circuit to .bench.');
  const nodes = Math.max(NODES, GROWTH * netlist.size);
  const sizes = { gates: nodes, nodes, expandedGates: nodes, busWidth: nodes, memoryBits: nodes, loopRounds: nodes };
  const found = withLimits({ ...sizes, expansionSteps: STEPS_PER_NODE * nodes }, () => read(source));
  if (found.size > nodes) throw new InputError(pastLimit('The circuit is larger', nodes, 'nodes'));
  // The `verilog` engine is loaded only for a lab that starts from RTL.
  return netlist.rtl ? found : { ...found, rtl: undefined };
}
