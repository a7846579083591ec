// No drawing shows a name such as `?1`, so an open pin goes by its part's name and its own.
import { quoted } from '../../base/errors.ts';
import { faninOf, type Netlist, type OpenPin, type WrittenNetlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { asWritten } from '../../circuit/written.ts';
import { isOpenPin } from './open-pins.ts';

/** A pin without a name goes by its number. Only a name in capitals, as `R`, reads well before the word "pin". */
const openPin = (part: string, pin: string | number): OpenPin => ({
  symbol: `${part}.${typeof pin === 'number' ? 'in' : ''}${pin}`,
  words: `the open ${/^[A-Z]/.test(String(pin)) ? `${pin} pin` : `input ${pin}`} of ${part}`,
});

/** Every input pin with the net that it reads. The ports of blocks come before the gates inside them. */
function* pinsOf(netlist: WrittenNetlist): Generator<[net: number, part: string, pin: string | number]> {
  const { scopes, nets, names, op, cells, cellOf, flipFlops } = netlist;
  for (const scope of scopes)
    for (const { name, direction, nets: bits } of scope.ports)
      if (direction === 'input')
        for (const [i, net] of bits.entries())
          yield [net, scope.name, bits.length > 1 ? `${name}[${bits.length - 1 - i}]` : name];
  for (const { symbol, inputs, outputs } of cells)
    for (const [i, { net, name }] of inputs.entries())
      yield [net, names[outputs[0].net], symbol === 'gate' || !name ? i + 1 : name];
  for (const [i, state] of flipFlops.state.entries())
    if (cellOf[state] < 0) yield [faninOf(netlist, flipFlops.next[i])[0], names[state], 'D'];
  for (const gate of nets)
    for (const [i, net] of faninOf(netlist, gate).entries())
      yield [net, names[gate], op[gate] === Op.Mux ? ['select', 'when-0', 'when-1'][i] : i + 1];
}

/** The netlist with its `openPins`, which its warnings then name too. */
export function withOpenPins(netlist: Netlist): Netlist {
  const written = asWritten(netlist);
  const undriven = written.xSources.filter(({ node, kind }) => kind === 'undriven' && isOpenPin(netlist.names[node]));
  const waiting = new Set(undriven.map(({ node }) => node));
  if (waiting.size === 0) return netlist;
  const openPins = new Map<string, OpenPin>();
  for (const [net, part, pin] of pinsOf(written))
    if (waiting.delete(net)) openPins.set(netlist.names[net], openPin(part, pin));
  const reworded = (reason: string): string =>
    [...openPins].reduce((text, [net, { words }]) => text.replace(`net ${quoted(net)}`, () => words), reason);
  const warnings = netlist.warnings.map((warning) => ({ ...warning, reason: reworded(warning.reason) }));
  return { ...netlist, openPins, warnings };
}
