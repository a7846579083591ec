/**
 * Cures for X sources. An isolation adds a test-mode multiplexer or an initial value to the netlist, and `suggest.ts`
 * searches for a small set of them under which every point passes.
 */
import { InputError, quoted } from '../../../base/errors.ts';
import { flipFlopOfNode, netsByName, positionsOf } from '../../../circuit/lookup.ts';
import { type Netlist, Role } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { type Conditions, problemFor, type Source } from '../problem.ts';
import { type Feed, type Feeds, holdingFeeds } from './holding.ts';
import { withMultiplexers } from './multiplexers.ts';

/** A cure for one source: the test-mode multiplexer of Dehbashi et al., figure 3, or an initial value. */
export interface Isolation {
  readonly source: string;
  readonly by: 'mux' | 'init';
  readonly value: number;
}

/** Multiplexers before a register, which make it keep its value in test mode: the paper's footnote 1. */
interface InputIsolation {
  readonly source: string;
  readonly by: 'hold';
}

export type AnyIsolation = Isolation | InputIsolation;

export const holdsState = ({ kind }: Source): boolean => kind === 'state' || kind === 'memory';

interface Isolated {
  readonly netlist: Netlist;
  /** With the test mode on, and the initial values given. */
  readonly conditions: Conditions;
  /** The initial values given, by flip-flop. */
  readonly initialised: ReadonlyMap<number, number>;
}

/**
 * Applies `isolations` to `target`, which is `netlist` before any of its nets were marked as X sources. The multiplexers
 * are steered by an input `test_mode` that is tied to 1, which is added unless the conditions already tie one so.
 */
export function isolate(
  netlist: Netlist,
  conditions: Conditions,
  isolations: readonly AnyIsolation[],
  target = netlist,
): Isolated {
  const { sources } = problemFor(netlist, conditions);
  const chosen = positionsOf(
    isolations.map(({ source }) => source),
    sources.map(({ name }) => name),
    'X source',
  );
  const initialised = new Map<number, number>();
  const cut = new Map<number, number>();
  const feeds = new Map<number, Feed>();
  for (const [i, isolation] of isolations.entries()) {
    const { source: name, by } = isolation;
    const source = sources[chosen[i]];
    if (by === 'init' && !holdsState(source))
      throw new InputError(`${quoted(name)} is no flip-flop or memory, so it cannot be given an initial value.`);
    if (by !== 'init' && netlist.lowering)
      throw new InputError(
        `A multiplexer to isolate ${quoted(name)} cannot be tried out in a circuit with loops of gates or clocks as signals. Add it to the file.`,
      );
    if (by === 'hold') {
      for (const [pin, feed] of feedsHolding(target, source)) feeds.set(pin, feed);
      continue;
    }
    const { value } = isolation;
    for (const node of source.nodes) {
      const flipFlop = flipFlopOfNode(netlist)[node];
      if (by === 'mux') for (const net of netsShowing(netlist, node)) cut.set(net, value);
      else if (flipFlop >= 0) initialised.set(flipFlop, value);
    }
  }
  const given = (entry: number, flipFlop: number): number => initialised.get(flipFlop) ?? entry;
  const started = initialised.size > 0 ? withInitialValues(target, target.flipFlops.initial.map(given)) : target;
  const { constraints = [], setUp: before } = conditions;
  const setUp = before && { ...before, init: before.init?.map(given) };
  const waived = conditions.waived?.filter(
    (name) => !isolations.some(({ source, by }) => source === name && by !== 'hold'),
  );
  const kept = { ...conditions, setUp, waived };
  if (cut.size === 0 && isolations.every(({ by }) => by !== 'hold'))
    return { netlist: started, conditions: kept, initialised };

  const isModeInput = (name: string): boolean =>
    /^test_mode(_\d+)?$/.test(name) && netlist.op[netsByName(netlist).get(name) ?? -1] === Op.Input;
  const existing = constraints.find(({ name, value }) => value === 1 && isModeInput(name));
  // An input or a marked net is known by its name elsewhere, so only other sources may give their name away.
  const keepsName = (net: number): boolean => target.op[net] === Op.Input || netlist.op[net] !== target.op[net];
  const result = withMultiplexers(started, cut, feeds, keepsName, existing && netsByName(netlist).get(existing.name));
  if (existing) return { netlist: result, conditions: kept, initialised };
  const mode = { name: result.names[result.inputs[result.inputs.length - 1]], value: 1 };
  const widened = setUp && { ...setUp, frames: setUp.frames.map((entries) => Int32Array.from([...entries, 1])) };
  return { netlist: result, conditions: { ...kept, setUp: widened, constraints: [...constraints, mode] }, initialised };
}

function feedsHolding(netlist: Netlist, source: Source): Feeds {
  const refusal = (reason: string): InputError =>
    new InputError(`The inputs of ${quoted(source.name)} cannot be isolated: ${reason}`);
  if (!holdsState(source)) throw refusal('it is no flip-flop, latch or memory whose function is known.');
  const feeds = holdingFeeds(netlist, source.nodes[0]);
  if (!feeds) throw refusal('no values on its pins were found that make it keep its state.');
  return feeds;
}

/** Writers read a cell's initial values from its model, so those change too. */
function withInitialValues(netlist: Netlist, initial: Uint8Array): Netlist {
  const { flipFlops, cellOf } = netlist;
  const bitsOfCell = netlist.cells.map((): number[] => []);
  for (const [i, node] of flipFlops.state.entries()) bitsOfCell[cellOf[node]]?.push(initial[i]);
  const cells = netlist.cells.map((cell, index) => {
    const [{ model }, bits] = [cell, bitsOfCell[index]];
    if (!model || bits.length === 0 || 'drivers' in model) return cell;
    if ('reads' in model) return { ...cell, model: { ...model, initial: Uint8Array.from(bits) } };
    return { ...cell, model: { ...model, storage: model.storage.map((bit, i) => ({ ...bit, initial: bits[i] })) } };
  });
  const { lowering } = netlist;
  const started = { ...netlist, cells, flipFlops: { ...flipFlops, initial } };
  if (!lowering) return started;
  const written = { ...lowering.written, flipFlops: { ...lowering.written.flipFlops, initial } };
  return { ...started, lowering: { ...lowering, written } };
}

/** The nets through which a source's node shows: itself, or the outputs of the cell that holds it. */
function netsShowing({ role, cells, cellOf }: Netlist, node: number): number[] {
  return role[node] === Role.Net ? [node] : cells[cellOf[node]].outputs.map(({ net }) => net);
}
