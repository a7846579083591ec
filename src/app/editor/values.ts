// The frame on show, in the text: names tinted by their classes, values on hover, and the branches that are taken.
import { syntaxTree } from '@codemirror/language';
import { type EditorState, type Extension, type Range, StateEffect, type Text } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  hoverTooltip,
  ViewPlugin,
  type ViewUpdate,
} from '@codemirror/view';
import type { Netlist } from '../../circuit/netlist.ts';
import { NO_NET } from '../../circuit/structure.ts';
import type { TakenArm } from '../../circuit/twin.ts';
import { describeValue, kindOf, kindsOf, valueText } from '../../schematic/figure/bus-value.ts';
import type { NetPaint } from '../../schematic/figure/paint.ts';
import { ladderOf } from '../state/derived/ladder.ts';
import { memoLast } from '../state/derived/memo.ts';
import { CLASS_WORDS, plainPainterOf } from '../state/derived/painter.ts';
import { frameOf, selectedOf } from '../state/derived/scene.ts';
import { selectNet } from '../state/document/actions.ts';
import { type State, useStore } from '../state/store.ts';
import { instancesOf, type Named, namedIn, prefixesOf, stretchesOf } from './names.ts';

const VERILOG_NAME = /(?<![\w$.'`])(?:([a-z_][\w$]*)|\\(\S+))(?:\s*\[(\d+)\])?/gi;
const PLAIN_NAME = /([^\s(),=#]+)/g;

const stretchesIn = memoLast((doc: Text) => stretchesOf(doc.toString()));

/** By module, the prefix of the instance that was last selected or opened. Its values are the ones on show. */
const chosen = new Map<string, string>();

/** Shows the values of a scope's module, and of the modules around it, as they are in that instance. */
export function chooseInstance(netlist: Netlist, inner: number): void {
  for (let scope = inner; scope > 0; scope = netlist.scopes[scope].parent)
    chosen.set(netlist.scopes[scope].type, prefixesOf(netlist)[scope]);
}

function instanceOf(netlist: Netlist, module: string): number | undefined {
  const scopes = instancesOf(netlist).get(module);
  return scopes?.find((scope) => prefixesOf(netlist)[scope] === chosen.get(module)) ?? scopes?.[0];
}

/** The arms that a simulator takes in this frame, while they belong to the text as it is. */
function takenOf(state: State): readonly TakenArm[] | undefined {
  if (state.veil?.hides === 'values' || state.problem || state.reading) return undefined;
  return ladderOf(state)?.runs.verilog?.frames[frameOf(state)]?.taken;
}

type Mention = Named & { readonly from: number; readonly to: number };

function paintsOf({ nets }: Named): NetPaint[] {
  const state = useStore.getState();
  return nets.map((net) => (net === NO_NET ? {} : plainPainterOf(state)(net, frameOf(state))));
}

/** Such as "count: 1X0X, with 2 real X's". */
function describe(named: Named): string {
  const paints = paintsOf(named);
  const classes = paints.map(({ netClass }) => netClass);
  const [{ netClass, hidden }] = paints;
  if (paints.length === 1)
    return `${named.name}: ${hidden ? `a simulator ${hidden}` : netClass === undefined ? 'not shown' : CLASS_WORDS[netClass]}`;
  const hiding = paints.filter((paint) => paint.hidden).length;
  const value = classes.includes(undefined) ? valueText(classes, 'binary') || 'not shown' : describeValue(classes);
  return `${named.name}: ${value}${hiding > 0 ? `. A simulator hides an X on ${hiding} of its bits` : ''}`;
}

/** Of a bus, the bit that there is most to say about. */
function gravestOf(named: Named): number {
  const paints = paintsOf(named);
  const [kind] = kindsOf(paints.map(({ netClass }) => netClass));
  const hidden = paints.findLastIndex((paint) => paint.hidden);
  const isGravest = ({ netClass }: NetPaint, at: number): boolean =>
    named.nets[at] !== NO_NET && kindOf(netClass) === kind;
  return named.nets[hidden >= 0 ? hidden : paints.findLastIndex(isGravest)];
}

const lineNote = (className: string, note: string): Decoration =>
  Decoration.line({ class: className, attributes: { 'data-note': note } });

/** An `if` and its `else` may share a line, so only the arm's own part of it is marked. */
function armIn(text: string, isLast: boolean): [number, number] {
  const code = text.replace(/\s*\/\/.*/, '');
  const words = [...code.matchAll(/\b(else|default)\b/g)].map(({ index }) => index);
  const start = code.search(/\S/);
  if (isLast) return [words.at(-1) ?? start, code.length];
  return [start, words.find((at) => /\bif\b|:/.test(code.slice(0, at))) ?? code.length];
}

const refresh = StateEffect.define();

/** For the file called `file`. In Verilog a name belongs to the module that it stands in, and elsewhere to the circuit. */
export function liveValues(file: string, isVerilog: boolean): Extension {
  function mentionsIn(state: EditorState, from: number, to: number): Mention[] {
    const { netlist } = useStore.getState();
    if (!netlist) return [];
    const stretches = isVerilog ? stretchesIn(state.doc) : [{ module: netlist.name, from, to }];
    return stretches.flatMap((stretch) => {
      const [start, end] = [Math.max(from, stretch.from), Math.min(to, stretch.to)];
      const scope = start < end ? instanceOf(netlist, stretch.module) : undefined;
      if (scope === undefined) return [];
      return [...state.sliceDoc(start, end).matchAll(isVerilog ? VERILOG_NAME : PLAIN_NAME)].flatMap((match) => {
        const [found, name = match[2], , index] = match;
        const named = namedIn(netlist, scope, name, index === undefined ? undefined : Number(index));
        const at = start + match.index;
        if (!named || /comment|string/i.test(syntaxTree(state).resolveInner(at, 1).name)) return [];
        return { ...named, from: at, to: at + (named.name.endsWith(']') ? found.length : found.search(/\s*\[|$/)) };
      });
    });
  }

  function mentionAt(state: EditorState, at: number): Mention | undefined {
    const line = state.doc.lineAt(at);
    return mentionsIn(state, line.from, line.to).find(({ from, to }) => from <= at && at <= to);
  }

  function branchMarks({ doc }: EditorState, netlist: Netlist, taken: readonly TakenArm[]): Range<Decoration>[] {
    const marks = new Map<string, Range<Decoration>>();
    for (const { scope, file: where, line = 0, isLast, onX = 0 } of taken) {
      const module = scope === 0 ? netlist.name : netlist.scopes[scope]?.type;
      if (where !== file || Math.max(line, onX) > doc.lines || instanceOf(netlist, module) !== scope) continue;
      const note = line ? 'taken on an X' : 'skipped on an X';
      if (onX)
        marks.set(
          `${onX}`,
          lineNote('cm-on-x', line && line !== onX ? `X: goes to line ${line}` : note).range(doc.line(onX).from),
        );
      if (!line) continue;
      const { from, text } = doc.line(line);
      const [start, end] = armIn(text, isLast);
      const mark = Decoration.mark({ class: onX ? 'cm-taken cm-taken-on-x' : 'cm-taken' });
      if (start >= 0 && start < end && (onX || !marks.has(`${line} ${start}`)))
        marks.set(`${line} ${start}`, mark.range(from + start, from + end));
    }
    return [...marks.values()];
  }

  function decorationsOf({ state, visibleRanges }: EditorView): DecorationSet {
    const store = useStore.getState();
    const { netlist } = store;
    if (!netlist) return Decoration.none;
    const selected = selectedOf(store) ?? Number.NaN;
    const names = visibleRanges
      .flatMap(({ from, to }) => mentionsIn(state, from, to))
      .map((mention) => {
        const paints = paintsOf(mention);
        const [kind] = kindsOf(paints.map(({ netClass }) => netClass));
        const tint = paints.some(({ hidden }) => hidden) ? 'hidden' : kind;
        const look = `cm-name${mention.nets.includes(selected) ? ' cm-selected-name' : ''}`;
        const attributes = { 'data-name': mention.name, 'data-tint': tint };
        return Decoration.mark({ class: look, attributes }).range(mention.from, mention.to);
      });
    const heads = new Map((isVerilog ? stretchesIn(state.doc) : []).map(({ head, module }) => [head, module]));
    const instances = [...heads].flatMap(([head, module]) => {
      const count = instancesOf(netlist).get(module)?.length ?? 0;
      const path = prefixesOf(netlist)[instanceOf(netlist, module) ?? 0].slice(0, -1);
      return count > 1
        ? lineNote('cm-instance', `values of ${path}, one of ${count}`).range(state.doc.lineAt(head).from)
        : [];
    });
    return Decoration.set([...branchMarks(state, netlist, takenOf(store) ?? []), ...names, ...instances], true);
  }

  const painting = ViewPlugin.define(
    (view) => {
      let request = 0;
      const shownBy = (state: State): unknown[] => [
        plainPainterOf(state),
        takenOf(state),
        state.document.view,
        state.netlist,
      ];
      let shown = shownBy(useStore.getState());
      const unsubscribe = useStore.subscribe((state) => {
        const now = shownBy(state);
        if (now.every((part, at) => part === shown[at])) return;
        shown = now;
        cancelAnimationFrame(request);
        request = requestAnimationFrame(() => view.dispatch({ effects: refresh.of(null) }));
      });
      return {
        decorations: decorationsOf(view),
        update({ docChanged, viewportChanged, transactions }: ViewUpdate) {
          if (docChanged || viewportChanged || transactions.some(({ effects }) => effects.length > 0))
            this.decorations = decorationsOf(view);
        },
        destroy() {
          unsubscribe();
          cancelAnimationFrame(request);
        },
      };
    },
    { decorations: (plugin) => plugin.decorations },
  );

  return [
    painting,
    hoverTooltip(
      ({ state }, at) => {
        const mention = mentionAt(state, at);
        if (!mention) return null;
        const dom = Object.assign(document.createElement('div'), {
          className: 'cm-value',
          textContent: describe(mention),
        });
        return { pos: mention.from, end: mention.to, above: true, create: () => ({ dom }) };
      },
      { hideOn: ({ effects, docChanged }) => docChanged || effects.some((effect) => effect.is(refresh)) },
    ),
    EditorView.domEventHandlers({
      click({ target }, { state }) {
        const isOnName = target instanceof Element && target.closest('.cm-name') && state.selection.main.empty;
        const mention = isOnName ? mentionAt(state, state.selection.main.head) : undefined;
        if (mention) selectNet(gravestOf(mention));
      },
    }),
  ];
}
