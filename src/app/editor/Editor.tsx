/**
 * The text editor. It is CodeMirror over the document's circuit: each change is an undoable edit, and the reader's
 * errors and warnings come back as marks on their lines.
 */
import { defaultKeymap } from '@codemirror/commands';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Annotation, Compartment } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { type ReactNode, useEffect, useRef } from 'react';
import { counted } from '../../base/wording.ts';
import { gateCount } from '../../circuit/netlist.ts';
import { isVerilog } from '../../formats/detect.ts';
import { Select } from '../kit/controls.tsx';
import { FileButton } from '../kit/FileButton.tsx';
import { IconButton } from '../kit/Icon.tsx';
import { selectedOf } from '../state/derived/scene.ts';
import { editCircuit } from '../state/document/actions.ts';
import { addLibraries, decodeFiles } from '../state/document/files.ts';
import { notifyError } from '../state/notices.ts';
import { type State, setMode, showDialog, useStore } from '../state/store.ts';
import { diagnosticsOf, highlighting, languageOf, smallestChange } from './text.ts';
import './editor.css';

/** Each keystroke copies the text, which past this length is felt. */
const LONGEST_TEXT = 8 << 20;

const EXAMPLE = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\n\nn = NOT(a)\nq = DFF(n)\ny = AND(q, b)';

const fromStore = Annotation.define<true>();

function mount(parent: HTMLElement): () => void {
  let shownText = useStore.getState().document.circuit.text;
  const language = new Compartment();
  const view = new EditorView({
    parent,
    doc: shownText,
    extensions: [
      lineNumbers(),
      lintGutter(),
      EditorView.lineWrapping,
      highlightActiveLine(),
      keymap.of(defaultKeymap),
      highlighting,
      language.of([]),
      placeholder(EXAMPLE),
      EditorView.contentAttributes.of({ 'aria-label': 'Circuit text', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (!docChanged || transactions.some((transaction) => transaction.annotation(fromStore))) return;
        shownText = state.doc.toString();
        // The store calls back into the editor, which may not be updated from within an update.
        const text = shownText;
        queueMicrotask(() => editCircuit({ text }, 'typing'));
      }),
    ],
  });
  const showLine = (line: number | undefined): void => {
    if (!line || view.hasFocus || line > view.state.doc.lines) return;
    const anchor = view.state.doc.line(line).from;
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'nearest', yMargin: 60 }) });
  };
  const follow = (state: State, before?: State): void => {
    const { circuit } = state.document;
    if (circuit !== before?.document.circuit && circuit.text !== shownText) {
      shownText = circuit.text;
      const changes = smallestChange(view.state.doc.toString(), circuit.text.replace(/\r\n?/g, '\n'));
      const selection = { anchor: changes.from + changes.insert.length };
      view.dispatch({ changes, selection, annotations: fromStore.of(true) });
    }
    const wanted = circuit === before?.document.circuit ? undefined : languageOf(circuit);
    if (wanted && wanted !== language.get(view.state)) view.dispatch({ effects: language.reconfigure(wanted) });
    if (state.problem !== before?.problem || state.netlist !== before?.netlist) {
      view.dispatch(setDiagnostics(view.state, diagnosticsOf(view.state.doc, state)));
      showLine(state.problem?.line);
    }
    const selected = selectedOf(state);
    if (selected !== undefined && state.document.view.selected !== before?.document.view.selected)
      showLine(state.netlist?.lines[selected]);
  };
  follow(useStore.getState());
  const unsubscribe = useStore.subscribe(follow);
  return () => {
    unsubscribe();
    view.destroy();
  };
}

function TextBox(): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  useEffect(() => mount(parent.current as HTMLElement), []);
  return <div className="editor-text" ref={parent} />;
}

export default function Editor(): ReactNode {
  const { name, text, top, libraries = [] } = useStore((state) => state.document.circuit);
  const netlist = useStore((state) => state.netlist);
  const tops = netlist?.tops ?? [];
  return (
    <section className="dock editor" aria-label="Circuit editor">
      <div className="dock-head">
        <b className="clipped mono">{name}</b>
        {netlist && <span className="soft">{counted(gateCount(netlist), 'gate')}</span>}
        <IconButton icon="close" label="Close the editor" className="end" onClick={() => setMode('editing', false)} />
      </div>
      {text.length <= LONGEST_TEXT ? (
        <TextBox />
      ) : (
        <p className="editor-text panel soft">
          This file is too large to edit here. Change it elsewhere and open it again.
        </p>
      )}
      <div className="row editor-foot">
        {tops.length > 1 && (
          <Select
            label="Top module"
            value={top ?? netlist?.name}
            choices={tops.map((module) => [module, module] as const)}
            onChange={(module) => editCircuit({ top: module })}
          />
        )}
        {libraries.map((library) => (
          <button
            key={library.name}
            type="button"
            className="chip"
            aria-label={`Remove ${library.name}`}
            onClick={() => editCircuit({ libraries: libraries.filter((other) => other !== library) })}
          >
            {library.name} ×
          </button>
        ))}
        {isVerilog({ name, text }) && (
          <button type="button" className="quiet soft" onClick={() => showDialog('project')}>
            Project…
          </button>
        )}
        <FileButton
          className="quiet soft"
          onFiles={(files) => decodeFiles(files).then(addLibraries).catch(notifyError)}
        >
          Add a cell library
        </FileButton>
      </div>
    </section>
  );
}
