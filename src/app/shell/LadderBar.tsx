import type { ReactNode } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Settings } from '../../document/document.ts';
import { ENGINES, isFex, isHidden, NetClass } from '../../logic/values/classes.ts';
import { Select } from '../kit/controls.tsx';
import { IconButton } from '../kit/Icon.tsx';
import { JobStatus } from '../kit/JobStatus.tsx';
import { ENGINE_WORDS, hasBlocks, isLadderOpen, simulatorOf } from '../state/derived/engines.ts';
import { isSkipped, ladderOf, resumeLadder, stopLadder } from '../state/derived/ladder.ts';
import { memoLast } from '../state/derived/memo.ts';
import { frameOf } from '../state/derived/scene.ts';
import { openPanel } from '../state/document/actions.ts';
import { setSettings, setView } from '../state/document/history.ts';
import { useStore } from '../state/store.ts';
import type { PageEngine } from '../state/types.ts';

const NODE_LIMITS = [1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 5000, 20000];

const counts = new WeakMap<Uint8Array, number>();

/** The nets whose value an engine has not found. */
function unknownsLeft({ nets }: Netlist, classes: Uint8Array): number {
  let left = counts.get(classes);
  if (left === undefined) {
    left = 0;
    for (const net of nets) if (classes[net] >= NetClass.Pex && !isFex(classes[net])) left++;
    counts.set(classes, left);
  }
  return left;
}

const countHidden = memoLast(({ nets }: Netlist, shown: Uint8Array, exact: Uint8Array) =>
  nets.reduce((sum, net) => sum + Number(isHidden(shown[net], exact[net])), 0),
);

/** The nets on which Verilog shows a 0 or a 1 that is not true. They make its count of X's look better than it is. */
function HiddenCount(): ReactNode {
  const hidden = useStore((state) => {
    const ladder = ladderOf(state);
    const [shown, exact] = [ladder?.runs.verilog, ladder?.runs.exact].map(
      (run) => run?.frames[frameOf(state)]?.classes,
    );
    if (state.veil || !ladder || !shown || !exact) return 0;
    return countHidden(ladder.scene.netlist, shown, exact);
  });
  return hidden > 0 && ` (hides ${hidden.toLocaleString('en')})`;
}

function choose(settings: Partial<Settings>): void {
  // The ladder must not fold under the pointer.
  if (isLadderOpen(useStore.getState())) setView({ ladder: true });
  setSettings(settings);
}

function Rung({ engine }: { readonly engine: PageEngine }): ReactNode {
  const chosen = useStore((state) => state.document.settings.engine === engine);
  const left = useStore((state) => {
    if (state.veil && (engine !== 'ternary' || state.veil.hides === 'values')) return '?';
    const ladder = ladderOf(state);
    const values = ladder?.runs[engine]?.frames[frameOf(state)];
    if (!ladder || !values)
      return ladder &&
        (isSkipped(state, engine) ||
          (ladder.runs[engine]?.frames.length === 0 && ladder.runs[engine].status !== 'running'))
        ? '–'
        : '…';
    return `${values.done ? '' : '≤'}${unknownsLeft(ladder.scene.netlist, values.classes).toLocaleString('en')}`;
  });
  const [name, method] = ENGINE_WORDS[engine];
  return (
    <button type="button" data-engine={engine} aria-pressed={chosen} title={method} onClick={() => choose({ engine })}>
      {name} <b>{left}</b>
      {engine === 'verilog' && <HiddenCount />}
    </button>
  );
}

function LadderStatus(): ReactNode {
  const runs = useStore((state) => ladderOf(state)?.runs);
  const entries = Object.entries(runs ?? {});
  const [name, run] = entries.find(([, { status }]) => status === 'running') ?? [];
  const status = run ? 'running' : entries.some(([, { status }]) => status === 'stopped') ? 'stopped' : 'done';
  const stage = ENGINE_WORDS[name as PageEngine]?.[0];
  return <JobStatus job={{ status, stage, progress: run?.progress, start: resumeLadder, stop: stopLadder }} />;
}

/** The simulator and the exact engine, or every engine, each with the number of X's that it leaves in the frame on show. */
export function LadderBar(): ReactNode {
  const { engine, compare, nodeLimit } = useStore((state) => state.document.settings);
  const panel = useStore((state) => state.document.view.panel);
  const blocks = useStore((state) => state.netlist && hasBlocks(state.netlist));
  const beside = blocks || engine === 'cubes' || compare === 'cubes' ? (['cubes'] as const) : [];
  const simulator = useStore(simulatorOf);
  const isOpen = useStore(isLadderOpen);
  const rungs = [
    ...([simulator, engine, compare].includes('verilog') ? (['verilog'] as const) : []),
    ...ENGINES,
    ...beside,
  ].filter((rung) => isOpen || [simulator, engine, compare, 'exact'].includes(rung));
  const others = rungs.map((other) => [other, ENGINE_WORDS[other][0]] as const);
  return (
    <section className="ladder" aria-label="Engines" data-open={isOpen || undefined}>
      <span className="soft">X's left</span>
      <div className="rungs">
        {rungs.map((rung) => (
          <Rung key={rung} engine={rung} />
        ))}
      </div>
      <button type="button" className="link soft" aria-expanded={isOpen} onClick={() => setView({ ladder: !isOpen })}>
        {isOpen ? 'Fewer' : 'More'} engines
      </button>
      {(engine === 'bdd' || compare === 'bdd') && (
        <label className="field">
          <span>BDD limit</span>
          <input
            type="range"
            max={NODE_LIMITS.length - 1}
            value={NODE_LIMITS.findLastIndex((limit) => limit <= nodeLimit)}
            aria-valuetext={`${nodeLimit} nodes`}
            onChange={(event) => setSettings({ nodeLimit: NODE_LIMITS[event.target.valueAsNumber] })}
          />
          <span className="ladder-limit">{nodeLimit.toLocaleString('en')}</span>
        </label>
      )}
      <LadderStatus />
      <div className="row end ladder-tools">
        {(isOpen || compare) && (
          <Select<PageEngine | undefined>
            label="Compare with"
            value={compare}
            choices={[[undefined, 'nothing'], ...others]}
            onChange={(other) => choose({ compare: other })}
          />
        )}
        <IconButton
          icon="panel"
          label="Side panel"
          aria-expanded={panel !== ''}
          onClick={() => openPanel(panel ? '' : 'why')}
        />
      </div>
    </section>
  );
}
