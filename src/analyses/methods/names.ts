// Carter et al., "Restricted Symbolic Evaluation Is Fast and Useful": the rule that fires at each gate. The engine
// reports a symbol for every node, so it needs no observer.
import type { Netlist } from '../../circuit/netlist.ts';
import { CLASS_NAMES, isFex, NetClass } from '../../logic/values/classes.ts';
import { symbolName } from '../../logic/values/names.ts';
import type { Analysis } from '../analysis.ts';
import type { FrameResult } from '../unknowns/engines/frames.ts';
import { SIMULATORS } from '../unknowns/engines/simulators.ts';
import { allNamed, withMark } from './common/looks.ts';
import { firingAt, type NamingEngine, symbolWords } from './common/rules.ts';
import { type NetQuestion, obstacleToTrail, Trail } from './common/trail.ts';
import { type Method, type Painter, Walk, type Walkthrough } from './common/walk.ts';

const CARTER = { credit: 'Carter et al.', sample: 'paper-carter' };

const METHODS: Readonly<Record<NamingEngine, Method>> = {
  ternary: { title: 'Three-valued simulation', sample: 'multiplexer' },
  simple: { title: 'Named unknowns, by the simple rules', ...CARTER },
  refined: { title: 'Named unknowns, by the refined rules', ...CARTER },
  rss: { title: 'Restricted symbolic simulation', credit: 'Kochte et al.', sample: 'mixed-select' },
};

export function* names(
  netlist: Netlist,
  options: NetQuestion & { engine: NamingEngine },
): Analysis<never, Walkthrough> {
  const { engine } = options;
  const walk = new Walk(netlist, METHODS[engine]);
  const obstacle = obstacleToTrail(netlist, options);
  if (obstacle) return walk.refuse(obstacle);
  const trail = new Trail(netlist, options);
  const frames: FrameResult[] = [];
  for (const result of SIMULATORS[engine](netlist, { nodeLimit: 0, symbols: true })(trail.test)) {
    if (result) frames.push(result);
    yield;
  }
  const symbolsIn = (frame: number): ArrayLike<number> => frames[frame].symbols ?? frames[frame].classes;
  const paint: Painter = (net, frame) => {
    const netClass = frames[frame].classes[net] as NetClass;
    return { netClass, label: isFex(netClass) ? undefined : symbolName(symbolsIn(frame)[net], trail.names) };
  };

  trail.begin(walk);
  const opening =
    engine === 'ternary'
      ? 'Every wire holds 0, 1 or X, which means "unknown". Nothing tells one X from another.'
      : `Each unknown gets a name${trail.names.length > 0 ? `: here ${allNamed(trail.names)}` : ''}. A wire holds 0, 1, a name, the inverse of a name (¬), or a plain X, of which nothing is known.`;
  walk.step(`${opening} Each gate in turn looks its inputs up in a table.${trail.foldWords}`, trail.after(0, paint));
  const lost = new Set<string>();
  for (const [done, { net, frame }] of trail.visits.entries()) {
    const { sentence, figure, loses } = firingAt(engine, netlist, net, symbolsIn(frame), trail.names);
    if (loses) lost.add(`${net} ${frame}`);
    const shown = trail.after(done + 1, paint);
    trail.turnTo(walk, frame);
    walk.step(
      sentence,
      (one, at) => (loses && one === net ? { ...shown(one, at), tag: 'name lost' } : shown(one, at)),
      figure,
    );
  }

  const { net, frame } = trail.end;
  const netClass = frames[frame].classes[net];
  const symbol = symbolWords(symbolsIn(frame)[net], trail.names);
  const outcome =
    netClass < NetClass.Pex
      ? `is ${symbol}`
      : isFex(netClass)
        ? `is ${symbol}, where three values alone give X: a false X`
        : netClass === NetClass.Rex
          ? `is exactly ${symbol}, which can be 0 or 1: a real X`
          : `stays ${symbol}. These rules cannot tell whether it is a real X or a false one`;
  const isLost = (one: number, at: number): boolean => lost.has(`${one} ${at}`);
  const losses = netlist.nets.some((one) => isLost(one, frame)) ? ' Names were lost at the lit gates.' : '';
  trail.turnTo(walk, frame);
  walk.step(`So ${trail.endWords} ${outcome}.${losses}`, withMark(trail.after(Infinity, paint), 'focus', isLost));
  return walk.end(CLASS_NAMES[netClass]);
}
