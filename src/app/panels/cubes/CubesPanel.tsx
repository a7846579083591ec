/**
 * The Cubes panel tabulates the selected net's function, and steps Chandra and Patel's algorithms through its rows
 * beside a Karnaugh map.
 */
import { type ReactNode, useMemo } from 'react';
import { problemOf } from '../../../base/errors.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { readFormula } from '../../../formats/formula/read.ts';
import { Segmented, Select } from '../../kit/controls.tsx';
import { JobStatus } from '../../kit/JobStatus.tsx';
import { Line } from '../../kit/Prose.tsx';
import { usePanelSettings } from '../../kit/panel.ts';
import { useJob } from '../../kit/useJob.ts';
import { ladderOf, valuesOf } from '../../state/derived/ladder.ts';
import { frameOf, netlistOf, useFrame, useNetlist, useSelectedNet } from '../../state/derived/scene.ts';
import { changeValue, selectNet } from '../../state/document/actions.ts';
import { type State, useStore } from '../../state/store.ts';
import { Evaluation } from './Evaluation.tsx';
import { Sizes } from './Sizes.tsx';
import { type CubesSettings, cubesSchema, typedValues } from './settings.ts';
import './cubes.css';

/** More outputs than this are chosen on the schematic, or by the search. */
const LISTED_OUTPUTS = 200;

function parsed(expression: string): Netlist | string {
  try {
    return readFormula(expression);
  } catch (error) {
    return problemOf(error).reason;
  }
}

/** By node, the three-valued classes of the frame on show, unless they belong to another circuit. */
function ternaryClasses(state: State): Uint8Array | undefined {
  const ladder = ladderOf(state);
  if (!ladder || ladder.scene.netlist !== netlistOf(state)) return undefined;
  return valuesOf(ladder, 'ternary', frameOf(state))?.classes;
}

interface FunctionProps {
  readonly netlist: Netlist;
  readonly net: number;
  readonly settings: CubesSettings;
  readonly change: (change: Partial<CubesSettings>, undoable?: boolean) => void;
}

function OneFunction({ netlist, net, settings, change }: FunctionProps): ReactNode {
  const { source, method, input } = settings;
  const options = useMemo(() => ({ nets: [net], block: source === 'block' }), [net, source]);
  const job = useJob('cubes.tabulate', netlist, options);
  const classes = useStore(ternaryClasses);
  const frame = useFrame();
  const { name, tables, refusal } = job.result?.[0] ?? { name: '' };
  const typed = source === 'typed';
  const values = useMemo(() => {
    if (!tables) return undefined;
    if (typed) return typedValues(input, tables.nodes.length);
    return classes && tables.nodes.map((node) => Math.min(classes[node], 2));
  }, [tables, typed, input, classes]);
  const cyclerOf = (variable: number): (() => void) | undefined => {
    if (!tables || !values) return undefined;
    const next = values.map((value, i) => '01X'[i === variable ? (value + 1) % 3 : value]).join('');
    if (typed) return () => change({ input: next }, true);
    const node = tables.nodes[variable];
    return netlist.op[node] === Op.Input ? () => changeValue(node, frame) : undefined;
  };
  return (
    <>
      <JobStatus job={job} />
      {refusal && (
        <p className="card" role="status">
          {refusal} {typed || source === 'block' ? '' : 'Select a net with a smaller cone, or take only its cell.'}
        </p>
      )}
      {tables && values && (
        <Evaluation {...{ name, tables, values, method, cyclerOf }} onMethod={(other) => change({ method: other })} />
      )}
    </>
  );
}

export default function CubesPanel(): ReactNode {
  const circuit = useNetlist();
  const selected = useSelectedNet();
  const [settings, change] = usePanelSettings('cubes', cubesSchema);
  const { view, source, expression } = settings;
  const typed = useMemo(() => (source === 'typed' ? parsed(expression) : undefined), [source, expression]);
  const netlist = typeof typed === 'object' ? typed : circuit;
  const net: number | undefined = (typed ? undefined : selected) ?? netlist.outputs[0] ?? netlist.nets.at(-1);
  const listedNets = net === undefined ? [] : [...new Set([...netlist.outputs.slice(0, LISTED_OUTPUTS), net])];
  return (
    <>
      <p className="soft">
        <Line text="A function is a table of [[cube|cubes]]. Comparing the input with each row can give its exact value." />
      </p>
      <div className="row cubes-controls">
        <Segmented<CubesSettings['source']>
          label="Function"
          value={source}
          choices={[
            ['cone', 'Cone'],
            ['block', 'Cell'],
            ['typed', 'Typed'],
          ]}
          onChange={(other) => change({ source: other })}
        />
        {typed ? (
          <input
            className="grow mono"
            aria-label="Expression"
            aria-invalid={typeof typed === 'string'}
            spellCheck={false}
            value={expression}
            onChange={(event) => change({ expression: event.target.value })}
          />
        ) : (
          view === 'evaluate' && (
            <Select
              label="of"
              value={net}
              choices={listedNets.map((one) => [one, netlist.names[one]])}
              onChange={(other) => selectNet(other)}
            />
          )
        )}
      </div>
      <Segmented<CubesSettings['view']>
        label="Show"
        value={view}
        choices={[
          ['evaluate', 'The algorithms'],
          ['sizes', 'Table sizes'],
        ]}
        onChange={(other) => change({ view: other })}
      />
      {typeof typed === 'string' ? (
        <p className="bad" role="status">
          {typed}
        </p>
      ) : view === 'sizes' ? (
        <Sizes
          netlist={netlist}
          block={source === 'block'}
          random={settings.random}
          onRandom={(random) => change({ random })}
        />
      ) : (
        net !== undefined && <OneFunction {...{ netlist, net, settings, change }} />
      )}
    </>
  );
}
