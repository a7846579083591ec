// The good and the faulty circuit at once, over the frames of test generation.

import { counted, listed } from '../../../base/wording.ts';
import type { Fault } from '../../../circuit/faults.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { observationName } from '../../../circuit/observations.ts';
import { isSource, Op } from '../../../circuit/op.ts';
import { X } from '../../../circuit/test.ts';
import { stateName } from '../../../circuit/written.ts';
import type { Unrolled } from '../../../logic/encode/unrolled.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { shownName, subscript } from '../../../logic/values/names.ts';
import { ternary } from '../../../logic/values/ternary.ts';
import { marked } from '../../phrases.ts';
import { withSite } from './looks.ts';
import type { Look, Painter } from './walk.ts';

const MOST_NAMED = 6;

export const D_BAR = 'D\u0305';

/** The good and the faulty value of a node, each 0, 1 or X. */
export type Pair = readonly [good: number, faulty: number];

/** By source of the unrolled circuit, its value. */
export type Assignment = ReadonlyMap<number, number>;

export const assignmentOf = (literals: Iterable<number>): Assignment =>
  new Map(Array.from(literals, (literal) => [literal >> 1, literal & 1]));

export const isError = ([good, faulty]: Pair): boolean => good + faulty === 1;

const pairLabel = (pair: Pair): string =>
  isError(pair) ? [D_BAR, 'D'][pair[0]] : [...new Set(pair)].map((value) => '01X'[value]).join('/');

/** One fault in an unrolled circuit, with its nodes by name. */
export class FaultyFrames {
  constructor(
    readonly model: Unrolled,
    readonly fault: Fault,
  ) {}

  get length(): string {
    return counted(this.model.frames, 'frame');
  }

  /** With its frame as a subscript, where there are several. */
  nameOf(node: number): string {
    const { netlist, frames, circuit, access } = this.model;
    const position = circuit.outputPins.indexOf(node);
    const own = node % netlist.size;
    const source =
      netlist.op[own] === Op.State ? stateName(netlist, flipFlopOfNode(netlist)[own]) : shownName(netlist, own);
    const name = position < 0 ? source : observationName(netlist, access.scan, position);
    return name + (frames > 1 ? subscript(Math.floor(node / netlist.size) + 1) : '');
  }

  settings(assignment: Assignment): string[] {
    return [...assignment].sort(([a], [b]) => a - b).map(([node, value]) => `${this.nameOf(node)}=${value}`);
  }

  /** For a sentence. */
  words(assignment: Assignment): string {
    const settings = this.settings(assignment).map(marked);
    return settings.length > MOST_NAMED ? listed(settings, MOST_NAMED) : settings.join(', ') || 'any input';
  }

  simulate(assignment: Assignment, others = X): (node: number) => Pair {
    const { model, fault } = this;
    const evaluator = new Evaluator(model.circuit, ternary);
    const [good, faulty] = [[], model.sites(fault)].map((sites) => {
      const values = Int32Array.from(model.circuit.op, (op, node) =>
        isSource(op) ? (assignment.get(node) ?? others) : 0,
      );
      evaluator.settle(values, sites);
      return values;
    });
    return (node) => [Math.min(good[node], X), Math.min(faulty[node], X)];
  }

  /** An input that has no value yet is left empty, which tells it from an X source. */
  painter(pairAt: (node: number) => Pair): Painter {
    const { netlist, circuit } = this.model;
    return withSite(netlist, this.fault, (net, frame): Look | undefined => {
      const node = frame * netlist.size + net;
      const pair = pairAt(node);
      if (isError(pair)) return { netClass: NetClass.One, label: pairLabel(pair), mark: 'path' };
      if (pair[0] === pair[1] && pair[0] < X) return { netClass: pair[0] as NetClass };
      if (circuit.op[node] === Op.Unknown) return { netClass: NetClass.Rex, label: pairLabel(pair) };
      return circuit.op[node] === Op.Input && pair[0] === X ? undefined : { label: pairLabel(pair) };
    });
  }
}
