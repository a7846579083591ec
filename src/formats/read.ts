import { InputError } from '../base/errors.ts';
import type { Netlist } from '../circuit/netlist.ts';
import { draftBench } from './bench/reader.ts';
import { formatOf, hasRows } from './detect.ts';
import { refuseForeignText } from './foreign.ts';
import type { CircuitSource } from './source.ts';
import { plainText } from './text.ts';
import { modelsOf } from './with-models.ts';

/** Reads a circuit in any format. Asynchronous, because all readers but the one for `.bench` are loaded on demand. */
export async function loadNetlist(source: CircuitSource): Promise<Netlist> {
  refuseForeignText(source);
  const format = formatOf(source);
  if (format === 'bench') {
    const draft = draftBench(source);
    return draft.timing || /\?\d/.test(source.text) ? (await import('./bench/read.ts')).finished(draft) : draft.written;
  }
  const plain = { ...source, text: plainText(source.text) };
  if (!/\S/.test(plain.text)) throw new InputError('The file is empty.', source.name, 1);
  switch (format) {
    case 'aiger':
      return (await import('./aiger/read.ts')).readAiger(plain);
    case 'isc':
      return (await import('./isc/read.ts')).readIsc(plain);
    case 'blif':
      return (await import('./blif/read.ts')).readBlif(plain, await modelsOf(source));
    case 'pla':
      return (await import('./pla/read.ts')).readPla(plain);
    case 'verilog':
      return (await import('./verilog/read.ts')).readVerilog(plain);
    case 'yosys-json':
      return (await import('./yosys/read.ts')).readYosysJson(plain);
    case 'digital':
      return (await import('./digital/read.ts')).readDigital(plain);
    case 'logisim':
      return (await import('./logisim/read.ts')).readLogisim(plain);
    case 'liberty':
      throw new InputError('This is a cell library, not a circuit. Give it together with a netlist.', source.name);
    case 'vcd':
    case 'stil':
    case 'patterns':
      if (format === 'patterns' && formatOf({ name: source.name, text: '' }) !== format && !hasRows(plain.text))
        throw new InputError('This is no circuit in a format that xlens reads.', source.name, 1);
      throw new InputError('This is a pattern file, not a circuit.', source.name);
  }
}
