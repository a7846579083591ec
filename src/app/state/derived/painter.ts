import { levels } from '../../../circuit/graph.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { CLASS_NAMES, hiddenText, isFex, isHidden, NetClass } from '../../../logic/values/classes.ts';
import type { Painter } from '../../../schematic/figure/paint.ts';
import { type State, useStore } from '../store.ts';
import type { FrameValues, Ladder, Overlay, PageEngine, RunName, Scene, Veil } from '../types.ts';
import { ladderOf, valuesOf } from './ladder.ts';
import { memoLast } from './memo.ts';
import { frameOf } from './scene.ts';
import { namedSources, symbolLabel } from './symbols.ts';

export const CLASS_WORDS = ['0', '1', 'unresolved X', 'real X', 'false X, truly 0', 'false X, truly 1'] as const;

/** The value that a class stands for, if it stands for one. */
export const valueOfClass = (netClass: number): number | undefined =>
  netClass < NetClass.Pex || isFex(netClass) ? netClass & 1 : undefined;

export const classNameOf = (netClass: NetClass | undefined): string | undefined =>
  netClass === undefined ? undefined : CLASS_NAMES[netClass];

const classIn = (values: FrameValues | undefined, net: number): NetClass | undefined =>
  values?.classes[net] as NetClass | undefined;

function isMarked(original: Netlist, marked: Netlist, net: number): boolean {
  return marked.op[net] === Op.Unknown && original.op[net] !== Op.Unknown;
}

const nameAt = (scene: Scene, net: number, frame: number): string | undefined =>
  namedSources(scene)[frame - scene.offset]?.get(net);

function paintEngine(ladder: Ladder, engine: PageEngine, compare: PageEngine | undefined, pinned: boolean): Painter {
  const { scene, runs } = ladder;
  return (net, frame) => {
    const values = valuesOf(ladder, engine, frame);
    const netClass = classIn(values, net);
    const [shown = NetClass.Pex, truth = NetClass.Pex] = [runs.verilog, runs.exact].map((run) =>
      classIn(run?.frames[frame], net),
    );
    const hidden = isHidden(shown, truth)
      ? ({ mark: 'hidden-x', hidden: hiddenText(shown, truth) } as const)
      : undefined;
    if (netClass === undefined || netClass < NetClass.Pex) return { netClass, ...hidden };
    const unknown = !isFex(netClass);
    let label = unknown && values?.symbols ? symbolLabel(values.symbols[net], scene) : nameAt(scene, net, frame);
    const tried =
      pinned && unknown ? valueOfClass(classIn(runs.whatIf?.frames[frame], net) ?? NetClass.Pex) : undefined;
    if (tried !== undefined) label = `X=${tried}`;
    const other = compare && classIn(runs[compare]?.frames[frame], net);
    // Engines differ where one knows the value and the other does not; that one has proved an X real is beside the point.
    return {
      netClass,
      label,
      tried,
      mark: other !== undefined && isFex(other) === unknown ? 'differs' : undefined,
      ...hidden,
    };
  };
}

/** What shows through is what a simulator prints: `plain` is the three-valued engine, or for RTL the `verilog` one. */
function veiled(
  ladder: Ladder,
  painter: Painter,
  plain: PageEngine,
  { hides, level, showsWhatIf }: Veil,
  from: number,
): Painter {
  const depth = levels(ladder.scene.netlist);
  return (net, frame) => {
    const deeper = depth[net] > level;
    if (frame < from || (hides === 'classes' && !deeper)) return painter(net, frame);
    if (hides === 'values' && deeper) return {};
    const netClass = classIn(valuesOf(ladder, plain, frame), net);
    if (netClass === undefined || netClass < NetClass.Pex) return { netClass };
    const tried = showsWhatIf
      ? valueOfClass(classIn(ladder.runs.whatIf?.frames[frame], net) ?? NetClass.Pex)
      : undefined;
    return {
      netClass: NetClass.Pex,
      tried,
      label: tried === undefined ? (nameAt(ladder.scene, net, frame) ?? 'X') : `X=${tried}`,
    };
  };
}

const enginePainter = memoLast(
  (
    ladder: Ladder | undefined,
    engine: PageEngine,
    compare?: PageEngine,
    pinned?: boolean,
    veil?: Veil,
    from: number = 0,
  ): Painter => {
    if (!ladder) return () => ({});
    const painter = paintEngine(ladder, engine, compare, Boolean(pinned));
    return veil ? veiled(ladder, painter, engine === 'verilog' ? engine : 'ternary', veil, from) : painter;
  },
);

const layered = memoLast(
  (base: Painter, overlays: readonly Overlay[], guest?: Overlay, original?: Netlist, marked?: Netlist): Painter => {
    const layers = [...overlays, guest].flatMap((overlay) => overlay?.paint ?? []);
    return (net, frame) => {
      let paint = base(net, frame);
      if (original && marked && isMarked(original, marked, net)) paint = { ...paint, tag: 'X source' };
      for (const layer of layers) paint = layer(net, frame, paint);
      return paint;
    };
  },
);

let painted: { ladder: Ladder; settings: State['document']['settings'] } | undefined;

/** The ladder, or the last one if that paints the same. The other engines' news then redraws nothing. */
function paintedLadderOf(state: State): Ladder | undefined {
  const ladder = ladderOf(state);
  const { settings } = state.document;
  if (!ladder) return undefined;
  const { engine, compare = engine } = settings;
  const last = painted?.settings === settings && painted.ladder.scene === ladder.scene ? painted.ladder : undefined;
  // The three-valued run only fills the gaps of the chosen one, unless a veil shows it.
  const { first, count } = ladder.scene;
  const isWhole = ladder.runs[engine]?.frames[first + count - 1] !== undefined && !state.veil;
  const names: RunName[] = [engine, compare, 'whatIf', isWhole ? engine : 'ternary'];
  if (ladder.runs.verilog) names.push('verilog', 'exact');
  if (last && names.every((name) => last.runs[name]?.frames === ladder.runs[name]?.frames)) return last;
  painted = { ladder, settings };
  return ladder;
}

/** The look of each net under the chosen engine, with no overlay. */
export function plainPainterOf(state: State): Painter {
  const { settings, view } = state.document;
  const from = state.veil?.sparesPast ? frameOf(state) : 0;
  return enginePainter(
    paintedLadderOf(state),
    settings.engine,
    settings.compare,
    view.pins.length > 0,
    state.veil,
    from,
  );
}

export function painterOf(state: State): Painter {
  const { overlays, guest, netlist } = state;
  return layered(plainPainterOf(state), overlays, guest?.overlay, netlist, ladderOf(state)?.scene.netlist);
}

export const usePainter = (): Painter => useStore(painterOf);
