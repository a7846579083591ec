import { type Netlist, Role } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { type InexactEngine, type InexactLogic, inexactLogic } from '../../../logic/values/inexact.ts';
import { isNameless, mixSymbol, sourceSymbol } from '../../../logic/values/symbolic.ts';
import type { Value } from '../../../logic/values/value.ts';
import type { Simulator } from './frames.ts';
import { XCone } from './x-cone.ts';

export const ternarySimulator: Simulator = (netlist) => {
  const cone = new XCone(netlist);
  return function* (test) {
    cone.start(test);
    for (const [frame, entries] of test.frames.entries()) yield { frame, classes: cone.step(entries), done: true };
  };
};

export function symbolicSimulator(engine: InexactEngine): Simulator {
  return (netlist, { nodeLimit, symbols, focus }) => {
    const cone = new XCone(netlist);
    const values = new Int32Array(netlist.size);
    const gatesPerPause = Math.ceil(engine === 'bdd' ? 30_000 / (nodeLimit + 20) : 100_000);
    return function* (test) {
      const logic = inexactLogic(engine, nodeLimit);
      const evaluator = new Evaluator(netlist, logic.system);
      const state = evaluator.initialState(test);
      const mixes = new MixNames(logic);
      cone.start(test);
      for (const [frame, entries] of test.frames.entries()) {
        const classes = cone.step(entries);
        const unknownNodes = cone.handOver(values);
        const nodes = focus?.[frame] ?? unknownNodes;
        evaluator.load(values, state, entries);
        for (let from = 0; from < nodes.length; from += gatesPerPause) {
          if (from > 0) yield;
          const part = nodes.subarray(from, from + gatesPerPause);
          evaluator.settleNodes(values, part);
          for (const node of part)
            if (values[node] < 2) classes[node] = NetClass.Fex0 + values[node];
            else if (logic.isReal(values[node])) classes[node] = NetClass.Rex;
          if (logic.reclaim?.(values)) mixes.keepOnly(values);
        }
        evaluator.capture(values, state);
        yield { frame, classes, symbols: symbols ? mixes.symbolsOf(netlist, values) : undefined, done: true };
      }
    };
  };
}

/** Numbers mixes in the order in which nets first carry them, and so that the first such net has the plain name. */
class MixNames {
  /** By plain value. */
  private symbols = new Map<Value, Value>();
  private count = 0;

  constructor(private readonly logic: InexactLogic) {}

  keepOnly(values: Int32Array): void {
    if (this.symbols.size === 0) return;
    const live = new Set(values);
    this.symbols = new Map([...this.symbols].filter(([value]) => live.has(value) || live.has(value ^ 1)));
  }

  symbolsOf({ role }: Netlist, values: Int32Array): Int32Array {
    return values.map((value, node) => {
      if (value < 2 || isNameless(value)) return Math.min(value, X);
      const unknown = this.logic.unknownOf(value);
      if (unknown >= 0) return sourceSymbol(unknown) ^ (value & 1);
      const known = this.symbols.get(value & ~1);
      if (known !== undefined) return known ^ (value & 1);
      if (role[node] !== Role.Net) return X;
      this.symbols.set(value & ~1, mixSymbol(++this.count) ^ (value & 1));
      return mixSymbol(this.count);
    });
  }
}
