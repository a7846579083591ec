// Kochte et al., "Efficient BDD-based Fault Simulation in Presence of Unknown Values", section IV: a BDD on each wire,
// and a cut where one outgrows the limit.
import { counted } from '../../base/wording.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { CLASS_NAMES, isFex, NetClass } from '../../logic/values/classes.ts';
import { Evaluator } from '../../logic/values/evaluator.ts';
import { LocalBdds } from '../../logic/values/local-bdd.ts';
import { shownName } from '../../logic/values/names.ts';
import type { Value } from '../../logic/values/value.ts';
import type { Analysis } from '../analysis.ts';
import { marked } from '../phrases.ts';
import { drawingOf } from '../unknowns/why/bdd-drawing.ts';
import { type Figure, list } from './common/figures.ts';
import { allNamed, gateType, inputsOf, netNamed } from './common/looks.ts';
import { type NetQuestion, obstacleToTrail, Trail } from './common/trail.ts';
import { type Painter, TOO_LARGE, Walk, type Walkthrough } from './common/walk.ts';

const METHOD = { title: 'BDDs on the wires', credit: 'Kochte et al.', sample: 'paper-kochte' };

const MOST_DRAWN = 14;
const MOST_INPUTS_DRAWN = 4;
/** Nothing is freed here, for the steps look back at every BDD. */
const MOST_NODES = 1_000_000;

interface Cut {
  /** Absent where the engine gave up building it. */
  readonly before?: Value;
  readonly name: string;
}

