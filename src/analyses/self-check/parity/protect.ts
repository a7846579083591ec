import { negated } from '../../../base/literal.ts';
import { faninOf } from '../../../circuit/netlist.ts';
import { benchName } from '../../../formats/bench/write.ts';
import type { AigLiteral } from '../../../solvers/aig/aig.ts';
import { balanced } from '../code-logic.ts';
import type { Core } from '../core.ts';
import { mapToGates } from './mapping.ts';
import { type Prediction, predict } from './prediction.ts';

/** In gates with two inputs. */
export interface Cost {
  readonly prediction: number;
  readonly parityTrees: number;
  readonly checker: number;
  readonly total: number;
}

export interface Protection {
  /** The statements to add to the core, as `.bench`. */
  readonly text: string;
  /** Two new outputs, which differ while all is well. */
  readonly rails: readonly string[];
  readonly cost: Cost;
}

/** Writes gates under names that the core does not have. */
class Statements {
  readonly lines: string[] = [];
  /** Those with two inputs. */
  gates = 0;
  private readonly taken: Set<string>;

  constructor(names: readonly string[]) {
    this.taken = new Set(names);
  }

  gate(wanted: string, type: string, inputs: readonly string[] = []): string {
    let name = wanted;
    while (this.taken.has(name)) name += '_';
    this.taken.add(name);
    this.lines.push(`${name} = ${type}${inputs.length > 0 ? `(${inputs.map(benchName).join(', ')})` : ''}`);
    if (inputs.length === 2) this.gates++;
    return name;
  }
}

/** Writes the prediction, and gives for each group the net that has the opposite of its parity. */
function writePrediction(out: Statements, { aig, roots, sources }: Prediction, names: readonly string[]): string[] {
  const nets = new Map(sources.map((source, i) => [2 * aig.inputs.data[i], names[source]]));
  const wanted = new Map(roots.map((root, group) => [negated(root), `predict${group + 1}`]));
  let count = 0;
  const define = (literal: AigLiteral, type: string, inputs?: string[]): string => {
    const name = out.gate(wanted.get(literal) ?? `pr${++count}`, type, inputs);
    nets.set(literal, name);
    return name;
  };
  const netOf = (literal: AigLiteral): string =>
    nets.get(literal) ??
    (literal < 2 ? define(literal, literal ? 'vdd' : 'gnd') : define(literal, 'NOT', [netOf(negated(literal))]));
  for (const { node, type, operands, inverted } of mapToGates(aig, roots)) {
    const literal = 2 * node + (wanted.has(2 * node + 1) ? 1 : wanted.has(2 * node) ? 0 : inverted);
    const flip = (literal & 1) ^ inverted;
    const missing = operands.map((operand): number => (nets.has(operand) ? 0 : 1));
    const atHand = operands.map((operand, i) => operand ^ missing[i]);
    if (type === 'XOR') define(literal, flip ^ missing[0] ^ missing[1] ? 'XNOR' : 'XOR', atHand.map(netOf));
    else if (missing[0] && missing[1]) define(literal, flip ? 'OR' : 'NOR', atHand.map(netOf));
    else define(literal, flip ? 'NAND' : 'AND', operands.map(netOf));
  }
  return roots.map((root) => netOf(negated(root)));
}

/** The scheme of Hellebrand and Wunderlich's figure 6. With a group for each output it is duplication with comparison. */
export function* protect(core: Core, groups: readonly (readonly number[])[]): Generator<undefined, Protection> {
  const { circuit } = core;
  const out = new Statements([...circuit.names, ...circuit.clocks, ...core.inputNames]);
  out.lines.push('# Prediction: the opposite of the parity of each group, from the inputs alone.');
  const predicted = writePrediction(out, yield* predict(core, groups), circuit.names);
  const prediction = out.gates;

  out.lines.push('', '# The parity of each group of outputs.');
  const pairs = groups.map((group, i) => {
    const nets = group.map((output) => circuit.names[faninOf(circuit, circuit.outputPins[output])[0]]);
    let left = nets.length - 1;
    return [
      balanced(nets, (a, b) => out.gate(`parity${i + 1}${--left > 0 ? `_${left}` : ''}`, 'XOR', [a, b])),
      predicted[i],
    ];
  });
  const parityTrees = out.gates - prediction;

  out.lines.push('', '# The two-rail checker: its outputs differ exactly when each pair that it reads does.');
  let cells = groups.length - 1;
  const last = balanced(pairs, (a, b) => {
    const cell = --cells > 0 ? `rail${cells}_` : 'check';
    return [0, 1].map((rail) => {
      const terms = [0, 1].map((i) => out.gate(`${cell}${rail}${'ab'[i]}`, 'AND', [a[i], b[i ^ rail]]));
      return out.gate(`${cell}${rail}`, 'OR', terms);
    });
  });
  const rails = groups.length > 1 ? last : last.map((net, rail) => out.gate(`check${rail}`, 'BUFF', [net]));
  out.lines.push(...rails.map((rail) => `OUTPUT(${rail})`));
  const cost = { prediction, parityTrees, checker: out.gates - prediction - parityTrees, total: out.gates };
  return { text: `${out.lines.join('\n')}\n`, rails, cost };
}
