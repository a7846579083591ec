/**
 * The Nets panel lists every net with its class in the frame on show, which is the way around a circuit that is too
 * large to draw.
 */
import { type ReactNode, useMemo, useState } from 'react';
import type { Netlist } from '../../../circuit/netlist.ts';
import { isFex, NetClass } from '../../../logic/values/classes.ts';
import { isLarge } from '../../../schematic/cone.ts';
import { type Choices, Figures, Select } from '../../kit/controls.tsx';
import { ClassBadge } from '../../kit/data/ClassBadge.tsx';
import { type Column, DataTable } from '../../kit/data/DataTable.tsx';
import { driverOf } from '../../state/derived/describe.ts';
import { ENGINE_WORDS } from '../../state/derived/engines.ts';
import { ladderOf, valuesOf } from '../../state/derived/ladder.ts';
import { CLASS_WORDS } from '../../state/derived/painter.ts';
import { frameOf, useNetlist, useSelectedNet } from '../../state/derived/scene.ts';
import { selectNet } from '../../state/document/actions.ts';
import { openStory } from '../../state/document/story.ts';
import { useStore } from '../../state/store.ts';

type Kind = 'all' | 'outputs' | 'state' | 'fex' | 'rex' | 'pex';

const KINDS: Choices<Kind> = [
  ['all', 'all'],
  ['outputs', 'outputs'],
  ['state', 'flip-flops'],
  ['fex', "false X's"],
  ['rex', "real X's"],
  ['pex', "unresolved X's"],
];

function netsOfKind({ nets, outputs, flipFlops, owner }: Netlist, classes: Uint8Array, kind: Kind): Int32Array {
  if (kind === 'all') return nets;
  if (kind === 'outputs') return outputs;
  if (kind === 'state') return Int32Array.from(new Set(flipFlops.state.map((node) => owner[node])));
  const wanted = kind === 'rex' ? NetClass.Rex : NetClass.Pex;
  return nets.filter((net) => (kind === 'fex' ? isFex(classes[net]) : classes[net] === wanted));
}

const NO_CLASSES = new Uint8Array(0);

export default function NetsPanel(): ReactNode {
  const netlist = useNetlist();
  const selected = useSelectedNet();
  const engine = useStore((state) => state.document.settings.engine);
  const classes = useStore((state) => valuesOf(ladderOf(state), engine, frameOf(state))?.classes ?? NO_CLASSES);
  const [kind, setKind] = useState<Kind>('all');
  const rows = useMemo(() => Array.from(netsOfKind(netlist, classes, kind)), [netlist, classes, kind]);
  const columns = useMemo(
    (): Column<number>[] => [
      { title: 'Net', value: (net) => netlist.names[net], render: (net) => <code>{netlist.names[net]}</code> },
      { title: 'Driver', value: (net) => driverOf(netlist, net), width: '26%' },
      {
        title: 'Value',
        value: (net) => CLASS_WORDS[classes[net]] ?? '',
        render: (net) =>
          classes[net] < NetClass.Pex ? classes[net] : <ClassBadge netClass={classes[net] as NetClass} />,
        width: '10rem',
      },
    ],
    [netlist, classes],
  );
  const figures = useMemo(() => {
    const counts = [0, 0, 0, 0, 0, 0];
    for (const net of netlist.nets) counts[classes[net] ?? NetClass.Pex]++;
    const [zero, one, pex, rex, fex0, fex1] = counts;
    return Object.entries({ known: zero + one, "real X's": rex, "false X's": fex0 + fex1, unresolved: pex });
  }, [netlist, classes]);
  return (
    <>
      <p>
        Every net in this frame, as the {ENGINE_WORDS[engine][0]} engine sees it.{' '}
        {isLarge(netlist) && 'The circuit is too large to draw whole: click a net to draw the logic behind it.'}
      </p>
      <Figures items={figures} />
      <DataTable
        name="nets"
        rows={rows}
        columns={columns}
        onPick={(net) => selectNet(net)}
        isPicked={(net) => net === selected}
      >
        <Select label="Show" value={kind} choices={KINDS} onChange={setKind} />
        {selected !== undefined && (
          <button
            type="button"
            title={`The story of ${netlist.names[selected]}`}
            onClick={() => openStory(selected, frameOf(useStore.getState()))}
          >
            Story
          </button>
        )}
      </DataTable>
    </>
  );
}
