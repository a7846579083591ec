/** Cuts one cause out of a run. cone.ts finds its gates and frames, and this file writes them as a small circuit. */

import { InputError } from '../../../base/errors.ts';
import { listed } from '../../../base/wording.ts';
import { groupedNames } from '../../../circuit/buses.ts';
import { flipFlopOfNode } from '../../../circuit/lookup.ts';
import { faninOf, type Netlist, Role } from '../../../circuit/netlist.ts';
import { OP_NAMES, Op } from '../../../circuit/op.ts';
import { framesOf, type Run, readFrame, runOf, testAt, unknownNamesOf } from '../../../circuit/run.ts';
import { sourceName } from '../../../circuit/sources/record.ts';
import { namedEntry, type Test, X } from '../../../circuit/test.ts';
import { startingState } from '../../../circuit/written.ts';
import { type Document, newDocument } from '../../../document/document.ts';
import { stimulusOf } from '../../../document/stimulus.ts';
import { readBench } from '../../../formats/bench/read.ts';
import { benchName } from '../../../formats/bench/write.ts';
import { NetClass } from '../../../logic/values/classes.ts';
import type { Analysis } from '../../analysis.ts';
import type { NetInFrame } from '../../unknowns/why/explanation.ts';
import { wiringOf } from '../follow/wiring.ts';
import type { Cause } from '../report.ts';
import { spanText } from '../wording.ts';
import { type TimedCone, timedCone } from './cone.ts';
import { decisiveUnknown, followedTo } from './decisive.ts';

export interface ExcerptOptions extends NetInFrame {
  readonly run: Run;
  readonly cause: Pick<Cause, 'name' | 'sentence'>;
}

export interface Excerpt {
  /** A small circuit and test, in whose last frame the net has the same class as in the run. */
  readonly document: Document;
  /** The same frames as a test of the whole netlist, where they are few, and the frame of the run that it starts in. */
  readonly window?: { readonly test: Test; readonly first: number };
}

/** A real X that depends on more unknowns than this is shown with all but one fixed. */
const FEW_UNKNOWNS = 3;
const LONGEST_WINDOW = 500;

/** A name for each node. The nodes inside a cell all bear the name of its output, which keeps it for itself. */
function namer(netlist: Netlist, target: number): (node: number) => string {
  const { holder } = wiringOf(netlist);
  const names = new Map([[holder[target], netlist.names[target]]]);
  const taken = new Set(names.values());
  return (node) => {
    if (!names.has(node)) {
      const base = sourceName(netlist, node);
      const isShown =
        netlist.role[node] === Role.Net || holder[netlist.owner[node]] === node || base !== netlist.names[node];
      let name = isShown ? base : `${base}.1`;
      for (let count = 2; taken.has(name); count++) name = `${base}.${count}`;
      names.set(node, name);
      taken.add(name);
    }
    return names.get(node) as string;
  };
}

/** The flip-flops' entries in the cone's first frame. Its X's have lain still until then, so each is its first unknown. */
function stateAt(netlist: Netlist, run: Run, { frames: [{ frame, values }] }: TimedCone): Int32Array {
  const { init = netlist.flipFlops.initial } = run.starts[testAt(run, frame)];
  return netlist.flipFlops.state.map((node, i) =>
    values[node] === X && init[i] >= namedEntry(0) ? init[i] : values[node],
  );
}

