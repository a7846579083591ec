/**
 * The text editor. It is CodeMirror over one file of the document's circuit, and each change is an undoable edit. It is
 * also a view of the frame on show (values.ts), which follows the selection (following.ts).
 */
import { defaultKeymap } from '@codemirror/commands';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Annotation, Compartment, type Extension } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { counted } from '../../base/wording.ts';
import { gateCount } from '../../circuit/netlist.ts';
import { isVerilog } from '../../formats/detect.ts';
import type { SourceFile } from '../../formats/source.ts';
import { filesOf } from '../../formats/verilog/project/paths.ts';
import { Select } from '../kit/controls.tsx';
import { FileButton } from '../kit/FileButton.tsx';
import { IconButton } from '../kit/Icon.tsx';
import { editCircuit } from '../state/document/actions.ts';
import { addLibraries, decodeFiles } from '../state/document/files.ts';
import { withCopies } from '../state/document/project.ts';
import { showLine } from '../state/document/source.ts';
import { notifyError } from '../state/notices.ts';
import { type State, setMode, showDialog, useStore } from '../state/store.ts';
import { diagnosticsOf } from './diagnostics.ts';
import { followPlaces } from './following.ts';
import { highlighting, languageOf, smallestChange } from './text.ts';
import { liveValues } from './values.ts';
import './editor.css';

/** Each keystroke copies the text, which past this length is felt. */
const LONGEST_TEXT = 8 << 20;

const EXAMPLE = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\n\nn = NOT(a)\nq = DFF(n)\ny = AND(q, b)';

const fromStore = Annotation.define<true>();

/** The file that the editor shows. */
function fileOf({ document: { circuit, view } }: State): SourceFile {
  return filesOf(circuit).find(({ name }) => name === view.file) ?? circuit;
}

/** The last request for a line that has been met. */
let served: State['wantedLine'];

function mount(parent: HTMLElement): () => void {
  const { name, text: first } = fileOf(useStore.getState());
  let shownText = first;
  const language = new Compartment();
  let syntax: Extension | undefined;
  const view = new EditorView({
    parent,
    doc: shownText,
    extensions: [
      lineNumbers(),
      lintGutter(),
      EditorView.lineWrapping,
      highlightActiveLine(),
      keymap.of(defaultKeymap),
      language.of([]),
      highlighting,
      placeholder(EXAMPLE),
      EditorView.contentAttributes.of({ 'aria-label': 'Circuit text', tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (!docChanged || transactions.some((transaction) => transaction.annotation(fromStore))) return;
        shownText = state.doc.toString();
        // The store calls back into the editor, which may not be updated from within an update.
        const text = shownText;
        queueMicrotask(() => editCircuit(withCopies(useStore.getState().document.circuit, [{ name, text }]), 'typing'));
      }),
    ],
  });
  const follow = (state: State, before?: State): void => {
    const file = fileOf(state);
    // Another file gets an editor of its own.
    if (file.name !== name) return;
    const hasChanged = state.document.circuit !== before?.document.circuit;
    if (hasChanged && file.text !== shownText) {
      shownText = file.text;
      const changes = smallestChange(view.state.doc.toString(), file.text.replace(/\r\n?/g, '\n'));
      const selection = { anchor: changes.from + changes.insert.length };
      view.dispatch({ changes, selection, annotations: fromStore.of(true) });
    }
    if (hasChanged && languageOf(file) !== syntax) {
      syntax = languageOf(file);
      view.dispatch({ effects: language.reconfigure([syntax, liveValues(name, isVerilog(file))]) });
    }
    if (state.problem !== before?.problem || state.netlist !== before?.netlist)
      view.dispatch(setDiagnostics(view.state, diagnosticsOf(view.state.doc, name, state)));
    const { wantedLine } = useStore.getState();
    if (wantedLine === served) return;
    served = wantedLine;
    if (!wantedLine?.line || wantedLine.line > view.state.doc.lines) return;
    const anchor = view.state.doc.line(wantedLine.line).from;
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'nearest', yMargin: 60 }) });
  };
  follow(useStore.getState());
  // A listener before this one may have changed the store again, so the state that comes with the call may be old.
  const unsubscribe = useStore.subscribe((_, before) => follow(useStore.getState(), before));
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
  const circuit = useStore((state) => state.document.circuit);
  const { name, text } = useStore(fileOf);
  const netlist = useStore((state) => state.netlist);
  const [isOnLine] = useState(() => useStore.getState().wantedLine !== served);
  useEffect(() => followPlaces(isOnLine), [isOnLine]);
  const { top, libraries = [] } = circuit;
  const files = filesOf(circuit);
  const tops = netlist?.tops ?? [];
  return (
    <section className={`dock editor ${isVerilog(circuit) ? 'editor-wide' : ''}`} aria-label="Circuit editor">
      <div className="dock-head">
        {files.length > 1 ? (
          <Select
            label="File"
            value={name}
            choices={files.map((file) => [file.name, file.name] as const)}
            onChange={showLine}
          />
        ) : (
          <b className="clipped mono">{name}</b>
        )}
        {netlist && <span className="soft">{counted(gateCount(netlist), 'gate')}</span>}
        <IconButton icon="close" label="Close the editor" className="end" onClick={() => setMode('editing', false)} />
      </div>
      {text.length <= LONGEST_TEXT ? (
        <TextBox key={name} />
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
        {isVerilog(circuit) && (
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
