/**
 * The Self-check panel judges each fault against the outputs' code, grades sequences of faults, and adds parity
 * protection.
 */
import { type ReactNode, useMemo } from 'react';
import { whyNoCore } from '../../../analyses/self-check/core.ts';
import { describeCore } from '../../../analyses/self-check/wording.ts';
import { Checkbox, type Choices, Folded, NumberField, Segmented, TextField } from '../../kit/controls.tsx';
import { Invitation } from '../../kit/Invitation.tsx';
import { Line } from '../../kit/Prose.tsx';
import { useAsked } from '../../kit/panel.ts';
import { useJob } from '../../kit/useJob.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { useStore } from '../../state/store.ts';
import { CodeChoice, ListsField } from './CodeChoice.tsx';
import { Grades } from './Grades.tsx';
import { Protect } from './Protect.tsx';
import { AUTOMATIC_SIZE, useSettings } from './settings.ts';
import { Verdicts } from './Verdicts.tsx';
import './self-check.css';

const OPENINGS = {
  check: 'Can a fault give wrong outputs that still look like a [[code word]]?',
  grade: 'Can [[latent fault|latent faults]] pile up until one more corrupts data silently?',
  protect: 'Add [[parity prediction]] and a checker, so that no fault goes wrong unseen.',
};

const VIEWS: Choices<keyof typeof OPENINGS> = [
  ['check', 'check'],
  ['grade', 'grade'],
  ['protect', 'protect'],
];

export default function SelfCheckPanel(): ReactNode {
  const reason = whyNoCore(useNetlist());
  return reason ? <p>{reason}</p> : <CorePanel />;
}

function CorePanel(): ReactNode {
  const netlist = useNetlist();
  const [{ view, code, inputCode, uncollapsed, budget }, change] = useSettings();
  // While an edit is being read, the code may already name outputs that only the new circuit has.
  const reading = useStore((state) => state.reading !== undefined);
  const checks = view !== 'protect';
  const options = useMemo(
    () => (checks && !reading ? { code, inputCode, uncollapsed, budget } : undefined),
    [checks, reading, code, inputCode, uncollapsed, budget],
  );
  const job = useJob('selfcheck.check', netlist, options, netlist.size <= AUTOMATIC_SIZE);
  const core = describeCore(netlist);
  const asked = useAsked('self-check');
  if (!asked && job.result?.keepsCode === false)
    return (
      <Invitation
        purpose="A self-checking circuit adds check bits to its outputs, so that a fault shows as soon as it does harm: the outputs are then no [[code word]]. This panel checks that for every fault."
        lack="The outputs of this circuit do not keep even parity, and no other code has been named."
        sample="parity-prediction"
        sampleWords="a circuit with parity"
      >
        <button type="button" onClick={() => change({ view: 'protect' })}>
          Add parity to this one
        </button>
        <button type="button" onClick={() => change({ view: 'check' })}>
          Name its code
        </button>
      </Invitation>
    );
  return (
    <>
      <p>
        <Line text={OPENINGS[view]} />
      </p>
      {core && <p className="soft">{core}</p>}
      <div className="row">
        <Segmented
          label="Task"
          value={view}
          choices={VIEWS}
          onChange={(chosen) => change({ view: chosen, faults: [] })}
        />
        {checks && <CodeChoice />}
      </div>
      {checks && code.includes(':') && <ListsField />}
      <Folded>
        {checks && (
          <>
            {!code.includes(':') && <p className="soft">The code covers all outputs, in the order of the file.</p>}
            {!code.startsWith('checker:') && (
              <Checkbox
                label="Name the outputs of each group"
                value={code.includes(':')}
                onChange={(named) => change({ code: `${code.split(':')[0]}${named ? ':' : ''}` })}
              />
            )}
            <TextField
              label="Input code"
              placeholder="none, or such as two-rail or 1-of-3:a,b,c"
              value={inputCode}
              onChange={(text) => change({ inputCode: text })}
            />
            <Checkbox
              label="List equivalent faults too"
              value={uncollapsed}
              onChange={(all) => change({ uncollapsed: all })}
            />
          </>
        )}
        <NumberField label="Conflicts for each proof" value={budget} onChange={(most) => change({ budget: most })} />
      </Folded>
      {view === 'protect' ? (
        <Protect />
      ) : view === 'grade' && options && job.result?.keepsCode ? (
        <Grades options={options} singles={job.result.faults} />
      ) : (
        <Verdicts job={job} />
      )}
    </>
  );
}
