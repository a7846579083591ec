/**
 * Parity protection. The outputs are grouped so that no single fault flips an even number in every group. Logic that
 * predicts each parity and a two-rail checker are added, and the result is checked like any other circuit.
 */
import { InputError, quoted } from '../../../base/errors.ts';
import { faultName } from '../../../circuit/faults.ts';
import { faninCone } from '../../../circuit/graph.ts';
import { faninOf, gateCount, type Netlist, Role } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { readBench } from '../../../formats/bench/read.ts';
import { writeBench } from '../../../formats/bench/write.ts';
import type { Analysis } from '../../analysis.ts';
import { check, DEFAULT_BUDGET, type Truth } from '../check.ts';
import { type Core, coreOf } from '../core.ts';
import { Dependencies } from '../dependency.ts';
import { partition } from './partition.ts';
import { type Cost, protect } from './protect.ts';

export interface Synthesis {
  /** The core's outputs. Groups and edges hold positions in it. */
  readonly outputs: readonly string[];
  /** Pairs of outputs that share logic. */
  readonly edges: readonly (readonly [number, number])[];
  readonly groups: readonly (readonly number[])[];
  readonly firstGroups: number;
  readonly repairs: readonly { action: 'split' | 'add'; group: number; outputs: readonly number[]; fault: string }[];
  /** The protected circuit as `.bench`, and the code under which to check it. */
  readonly text: string;
  readonly code: string;
  /** Of the protected circuit, read again from `text`. */
  readonly faultSecure: Truth;
  readonly faults: number;
  readonly gatesAdded: number;
  /** In gates with two inputs. */
  readonly cost: { readonly core: number; readonly parity: Cost; readonly duplication: Cost };
}

/** A gate with n inputs counts n - 1, a multiplexer 3, and an inverter, buffer or flip-flop nothing. */
function gateEquivalents({ op, faninStart }: Netlist): number {
  const costOf = (node: number): number =>
    op[node] >= Op.Mux ? 3 : Math.max(0, faninStart[node + 1] - faninStart[node] - 1);
  return op.reduce((sum, _, node) => sum + costOf(node), 0);
}

/** The added logic must be able to read all that the core reads and gives, and to compute the same from it. */
function demandPredictable({ circuit, inputs }: Core): void {
  const { outputPins, op, role, names } = circuit;
  if (outputPins.length === 0) throw new InputError('The circuit has no outputs to protect.');
  const unknown = faninCone(circuit, outputPins).find((node) => op[node] === Op.Unknown);
  if (unknown !== undefined)
    throw new InputError(
      `The X source ${quoted(names[unknown])} reaches an output, whose parity no logic can predict.`,
    );
  const ports = [...inputs, ...outputPins.map((pin) => faninOf(circuit, pin)[0])];
  const hidden = ports.find((node) => role[node] !== Role.Net && op[node] !== Op.Unknown);
  if (hidden !== undefined)
    throw new InputError(
      `The state of ${quoted(names[hidden])} lies inside a latch or memory. Convert the circuit to BLIF first, which has plain flip-flops.`,
    );
}

/** Finds a parity code, builds the protected circuit, and checks that from its text alone. */
export function* synthesise(
  original: Netlist,
  { budget = DEFAULT_BUDGET }: { budget?: number },
): Analysis<never, Synthesis> {
  // The code must fit the faults of the circuit as it is written, where library cells have become gates.
  const { state, next } = original.flipFlops;
  const coreText = writeBench(
    original,
    [...state, ...next].some((node) => original.cellOf[node] >= 0),
  );
  const read = (text: string): Netlist => readBench({ name: `${original.name}.bench`, text });
  const netlist = read(coreText);
  const core = coreOf(netlist);
  demandPredictable(core);
  const graph = new Dependencies(core.circuit);
  const { groups, firstGroups, repairs } = yield* partition(core, graph, budget);
  yield { stage: 'Building the prediction' };
  const parity = yield* protect(core, groups);
  const singly = core.outputNames.map((_, output) => [output]);
  const duplication = yield* protect(core, singly);

  const code = `checker:${parity.rails.join(',')}`;
  const text = `# Protected by parity prediction. Its code is ${code}\n${coreText}\n${parity.text}`;
  const whole = read(text);
  const { faultSecure, faults } = yield* check(whole, { code, budget, secureOnly: true });
  return {
    outputs: core.outputNames,
    edges: graph.edges(),
    groups,
    firstGroups,
    repairs: repairs.map((each) => ({ ...each, fault: faultName(netlist, each.fault) })),
    text,
    code,
    faultSecure,
    faults: faults.length,
    gatesAdded: gateCount(whole) - gateCount(netlist),
    cost: { core: gateEquivalents(netlist), parity: parity.cost, duplication: duplication.cost },
  };
}
