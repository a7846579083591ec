import { type Netlist, Role } from '../../../circuit/netlist.ts';
import { X } from '../../../circuit/test.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { type InexactEngine, type InexactLogic, inexactLogic, type SavedLogic } from '../../../logic/values/inexact.ts';
import { isNameless, mixSymbol, sourceSymbol } from '../../../logic/values/symbolic.ts';
import type { Value } from '../../../logic/values/value.ts';
import type { StepperFactory } from './frames.ts';
import { XCone } from './x-cone.ts';

export const ternaryStepper: StepperFactory<undefined> = (netlist) => {
  const cone = new XCone(netlist);
  return {
    start(test, from) {
      cone.start(test, from);
      return {
        // biome-ignore lint/correctness/useYield: a three-valued frame is too short to need a pause.
        *step(entries) {
          return { frame: cone.frame, classes: cone.step(entries), done: true };
        },
        checkpoint: () => cone.checkpoint(undefined),
      };
    },
  };
};

interface SymbolicMemory {
  readonly state: Int32Array;
  readonly logic: SavedLogic;
  readonly mixes: SavedMixes;
}

export function symbolicStepper(engine: InexactEngine): StepperFactory<SymbolicMemory> {
  return (netlist, { nodeLimit, symbols, focus }) => {
    const cone = new XCone(netlist);
    const values = new Int32Array(netlist.size);
    const gatesPerPause = Math.ceil(engine === 'bdd' ? 30_000 / (nodeLimit + 20) : 100_000);
    return {
      start(test, from) {
        const logic = inexactLogic(engine, nodeLimit, from?.memory.logic);
        const evaluator = new Evaluator(netlist, logic.system);
        const state = from?.memory.state.slice() ?? evaluator.initialState(test);
        const mixes = new MixNames(logic, from?.memory.mixes);
        cone.start(test, from);
        return {
          *step(entries) {
            const { frame } = cone;
            const classes = cone.step(entries);
            const unknownNodes = cone.handOver(values);
            const nodes = focus?.[frame] ?? unknownNodes;
            evaluator.load(values, state, entries);
            for (let first = 0; first < nodes.length; first += gatesPerPause) {
              if (first > 0) yield;
              const slice = nodes.subarray(first, first + gatesPerPause);
              evaluator.settleNodes(values, slice);
              for (const node of slice)
                if (values[node] < 2) classes[node] = NetClass.Fex0 + values[node];
                else if (logic.isReal(values[node])) classes[node] = NetClass.Rex;
              if (logic.reclaim?.(values)) mixes.keepOnly(values);
            }
            evaluator.capture(values, state);
            const result = {
              frame,
              classes,
              symbols: symbols ? mixes.symbolsOf(netlist, values) : undefined,
              done: true,
            };
            // Only a BDD can come back after no flip-flop has held it.
            if (engine !== 'bdd') mixes.keepOnly(state);
            return result;
          },
          checkpoint: () => cone.checkpoint({ state: state.slice(), logic: logic.save(), mixes: mixes.save() }),
        };
      },
    };
  };
}

interface SavedMixes {
  readonly symbols: ReadonlyMap<Value, Value>;
  readonly count: number;
}

/** Numbers mixes in the order in which nets first carry them, and so that the first such net has the plain name. */
class MixNames {
  /** By plain value. */
  private symbols: Map<Value, Value>;
  private count: number;

  constructor(
    private readonly logic: InexactLogic,
    saved?: SavedMixes,
  ) {
    this.symbols = new Map(saved?.symbols);
    this.count = saved?.count ?? 0;
  }

  save(): SavedMixes {
    return { symbols: new Map(this.symbols), count: this.count };
  }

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
