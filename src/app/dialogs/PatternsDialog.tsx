import { type ReactNode, useMemo, useState } from 'react';
import { describeProblem, problemOf } from '../../base/errors.ts';
import { allCombinations, combinationCount } from '../../circuit/combinations.ts';
import { randomTests } from '../../circuit/random-tests.ts';
import { hasState } from '../../document/stimulus.ts';
import { writePatternFile } from '../../formats/patterns/patterns.ts';
import { NumberField } from '../kit/controls.tsx';
import { Dialog } from '../kit/Dialog.tsx';
import { download } from '../kit/download.ts';
import { FileButton } from '../kit/FileButton.tsx';
import { useNetlist, useTests } from '../state/derived/scene.ts';
import { loadTests } from '../state/document/actions.ts';
import { decodeFiles } from '../state/document/files.ts';
import { loadPatterns } from '../state/document/patterns.ts';
import { showDialog } from '../state/store.ts';

/** A text box chokes on more. */
const LONGEST_TEXT = 200_000;
/** Of all the cells in a random test. */
const MOST_CELLS = 5_000_000;

function RandomPatterns(): ReactNode {
  const netlist = useNetlist();
  const [inputs, flipFlops] = [netlist.inputs.length, netlist.flipFlops.names.length];
  const [count, setCount] = useState(8);
  const [xInputs, setXInputs] = useState(flipFlops ? 0 : Math.min(16, Math.ceil(inputs / 4)));
  const [xFlipFlops, setXFlipFlops] = useState(Math.min(16, flipFlops));
  const [seed, setSeed] = useState(1);
  const generate = (): void => {
    const [tests, frames] = flipFlops ? [1, count] : [count, 1];
    loadTests(randomTests(netlist, { tests, frames, xInputs, xFlipFlops, seed }));
    showDialog();
  };
  return (
    <div className="row card">
      <NumberField
        label={flipFlops ? 'Frames' : 'Patterns'}
        value={count}
        min={1}
        max={Math.min(20_000, Math.ceil(MOST_CELLS / (inputs + 1)))}
        onChange={setCount}
      />
      <NumberField label="X inputs" value={xInputs} max={inputs} onChange={setXInputs} />
      {flipFlops > 0 && (
        <NumberField label="X flip-flops" value={xFlipFlops} max={flipFlops} onChange={setXFlipFlops} />
      )}
      <NumberField label="Seed" value={seed} max={2 ** 31 - 1} onChange={setSeed} />
      <button type="button" className="end" onClick={generate}>
        Generate
      </button>
    </div>
  );
}

/** The timeline holds a truth table of this many rows. */
const MOST_COMBINATIONS = 2 ** 14;

function Combinations(): ReactNode {
  const netlist = useNetlist();
  const offer = (values: 2 | 3, label: string): ReactNode => {
    const count = combinationCount(netlist, values);
    const load = (): void => {
      loadTests(allCombinations(netlist, values));
      showDialog();
    };
    return (
      <button type="button" disabled={count > MOST_COMBINATIONS} onClick={load}>
        {label} ({count > MOST_COMBINATIONS ? 'too many' : count.toLocaleString('en')})
      </button>
    );
  };
  return (
    <div className="row">
      <h3 className="grow">Or a whole {netlist.flipFlops.names.length > 0 ? 'state' : 'truth'} table</h3>
      {offer(2, 'All combinations')}
      {offer(3, 'With X too')}
    </div>
  );
}

export default function PatternsDialog(): ReactNode {
  const netlist = useNetlist();
  const tests = useTests();
  const written = useMemo(() => writePatternFile(netlist, tests), [netlist, tests]);
  const [text, setText] = useState(written);
  const [complaint, setComplaint] = useState('');
  const finish = (loading: Promise<void>): Promise<void> =>
    loading.then(
      () => showDialog(),
      (error) => setComplaint(describeProblem(problemOf(error))),
    );
  const typable = written.length <= LONGEST_TEXT;
  return (
    <Dialog title="Patterns">
      <p className="soft">
        A line is one {hasState(netlist) ? 'frame, and "init" starts a test' : 'pattern'}. Write 0, 1 or X for each
        input or, with spaces between them, name an unknown: <code>1 a ~a</code>.
      </p>
      {typable ? (
        <textarea
          className="mono"
          aria-label="Pattern file"
          rows={10}
          wrap="off"
          spellCheck={false}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      ) : (
        <p className="card">These patterns are too many to edit here. Save them, and open the file again.</p>
      )}
      {complaint && (
        <p className="bad" role="alert">
          {complaint}
        </p>
      )}
      <div className="row">
        <FileButton onFiles={(files) => finish(decodeFiles(files.slice(0, 1)).then(([file]) => loadPatterns(file)))}>
          Open a file
        </FileButton>
        <button type="button" onClick={() => download('.pat', text)}>
          Save as file
        </button>
        <button
          type="button"
          className="primary end"
          disabled={!typable}
          onClick={() => finish(loadPatterns({ name: 'patterns.pat', text }))}
        >
          Apply
        </button>
      </div>
      <Combinations />
      <h3>Or make random ones</h3>
      <RandomPatterns />
    </Dialog>
  );
}
