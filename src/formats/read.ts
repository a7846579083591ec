import { InputError } from '../base/errors.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { draftBench } from './bench/reader.ts';
import { formatOf, hasRows } from './detect.ts';
import { refuseForeignText } from './foreign.ts';
import type { CircuitSource } from './source.ts';
import { type CircuitFormat, FORMATS } from './table.ts';
import { plainText } from './text.ts';
import { modelsOf } from './with-models.ts';

/** All readers but the one for `.bench` are loaded on demand. */
const READERS: Readonly<Record<CircuitFormat, (source: CircuitSource) => Promise<Netlist>>> = {
  bench: async (source) => {
    const draft = draftBench(source);
    return draft.timing || /\?\d/.test(source.text) ? (await import('./bench/read.ts')).finished(draft) : draft.written;
  },
  verilog: async (source) => (await import('./verilog/read.ts')).readVerilog(source),
  blif: async (source) => (await import('./blif/read.ts')).readBlif(source, await modelsOf(source)),
  pla: async (source) => (await import('./pla/read.ts')).readPla(source),
  aiger: async (source) => (await import('./aiger/read.ts')).readAiger(source),
  'yosys-json': async (source) => (await import('./yosys/read.ts')).readYosysJson(source),
  digital: async (source) => (await import('./digital/read.ts')).readDigital(source),
  logisim: async (source) => (await import('./logisim/read.ts')).readLogisim(source),
  isc: async (source) => (await import('./isc/read.ts')).readIsc(source),
};

/** Reads a circuit in any format. */
export async function loadNetlist(source: CircuitSource): Promise<Netlist> {
  const netlist = await readAny(source);
  return source.clocks === 'edges' ? { ...netlist, byEdges: true } : netlist;
}

async function readAny(source: CircuitSource): Promise<Netlist> {
  refuseForeignText(source);
  const format = formatOf(source);
  if (format === 'bench') return READERS.bench(source);
  const plain = { ...source, text: plainText(source.text) };
  if (!/\S/.test(plain.text)) throw new InputError('The file is empty.', source.name, 1);
  const { kind } = FORMATS[format];
  if (kind === 'circuit')
    return READERS[format as CircuitFormat](plain).catch((error) =>
      error.needsEveryBit ? loadNetlist({ ...source, sparse: false }) : Promise.reject(error),
    );
  if (kind === 'library')
    throw new InputError('This is a cell library, not a circuit. Give it together with a netlist.', source.name);
  if (format === 'patterns' && formatOf({ name: source.name, text: '' }) !== format && !hasRows(plain.text))
    throw new InputError('This is no circuit in a format that xlens reads.', source.name, 1);
  throw new InputError('This is a pattern file, not a circuit.', source.name);
}