/** What the cone's gates read besides each other becomes an input, with the values that it had. */
function circuitOf(
  netlist: Netlist,
  run: Run,
  cone: TimedCone,
  target: number,
): { text: string; cut: Netlist; test: Test; kept: string[] } {
  const { gates, next, holder } = wiringOf(netlist);
  const nameOf = namer(netlist, target);
  const spelt = (node: number): string => benchName(nameOf(node));
  const inside = [...cone.nodes]
    .filter((node) => netlist.op[node] !== Op.Input && netlist.op[node] !== Op.Unknown)
    .sort((a, b) => a - b);
  // A flip-flop that nothing is written to in these frames simply keeps its X.
  const dataOf = (state: number): number => {
    const data = next[flipFlopOfNode(netlist)[state]];
    return !cone.nodes.has(data) && cone.frames.every(({ values }) => values[state] === X) ? state : data;
  };
  const operandsOf = (node: number): number[] =>
    netlist.op[node] === Op.State ? [dataOf(node)] : Array.from(faninOf(gates, node));
  const isInside = new Set(inside);
  const inputs = [...new Set([holder[target], ...inside.flatMap(operandsOf)])].filter((node) => !isInside.has(node));
  const statements = inside.flatMap((node) => {
    const op = netlist.op[node];
    const operands = operandsOf(node);
    const call = `${op >= Op.Mux ? 'MUX2' : OP_NAMES[op]}(${operands.map(spelt).join(', ')})`;
    const [select, low, high] = operands;
    const agrees = ({ values }: TimedCone['frames'][number]): boolean =>
      values[select] === X && values[low] < X && values[low] === values[high];
    if (op <= Op.Mux || !cone.frames.some(agrees)) return `${spelt(node)} = ${call}`;
    // An enable or an address that is X gives X even where the data agree, and MUX does not.
    const chosen = benchName(`${nameOf(node)}.chosen`);
    return [`${chosen} = ${call}`, `${spelt(node)} = XOR(${chosen}, ${spelt(select)}, ${spelt(select)})`];
  });
  const text = [
    ...inputs.map((node) => `INPUT(${spelt(node)})`),
    `OUTPUT(${spelt(holder[target])})`,
    ...statements,
    '',
  ].join('\n');
  const cut = readBench({ name: 'cause.bench', text });
  const columns = new Map(Array.from(netlist.inputs, (node, column) => [node, column]));
  const frames = cone.frames.map(({ frame, values }) => {
    const row = readFrame(run, frame, new Int32Array(run.width));
    const unknown = (node: number): number => (netlist.op[node] === Op.Input ? row[columns.get(node) as number] : X);
    return Int32Array.from(inputs, (node) =>
      values[node] < X ? values[node] : cone.nodes.has(node) ? unknown(node) : 0,
    );
  });
  const state = stateAt(netlist, run, cone);
  const init = Int32Array.from(
    inside.filter((node) => netlist.op[node] === Op.State),
    (node) => state[flipFlopOfNode(netlist)[node]],
  );
  const kept = inside.filter((node) => netlist.op[node] === Op.State && dataOf(node) === node).map(nameOf);
  return { text, cut, kept, test: { init: init.length > 0 ? init : undefined, frames, names: unknownNamesOf(run) } };
}

/** Says why these flip-flops have lost the logic that feeds them. */
function keptText(kept: readonly string[]): string {
  if (kept.length === 0) return '';
  const verb = kept.length > 1 ? 'only keep their X here, so each has' : 'only keeps its X here, so it has';
  return ` ${listed(groupedNames(kept), 3)} ${verb} Q wired to D in place of its own logic.`;
}

export function* excerpt(netlist: Netlist, options: ExcerptOptions): Analysis<never, Excerpt> {
  const { net, frame, cause } = options;
  const follower = yield* followedTo(netlist, options.run, options);
  const netClass = follower.classOf(net);
  const decisive = netClass === NetClass.Rex ? yield* decisiveUnknown(follower, net, cause.name) : undefined;
  const fixed = decisive && decisive.count > FEW_UNKNOWNS ? decisive.fixed : new Map<number, number>();
  const starts = options.run.starts.map(({ frame: at, init }) => ({
    frame: at,
    init: Int32Array.from(startingState(netlist, init), (entry, i) => (entry === X ? (fixed.get(i) ?? X) : entry)),
  }));
  const run = { ...options.run, starts };
  // Leaving out idle frames in the middle may lose a write to a flip-flop, so the result is checked.
  let cone = yield* timedCone(netlist, run, options);
  for (let unbroken = false; cone; unbroken = true) {
    const { text, cut, test, kept } = circuitOf(netlist, run, cone, net);
    const last = { net: cut.outputs[0], frame: test.frames.length - 1 };
    const first = cone.frames[0].frame;
    if ((yield* followedTo(cut, runOf(cut.inputs.length, [test]), last)).classOf(last.net) === netClass) {
      const others = fixed.size > 0 ? ' The other unknowns are fixed at values that let this one through.' : '';
      const note = `${cause.sentence} This is the part of ${netlist.name || 'the run'} that matters, ${spanText(run, first, frame)}.${keptText(kept)}${others}`;
      const blank = newDocument(
        { name: 'cause.bench', text },
        { title: `Why ${netlist.names[net]} is X`, note, stimulus: stimulusOf(cut, [test]) },
      );
      // A document cannot give a loop or a clock the past that it had in mid-run.
      const isShort = frame - first < LONGEST_WINDOW && (first === 0 || !netlist.lowering);
      const window = isShort
        ? {
            test: {
              init: stateAt(netlist, run, cone),
              frames: framesOf(run, first, frame + 1),
              names: unknownNamesOf(run),
            },
            first,
          }
        : undefined;
      return {
        document: { ...blank, view: { ...blank.view, frame: last.frame, selected: cut.names[last.net] } },
        window,
      };
    }
    cone = unbroken ? undefined : yield* timedCone(netlist, run, options, first);
  }
  throw new InputError(`The X on ${netlist.names[net]} takes too many frames to be cut out as a small circuit.`);
}
