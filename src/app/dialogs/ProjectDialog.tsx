import { type FormEvent, type ReactNode, useMemo, useState } from 'react';
import { describeProblem, problemOf } from '../../base/errors.ts';
import type { CircuitSource, SourceFile } from '../../formats/source.ts';
import { assembleProject, modulesIn } from '../../formats/verilog/project/assemble.ts';
import { filesOf } from '../../formats/verilog/project/paths.ts';
import { parseDefines, parseParameters } from '../../formats/verilog/project/settings.ts';
import { Checkbox, Select, TextField } from '../kit/controls.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { FileButton } from '../kit/FileButton.tsx';
import { Shortened } from '../kit/Shortened.tsx';
import { decodeFiles } from '../state/document/files.ts';
import { changeProject, oldCopyOf, withCopies } from '../state/document/project.ts';
import { showDialog, useStore } from '../state/store.ts';
import './dialogs.css';

const linesOf = (texts: CircuitSource['defines'] = {}): string =>
  Object.entries(texts)
    .map(([name, text]) => `${name}=${text}`)
    .join('\n');

const entriesOf = (text: string): string[] => text.split('\n').filter((line) => line.trim() !== '');

const unlessEmpty = <T extends object>(value?: T): T | undefined =>
  value && Object.keys(value).length > 0 ? value : undefined;

/** `source` without some of its files. If its first file goes, the next takes its place. */
function without(source: CircuitSource, left: ReadonlySet<string>): CircuitSource {
  const kept = (files: readonly SourceFile[] = []): SourceFile[] => files.filter(({ name }) => !left.has(name));
  const [{ name, text } = source, ...sources] = kept([source, ...(source.sources ?? [])]);
  const [libraries, attachments] = [source.libraries, source.attachments].map((files) => unlessEmpty(kept(files)));
  return { ...source, name, text, sources: unlessEmpty(sources), libraries, attachments };
}

/** `source` with more files, each of which replaces its old copy. */
function withFiles(source: CircuitSource, added: readonly SourceFile[]): CircuitSource {
  const renewed = withCopies(source, added);
  const fresh = added.filter((file) => !oldCopyOf(source, file));
  const { source: all = renewed, rest } = assembleProject([
    ...filesOf(renewed).map(({ name, text }) => ({ name, text })),
    ...fresh,
  ]);
  const joined = (files: readonly SourceFile[] = [], offered: readonly SourceFile[] = []): SourceFile[] => [
    ...files,
    ...fresh.filter(({ name }) => offered.some((file) => file.name === name)),
  ];
  return {
    ...renewed,
    sources: joined(renewed.sources, [all, ...(all.sources ?? [])]),
    libraries: joined(renewed.libraries, all.libraries),
    attachments: joined(renewed.attachments, [...(all.attachments ?? []), ...rest]),
  };
}

export default function ProjectDialog(): ReactNode {
  const problem = useStore((state) => state.problem);
  const netlist = useStore((state) => state.netlist);
  const [source, setSource] = useState(() => useStore.getState().document.circuit);
  const [defines, setDefines] = useState(linesOf(source.defines));
  const [parameters, setParameters] = useState(linesOf(source.parameters));
  const [left, setLeft] = useState<ReadonlySet<string>>(new Set());
  const [complaint, setComplaint] = useState(problem);
  const [isBusy, setBusy] = useState(false);
  const { text, sources } = source;
  const modules = useMemo(
    () => [...new Set([{ name: '', text }, ...(sources ?? [])].flatMap(modulesIn))].sort(),
    [text, sources],
  );
  const complain = (error: unknown): void => setComplaint(problemOf(error));
  const change = async (): Promise<void> => {
    const texts = {
      defines: unlessEmpty(parseDefines(entriesOf(defines))),
      parameters: unlessEmpty(parseParameters(entriesOf(parameters))),
    };
    await changeProject({ ...without(source, left), ...texts });
    showDialog();
  };
  const apply = (event: FormEvent): void => {
    event.preventDefault();
    setBusy(true);
    change()
      .catch(complain)
      .finally(() => setBusy(false));
  };
  const shown = complaint ?? problem;
  const automatic = netlist && !source.top ? `Choose for me (${netlist.name})` : 'Choose for me';
  return (
    <Dialog title="Project">
      <form className="stack project" onSubmit={apply}>
        {shown && (
          <p className="bad" role="alert">
            <Shortened text={describeProblem(shown)} />
          </p>
        )}
        <Select
          label="Top module"
          value={source.top}
          choices={[[undefined, automatic], ...modules.map((name) => [name, name] as const)]}
          onChange={(top) => setSource({ ...source, top })}
        />
        <div className="project-settings">
          <TextField
            label="Defines, one a line"
            rows={3}
            placeholder={'FUNCTIONAL\nUNIT_DELAY='}
            value={defines}
            onChange={setDefines}
          />
          <TextField
            label="Parameters of the top"
            rows={3}
            placeholder="WIDTH=8"
            value={parameters}
            onChange={setParameters}
          />
        </div>
        <fieldset className="project-files">
          <legend>Files</legend>
          {filesOf(source).map(({ name }) => (
            <Checkbox
              key={name}
              label={name}
              value={!left.has(name)}
              onChange={(isKept) =>
                setLeft(new Set(isKept ? [...left].filter((one) => one !== name) : [...left, name]))
              }
            />
          ))}
        </fieldset>
        <div className="row">
          <FileButton
            onFiles={(files) => decodeFiles(files).then((added) => setSource(withFiles(source, added)), complain)}
          >
            Add files
          </FileButton>
          <button type="submit" className="primary end" disabled={isBusy}>
            {isBusy ? 'Reading…' : 'Apply'}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
