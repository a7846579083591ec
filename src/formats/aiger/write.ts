import { InputError } from '../../base/errors.ts';
import { signOf, variableOf } from '../../base/literal.ts';
import { NEEDS_EVERY_BIT } from '../../circuit/limits.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { stateName } from '../../circuit/written.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { functionSystem } from '../../logic/values/functions.ts';
import { Aig, type AigLiteral } from '../../solvers/aig/aig.ts';

interface Signal {
  readonly name: string;
  readonly literal: AigLiteral;
}

/** What goes into an AIGER file. `inputs` and `latches` have every input of the AIG that the rest depends on. */
interface AigerModel {
  readonly aig: Aig;
  readonly inputs: readonly Signal[];
  /** `initial` is 0, 1, or 2 for uninitialised. */
  readonly latches: readonly (Signal & { readonly next: AigLiteral; readonly initial: number })[];
  readonly outputs: readonly Signal[];
  readonly comment: string;
}

export type AigerForm = 'ascii' | 'binary';

/** Writes a netlist's function. AIGER has no X, so each X source becomes an input, after the netlist's own. */
export function writeAiger(netlist: Netlist, form: AigerForm): Uint8Array {
  if (netlist.memories) throw new InputError(NEEDS_EVERY_BIT);
  const { names, flipFlops, outputPins, xSources } = netlist;
  const aig = new Aig();
  const values = new Int32Array(netlist.size);
  const sources = xSources.map(({ node }) => node);
  const free = [...new Set([...netlist.inputs, ...sources])];
  const state = Array.from(flipFlops.state, () => aig.input());
  for (const [i, node] of flipFlops.state.entries()) values[node] = state[i];
  for (const node of free) values[node] = aig.input();
  const system = functionSystem(aig, () => aig.input());
  new Evaluator(netlist, system).settle(values);

  // An X source inside a cell bears the name of the cell's output, which is another signal.
  const inputName = (node: number): string => (netlist.owner[node] === node ? names[node] : `${names[node]}_x${node}`);
  const latches = state.map((literal, i) => {
    const name =
      stateName(netlist, i) +
      (i >= flipFlops.names.length ? `_before${i}` : netlist.op[flipFlops.state[i]] === Op.State ? '' : '_cut');
    return { name, literal, next: values[flipFlops.next[i]], initial: flipFlops.initial[i] };
  });
  const inputs = free.map((node) => ({ name: inputName(node), literal: values[node] }));
  const outputs = namesOf(netlist, netlist.outputs).map((name, i) => ({ name, literal: values[outputPins[i]] }));
  const note = sources.length > 0 ? `\nThese inputs are X sources: ${sources.map(inputName).join(' ')}` : '';
  return writeAigerModel({ aig, inputs, latches, outputs, comment: netlist.name + note }, form);
}

export function writeAigerModel({ aig, inputs, latches, outputs, comment }: AigerModel, form: AigerForm): Uint8Array {
  const ascii = form === 'ascii';
  const cone = aig.cone([...latches.map(({ next }) => next), ...outputs.map(({ literal }) => literal)]);
  const gates = cone.filter((node) => aig.isAnd(node));
  const numbers = new Int32Array(aig.size);
  let variables = 0;
  for (const { literal } of [...inputs, ...latches]) numbers[variableOf(literal)] = ++variables;
  for (const node of gates) numbers[node] = ++variables;
  const written = (literal: AigLiteral): number => 2 * numbers[variableOf(literal)] + signOf(literal);

  const head = [
    `${ascii ? 'aag' : 'aig'} ${variables} ${inputs.length} ${latches.length} ${outputs.length} ${gates.length}`,
  ];
  if (ascii) for (const { literal } of inputs) head.push(`${written(literal)}`);
  for (const { literal, next, initial } of latches) {
    const reset = ['', ' 1', ` ${written(literal)}`][initial];
    head.push(`${ascii ? `${written(literal)} ` : ''}${written(next)}${reset}`);
  }
  for (const { literal } of outputs) head.push(`${written(literal)}`);

  const deltas = new Uint8Array(ascii ? 0 : 10 * gates.length);
  let length = 0;
  const pushDelta = (delta: number): void => {
    let rest = delta;
    for (; rest > 127; rest >>>= 7) deltas[length++] = (rest & 127) | 128;
    deltas[length++] = rest;
  };
  for (const node of gates) {
    const literal = written(2 * node);
    const larger = Math.max(written(aig.left[node]), written(aig.right[node]));
    const smaller = Math.min(written(aig.left[node]), written(aig.right[node]));
    if (ascii) head.push(`${literal} ${larger} ${smaller}`);
    else for (const delta of [literal - larger, larger - smaller]) pushDelta(delta);
  }

  const symbols = (kind: string, signals: readonly Signal[]): string[] =>
    signals.map(({ name }, i) => `${kind}${i} ${name.replace(/\p{Cc}/gu, '_')}`);
  const tail = [...symbols('i', inputs), ...symbols('l', latches), ...symbols('o', outputs), 'c', comment];
  const [before, after] = [head, tail].map((lines) => new TextEncoder().encode(`${lines.join('\n')}\n`));
  const bytes = new Uint8Array(before.length + length + after.length);
  bytes.set(before);
  bytes.set(deltas.subarray(0, length), before.length);
  bytes.set(after, before.length + length);
  return bytes;
}
