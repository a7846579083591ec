/**
 * The format in which the ISCAS-85 circuits were first given out. It is a list of numbered gates and branches, and is
 * only read.
 */
import { quoted } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { NetlistBuilder } from '../../elaborate/builder.ts';
import { lowerTime } from '../../elaborate/time/time.ts';
import type { SourceFile } from '../source.ts';
import { stemOf } from '../text.ts';

const GATES = new Map<string, Op>(
  Object.entries({
    inpt: Op.Input,
    and: Op.And,
    nand: Op.Nand,
    or: Op.Or,
    nor: Op.Nor,
    xor: Op.Xor,
    xnor: Op.Xnor,
    buff: Op.Buf,
    buf: Op.Buf,
    not: Op.Not,
    dff: Op.State,
  }),
);

interface Entry {
  readonly line: number;
  readonly name: string;
  readonly op: Op;
  readonly isOutput: boolean;
  readonly reads: string[];
}

/**
 * Reads the original ISCAS-85 format (Brglez and Fujiwara): `address name type fanout fanin faults`, and then the
 * addresses read. A `from` line names a branch of a stem. A gate without fanout is an output.
 */
export function readIsc({ name, text }: SourceFile): Netlist {
  const builder: NetlistBuilder = new NetlistBuilder(name);
  const stems = new Map<string, string>();
  const entries: Entry[] = [];
  let missing = 0;
  for (const raw of text.split('\n')) {
    builder.line++;
    const words =
      raw
        .split(/[*#]/, 1)[0]
        .match(/\S+/g)
        ?.filter((word) => !word.startsWith('>')) ?? [];
    if (words.length === 0) continue;
    if (missing > 0) {
      if (words.length > missing || words.some((word) => !/^\d+$/.test(word)))
        builder.fail(`Expected ${counted(missing, 'address', 'addresses')}, but found ${quoted(raw.trim())}.`);
      for (const word of words) entries[entries.length - 1].reads.push(word);
      missing -= words.length;
      continue;
    }
    const [address, net, type = '', fanout, fanin] = words;
    if (stems.has(address)) builder.fail(`Address ${quoted(address)} is used twice.`);
    const isBranch = type.toLowerCase() === 'from' && words.length === 4;
    stems.set(address, isBranch ? fanout : net);
    if (isBranch) continue;
    const op = GATES.get(type.toLowerCase());
    if (op === undefined || words.length !== 5 || !/^\d+ \d+ \d+$/.test(`${address} ${fanout} ${fanin}`))
      builder.fail(`Expected an address, a name, a gate, its fanout and its fanin, but found ${quoted(raw.trim())}.`);
    missing = Number(fanin);
    if (op === Op.Input ? missing !== 0 : op <= Op.Not ? missing !== 1 : missing === 0)
      builder.fail(`${quoted(type)} cannot have ${counted(missing, 'input')}.`);
    entries.push({ line: builder.line, name: net, op, isOutput: Number(fanout) === 0, reads: [] });
  }
  if (missing > 0) builder.fail('The file ends before the inputs of this gate.', entries.at(-1)?.line);
  for (const { line, name: own, op, isOutput, reads } of entries) {
    builder.line = line;
    const net = builder.net(own);
    const fanin = reads.map((address) =>
      builder.net(stems.get(address) ?? builder.fail(`No line has the address ${address}.`)),
    );
    if (op === Op.Input) builder.input(net);
    else if (op === Op.State) builder.flipFlop(net, fanin[0]);
    else builder.gate(net, op, fanin);
    if (isOutput) builder.output(net);
  }
  return lowerTime(builder.draft(stemOf(name)));
}
