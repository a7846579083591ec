import { listedNames } from '../../circuit/buses.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Unknown, unknownOfEntry } from '../../circuit/test.ts';
import { NetClass } from '../../logic/values/classes.ts';
import type { Analysis } from '../analysis.ts';
import { type Answered, mistakesOf } from './grade.ts';
import { ExerciseSetting } from './setting.ts';
import { type InputsQuestion, solve } from './solve.ts';

/** An experiment: set `source` to 0 and then to 1, while the `others` stay as they are. */
export interface WhatIf {
  readonly source: Unknown;
  readonly name: string;
  readonly others: readonly (readonly [unknown: Unknown, value: 0 | 1])[];
  /** The frame of the timeline at which the test starts. */
  readonly offset: number;
}

export interface Hint {
  readonly text: string;
  /** The nets to light. */
  readonly nets: readonly string[];
  readonly whatIf?: WhatIf;
}

/** Marks a name as one, since nets have names such as `both` and `a`. */
const code = (name: string): string => `\`${name}\``;

/** A hint and then a stronger one. Both have the same form for a real X and for a false one, so neither tells which. */
export function* hints(netlist: Netlist, options: Answered): Analysis<never, Hint[]> {
  const { question, given } = options;
  const setting = new ExerciseSetting(netlist, options);
  if (question.kind === 'inputs')
    return yield* inputHints(setting, new ExerciseSetting(netlist, options, given.stimulus), question);
  const wanted = yield* solve(netlist, options);
  // There is nothing to follow or to try on an input, so any other mistake makes a better hint.
  const mistakes = question.kind === 'mark' ? mistakesOf(wanted, given).flat() : [question.net];
  const isInput = (each: string): boolean => netlist.inputs.includes(findNet(netlist, each));
  const name = mistakes.find((each) => !isInput(each)) ?? mistakes.at(0) ?? wanted.nets?.at(0);
  if (name === undefined)
    return [{ text: 'Follow each X back to its source. Do two paths from one source meet?', nets: [] }];
  const net = findNet(netlist, name);
  // Of the frame that was chosen and the right one, the earlier shows the mistake.
  const frames = question.kind === 'frame' ? [given.option, wanted.option].map(Number).filter((at) => at >= 1) : [];
  const frame = question.kind === 'frame' ? Math.min(...frames, setting.test.frames.length) - 1 : setting.frame;
  const reaching = yield* reachingSources(setting, net, frame);
  if (reaching.length === 0)
    return [
      { text: 'One known input can decide a gate, whatever its other inputs are.', nets: [] },
      { text: `Work out ${code(name)} from the known values alone.`, nets: [name] },
    ];
  const { sources, assignments } = yield* setting.why(net, 'exact', frame);
  const { unknowns } = bindTest(netlist, setting.test);
  const origins = listedNames([...new Set(reaching.map((at) => netlist.names[unknowns[at].node]))], 4);
  const subject = question.kind === 'mark' ? 'One net that you have wrong so far' : code(name);
  const first = {
    text: `${subject} gets its X from ${origins}. Follow each path from there, and note where it is inverted and where paths meet again.`,
    nets: reaching.map((at) => netlist.names[unknowns[at].node]),
  };
  if (question.kind === 'mark' && isInput(name))
    return [{ text: 'Do not forget the inputs. Can an X that comes from outside have a fixed value?', nets: [name] }];
  const [source] = sources;
  if (!source) return [first];
  const assigned = new Map(sources.map(({ unknown }, i) => [unknown, assignments?.[0].values[i] ?? 0]));
  const others = reaching
    .filter((at) => at !== source.unknown)
    .map((at) => [unknowns[at], assigned.get(at) ?? 0] as const);
  const second = {
    text: `Look at ${source.description}. Try it at 0 and then at 1${others.length > 0 ? ', with the other unknowns held still' : ''}: does ${code(name)} change?`,
    nets: [name, netlist.names[source.net]],
    whatIf: { source: unknowns[source.unknown], name: source.name, others, offset: setting.place.offset },
  };
  return [first, second];
}

/** Visits the net's cone through the frames, from the net backwards, as far as `enters` lets it. */
function walkBack(
  { fanin, faninStart, flipFlops, size }: Netlist,
  net: number,
  last: number,
  enters: (node: number, frame: number) => boolean,
): void {
  const nextOf = new Map(Array.from(flipFlops.state, (node, i) => [node, flipFlops.next[i]]));
  const points = new Set([last * size + net]);
  for (const point of points) {
    const [frame, node] = [Math.floor(point / size), point % size];
    if (!enters(node, frame)) continue;
    for (let edge = faninStart[node]; edge < faninStart[node + 1]; edge++) points.add(frame * size + fanin[edge]);
    if (frame > 0 && nextOf.has(node)) points.add((frame - 1) * size + (nextOf.get(node) as number));
  }
}

/** The unknowns from which a path of three-valued X's leads to the net. */
function* reachingSources(setting: ExerciseSetting, net: number, last: number): Analysis<never, number[]> {
  const { netlist, test } = setting;
  const classes = yield* setting.classes('ternary');
  const { init, frames } = bindTest(netlist, test);
  const columns = new Map(
    [...netlist.inputs, ...netlist.xSources.map(({ node }) => node)].map((node, column) => [node, column]),
  );
  const bits = new Map(Array.from(netlist.flipFlops.state, (node, bit) => [node, bit]));
  const found = new Set<number>();
  walkBack(netlist, net, last, (node, frame) => {
    if (classes[frame][node] < NetClass.Pex) return false;
    const [column, bit] = [columns.get(node), frame === 0 ? bits.get(node) : undefined];
    const entry = column !== undefined ? frames[frame][column] : bit !== undefined ? init[bit] : 0;
    if (entry > 1) found.add(unknownOfEntry(entry));
    return true;
  });
  return [...found].sort((a, b) => a - b);
}

function* inputHints(
  start: ExerciseSetting,
  tried: ExerciseSetting,
  question: InputsQuestion,
): Analysis<never, Hint[]> {
  const { netlist, posed } = start;
  const cone = new Set<number>();
  walkBack(netlist, findNet(netlist, question.net), start.frame, (node) => Boolean(cone.add(node)));
  const isFree = (input: number): boolean => cone.has(input) && !question.keep.includes(netlist.names[input]);
  const free = Array.from(netlist.inputs.filter(isFree), (input) => netlist.names[input]);
  const first = {
    text: `Of the inputs that you may change, ${listedNames(free) || 'none'} can reach ${code(question.net)}. Look for a gate on the way that one known input would decide.`,
    nets: free,
  };
  const solved = new ExerciseSetting(netlist, posed, (yield* solve(netlist, posed)).stimulus);
  for (const [frame, vector] of solved.test.frames.entries()) {
    const input = netlist.inputs.find(
      (node, column) => isFree(node) && vector[column] !== tried.test.frames[frame]?.[column],
    );
    if (input === undefined) continue;
    const when = solved.test.frames.length > 1 ? ` in frame ${frame + 1}` : '';
    return [
      first,
      { text: `Try another value on ${code(netlist.names[input])}${when}.`, nets: [netlist.names[input]] },
    ];
  }
  return [first];
}
