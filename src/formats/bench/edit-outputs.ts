// Wiring a primary output. It has no name but its net's, so its name passes from one driver to the next.
import { bitOf } from '../../circuit/buses.ts';
import { type Edit, gone, renamed, respelt, Source } from './edit-source.ts';
import { lineAfter, type Statement, type Token } from './statements.ts';

const declared = (source: Source, net: string, ...types: string[]): Token[] =>
  types
    .flatMap((type) => source.declarations(type, net))
    .flatMap(({ nets }) => nets.filter(({ name }) => name === net));

/** The statement that drives a net, which may be the use of a block that gives the name to an inner net. */
const driverOf = (source: Source, net: string): Statement | undefined =>
  source.statements.find(({ outputs, inner }) => [...outputs, ...inner].some(({ name }) => name === net));

/** A name such as a new part of this type would get. */
function freshName(source: Source, net: string, type: string): string {
  if (/^(DFF[01]?|TFF|JKFF|LATCH)$/.test(type)) return source.fresh('q');
  const isUse = source.blocks.some(({ label }) => label?.toUpperCase() === type);
  return source.fresh((isUse && /^[A-Za-z_]+/.exec(net)?.[0]) || 'g');
}

/**
 * Makes `net` drive an output, or else nothing. The output keeps its name: its former driver gets a fresh one, and `net`
 * takes the output's. A port or a bit of a bus cannot be renamed, so it drives the output through a buffer.
 */
export function connectOutput(source: Source, output: string, net?: string): Edit {
  const ports = declared(source, output, 'OUTPUT');
  if (ports.length === 0) gone(output);
  const called = (name: string): Edit => source.apply(ports.map((token) => respelt(token, name)));
  // An output that shows an input has no name of its own to keep.
  if (declared(source, output, 'INPUT', 'CLOCK').length > 0) {
    const name = source.fresh('out', 'yz');
    return connectOutput(new Source(called(name).text), name, net);
  }
  const former = driverOf(source, output);
  const canRename =
    net !== undefined && driverOf(source, net) && !bitOf(net) && declared(source, net, 'OUTPUT', 'BUS').length === 0;
  // A new output that nobody has named is there to show a net, whose name may have been chosen.
  if (canRename && !former && /^([yz]|out\d+)$/.test(output) && !/^g\d+$/.test(net)) return called(net);
  const names = new Map<string, string>();
  if (former) names.set(output, freshName(source, output, former.type));
  if (canRename) names.set(net, output);
  const edit = { ...renamed(source, names, output, declared(source, output, 'OUTPUT', 'BUS')), rewires: true };
  if (canRename || net === undefined) return edit;
  const next = new Source(edit.text);
  return { ...edit, text: next.apply([lineAfter(next.text, undefined, next.gate(output, 'BUF', [net], 1))]).text };
}
