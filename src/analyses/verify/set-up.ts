import { bitsOfValue } from '../../base/bits.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { netsCalled } from '../../circuit/groups.ts';
import type { Netlist } from '../../circuit/netlist.ts';

/** Whether a frame of a set-up names its inputs, as `rst=1` does, and is no row of a pattern file. */
export const isNamedFrame = (text: string): boolean => text.includes('=');

/** The row for a frame such as `rst=1, mode=3`. Each input that it leaves out has an X, which stands for any known value. */
export function rowOfNamedFrame(netlist: Netlist, text: string): string {
  const row = Array.from(netlist.inputs, () => 'X');
  for (const item of text
    .replace(/\s*=\s*/g, '=')
    .split(/[\s,]+/)
    .filter(Boolean)) {
    const [, name, value] = /^(.+)=(.+)$/.exec(item) ?? [];
    if (!name) throw new InputError(`Expected a name and a value, such as "rst=1", but found ${quoted(item)}.`);
    if (netlist.clocks.includes(name)) throw new InputError(`${quoted(name)} is a clock, which ticks in every frame.`);
    const columns = netsCalled(netlist, name).map((net) => netlist.inputs.indexOf(net));
    if (columns.includes(-1)) throw new InputError(`${quoted(name)} is no input.`);
    const bits = bitsOfValue(value, columns.length);
    if (bits.includes('X')) throw new InputError(`Give ${quoted(name)} a known value, or leave it out.`);
    for (const [at, column] of columns.entries()) row[column] = bits[at];
  }
  return row.join('');
}
