// Logisim's test vectors: a line of pins, in which `A[16]` is a pin of 16 bits, and then rows of values.
import { bitsOfValue } from '../../base/bits.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { SourceFile } from '../source.ts';
import { headingReader } from './csv/headings.ts';
import { atLine } from './patterns.ts';

const cellsOf = (line: string): string[] => line.split('#', 1)[0].trim().split(/\s+/).filter(Boolean);

/** The same rows as a CSV table with the same lines, if the file is such test vectors for this circuit. */
export function vectorsAsTable({ name, text }: SourceFile, netlist: Netlist): SourceFile | undefined {
  const headings = cellsOf(/^[ \t]*[^\s#].*/m.exec(text)?.[0] ?? '');
  if (/[,;]/.test(headings.join('')) || /^(inputs|outputs|init)$/i.test(headings[0] ?? 'init')) return undefined;
  const [asInput, asOutput] = [netlist.inputs, netlist.outputs].map((nets) =>
    headingReader(netlist, namesOf(netlist, nets)),
  );
  const pins = headings.map((heading) => {
    const [, pin = heading, width = '1'] = /^(.+)\[(\d+)\]$/.exec(heading) ?? [];
    return {
      pin,
      width: Number(width),
      nets: asInput(pin) ?? asOutput(pin),
      isNet: asInput(heading) ?? asOutput(heading),
    };
  });
  // A first row of named unknowns names no output, and a table of single bits has its own reader.
  const hasWidth = pins.some(({ nets, isNet }) => nets && !isNet);
  const isOfPins = pins.every(({ nets }) => nets?.length === 1) && headings.some(asOutput) && !/\t/.test(text);
  if (!hasWidth && !isOfPins) return undefined;
  let isHeader = true;
  const lines = text.split('\n').map((line, index) =>
    atLine(name, index + 1, () => {
      const cells = cellsOf(line);
      if (cells.length === 0) return '';
      if (cells.length !== pins.length)
        throw new InputError(
          `The row has ${counted(cells.length, 'value')}, but there are ${counted(pins.length, 'pin')}.`,
        );
      if (!isHeader) return cells.map((cell, at) => cellOf(cell, pins[at].width)).join(',');
      isHeader = false;
      for (const { pin, width, nets } of pins) {
        if (!nets) throw new InputError(`The circuit has no pin ${quoted(pin)}.`);
        if (nets.length !== width)
          throw new InputError(`Pin ${quoted(pin)} has ${counted(nets.length, 'bit')}, not ${width}.`);
      }
      return pins.map(({ pin }) => pin).join(',');
    }),
  );
  return { name, text: lines.join('\n') };
}

function cellOf(cell: string, width: number): string {
  if (/^<(dc|float)>$/i.test(cell)) return /dc/i.test(cell) ? 'X' : 'Z';
  return `${width}'b${bitsOfValue(cell, width)}`;
}