export function* bdds(netlist: Netlist, options: NetQuestion & { nodeLimit: number }): Analysis<never, Walkthrough> {
  const { nodeLimit } = options;
  const walk = new Walk(netlist, METHOD);
  const obstacle = obstacleToTrail(netlist, options);
  if (obstacle) return walk.refuse(obstacle);
  const trail = new Trail(netlist, options);

  let place = trail.end;
  const cuts = new Map<string, Cut>();
  const cutNames = new Map<number, string>();
  const logic = new LocalBdds(nodeLimit);
  const { bdd } = logic;
  logic.onCut = (before, after) => {
    let name = `${shownName(netlist, place.net)}′`;
    for (let copy = 2; [...cutNames.values()].includes(name); copy++) name = `${shownName(netlist, place.net)}′${copy}`;
    cutNames.set(bdd.variableOf(after), name);
    cuts.set(`${place.net} ${place.frame}`, { before, name });
  };
  const evaluator = new Evaluator(netlist, logic.system);
  const state = evaluator.initialState(trail.test);
  const values = trail.ternary.map((known) => known.map((value) => (value < 2 ? value : 0)));
  for (const [frame, entries] of trail.test.frames.entries()) {
    evaluator.load(values[frame], state, entries);
    for (const node of trail.cone[frame]) {
      place = { net: netlist.owner[node], frame };
      if (trail.ternary[frame][node] > 1) values[frame][node] = evaluator.gate(node, values[frame]);
      if (bdd.nodes > MOST_NODES || cutNames.size > 1000) return walk.refuse(TOO_LARGE);
      yield;
    }
    evaluator.capture(values[frame], state);
  }

  const classOf = (net: number, frame: number): NetClass => {
    const value = values[frame][net];
    if (value < 2) return (trail.ternary[frame][net] < 2 ? value : NetClass.Fex0 + value) as NetClass;
    return logic.isReal(value) ? NetClass.Rex : NetClass.Pex;
  };
  const paint: Painter = (net, frame) => ({
    netClass: classOf(net, frame),
    label: values[frame][net] > 1 ? `#${bdd.size(values[frame][net])}` : undefined,
    tag: cuts.has(`${net} ${frame}`) ? 'cut' : undefined,
  });
  const nodes = (edge: Value): string => counted(bdd.size(edge), 'node');
  const figure = (name: string, edge: Value): Figure => {
    const title = `${name}: ${nodes(edge)}`;
    if (bdd.size(edge) > MOST_DRAWN) return list(title, ['too large to draw']);
    const drawing = drawingOf(bdd, edge);
    const names: string[] = [];
    for (const { source } of drawing.nodes)
      names[source] = cutNames.get(source) ?? trail.names[logic.unknownOf(bdd.variable(source))];
    return { kind: 'bdd', title, bdd: drawing, names };
  };

  trail.begin(walk);
  const first = walk.frame ?? 0;
  const source = trail.cone[first].find((net) => trail.isStart({ net, frame: first }) && values[first][net] > 1);
  walk.step(
    `Each unknown wire gets a BDD, which holds its whole function: start at the top, and follow the dashed edge if that unknown is 0 or the solid one if it is 1. #1 on a wire means a BDD of 1 node.${trail.foldWords}`,
    trail.after(0, paint),
    source === undefined ? undefined : figure(shownName(netlist, source), values[first][source]),
  );
  let largest = 0;
  for (const [done, { net, frame }] of trail.visits.entries()) {
    const [name, value, cut] = [shownName(netlist, net), values[frame][net], cuts.get(`${net} ${frame}`)];
    const inputs = [...new Set(inputsOf(netlist, net))].filter((input) => values[frame][input] > 1);
    const gate = `the ${gateType(netlist, net)} that drives ${netNamed(netlist, net)}`;
    const from = allNamed(inputs.map((input) => shownName(netlist, input)));
    const merges = `${gate} ${inputs.length > 1 ? `merges the BDDs of ${from}` : inputs.length > 0 ? `takes the BDD of ${from}` : 'is evaluated'}`;
    const built = cut?.before ?? value;
    if (bdd.size(built) > bdd.size(largest) && bdd.size(built) <= MOST_DRAWN) largest = built;
    let sentence = `${merges}, and gives one of ${nodes(value)}${inputs.length > 1 ? `, which is within the limit of ${nodeLimit}` : ''}.`;
    if (netlist.op[net] === Op.State)
      sentence = `The clock ticks. Flip-flop ${netNamed(netlist, net)} takes over the BDD that it captured.`;
    else if (cut)
      sentence = `${merges}. ${netlist.cellOf[net] < 0 ? 'The result' : 'A BDD in it'} has ${cut.before ? nodes(cut.before) : 'too many nodes'}, past the limit of ${nodeLimit}, so it is cut: a new variable, ${marked(cut.name)}, takes its place, and forgets what it was made of.`;
    else if (value < 2)
      sentence = `${merges}. No node is left, only the constant ${value}${isFex(classOf(net, frame)) ? ': this X is false' : ''}.`;
    trail.turnTo(walk, frame);
    walk.step(
      sentence,
      trail.after(done + 1, paint),
      ...inputs.slice(0, MOST_INPUTS_DRAWN).map((input) => figure(shownName(netlist, input), values[frame][input])),
      cut?.before ? figure(`${name}, before`, cut.before) : undefined,
      figure(cut ? `${name}, cut` : `${name}, the result`, value),
    );
  }

  const { net, frame } = trail.end;
  const all = trail.after(Infinity, paint);
  trail.turnTo(walk, frame);
  if (largest > 1) {
    const drawn = drawingOf(bdd, largest).nodes.length + 2;
    walk.step(
      `The limit counts ${nodes(largest)} here: no end boxes, and no pale node, which is only another's inverse. The paper's count takes in all that is drawn, ${drawn}. That is why its Figure 2 cuts at a limit of 5 where xlens cuts at 2.`,
      all,
      figure('The largest BDD so far', largest),
    );
  }
  const netClass = classOf(net, frame);
  const outcome =
    netClass === NetClass.Pex
      ? 'stays unresolved: its BDD reads a variable from a cut, which may hide a cancellation. Raise the BDD limit, and the cuts move'
      : netClass === NetClass.Rex
        ? 'is a real X: its BDD is no constant, and reads only true unknowns'
        : `is ${netClass & 1}${isFex(netClass) ? ', a false X' : ''}: its BDD is that constant`;
  walk.step(`So ${trail.endWords} ${outcome}.`, all, figure(shownName(netlist, net), values[frame][net]));
  return walk.end(CLASS_NAMES[netClass]);
}
