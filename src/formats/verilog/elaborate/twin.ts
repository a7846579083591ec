// What the elaborator does for a twin alone (circuit/twin.ts).
import { netsByName } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import type { Decision, Twin } from '../../../circuit/twin.ts';
import type { Emitter } from '../../../elaborate/words/emitter.ts';
import { FourStateGates, type Site } from '../../../elaborate/words/four-state.ts';
import { type Bit, level, ONE } from '../../../elaborate/words/gates.ts';
import type { Guarded } from '../../../elaborate/words/guarded.ts';
import type { Signal } from '../expressions/signal.ts';
import type { Held } from '../expressions/state.ts';
import type { Places } from '../syntax/places.ts';

/**
 * An `always @*` block first runs when something that it reads changes, so while all of that has only ever been X, its
 * variables keep their first values. Gives what each of them is then. In hardware there is nothing to wait for.
 */
export function onceAwake(emitter: Emitter, heard: ReadonlySet<Signal>): (bit: Held) => Guarded {
  const { gates, design } = emitter;
  if (!(gates instanceof FourStateGates) || heard.size === 0) return (bit) => bit;
  const nets = [...heard].flatMap((signal) => Array.from({ length: signal.type.width }, (_, at) => signal.net(at)));
  const before = design.newNet('awake in a twin');
  const awake = gates.or([...nets.flatMap((net) => [gates.known([net], 'asleep'), gates.floats(net)]), before]);
  design.storage(before, { isLatch: false, data: emitter.netOf(awake, ''), initial: 0 });
  gates.awake.push(before);
  return ({ data, enable, signal, offset }) => {
    if (enable !== ONE) return { data, enable: gates.and([enable, awake]) };
    const initial = signal.startOf(offset);
    const first = initial < 2 ? level(initial) : gates.unknown('block that has not run');
    return { data: gates.mux(awake, first, data), enable };
  };
}

/** Gives the branches their nets, which must precede the end of elaboration. The result completes the twin. */
export function observeTwin(emitter: Emitter, places: Places): (netlist: Netlist) => Twin {
  const gates = emitter.gates as FourStateGates;
  const { design } = emitter;
  const netOf = (bit: Bit): number => emitter.netOf(bit, '');
  const decisions = new Map<string, Decision>();
  const decisionAt = ({ kind, line }: Site): Decision => {
    const key = `${kind} ${line}`;
    if (!decisions.has(key)) decisions.set(key, { kind, ...places.locate(line) });
    return decisions.get(key) as Decision;
  };
  const forks = gates.forks.map(({ scope, reached, arms, otherwise }) => ({
    scope,
    reached: netOf(reached),
    arms: arms.map(({ select, test, line }) => ({
      node: netOf(select),
      test: decisionAt(test),
      line: places.locate(line).line,
    })),
    otherwise: otherwise && places.locate(otherwise).line,
  }));
  return (netlist) => {
    const nodes = netsByName(netlist);
    const nodeOf = (net: number): number => nodes.get(design.names[net]) ?? -1;
    const nodesOf = (nets: readonly number[]): number[] => nets.map(nodeOf).filter((node) => node >= 0);
    const awake = new Set(gates.awake.map((net) => design.names[net]));
    return {
      netlist,
      declared: new Set(nodesOf(design.twin?.declared ?? [])),
      results: new Set(nodesOf(emitter.soleResults())),
      decisions: new Map(
        [...gates.sites].flatMap(([gate, site]) => emitter.netsOf(gate).map((net) => [nodeOf(net), decisionAt(site)])),
      ),
      branchings: forks.map((fork) => ({
        ...fork,
        reached: nodeOf(fork.reached),
        arms: fork.arms.map((arm) => ({ ...arm, node: nodeOf(arm.node) })),
      })),
      awake: netlist.flipFlops.names.flatMap((name, index) => (awake.has(name) ? index : [])),
    };
  };
}
