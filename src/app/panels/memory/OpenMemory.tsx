import type { ReactNode } from 'react';
import { faninOf, type Netlist } from '../../../circuit/netlist.ts';
import { Op } from '../../../circuit/op.ts';
import { asWritten } from '../../../circuit/written.ts';
import { useNetlist } from '../../state/derived/scene.ts';
import { openPanel } from '../../state/document/actions.ts';
import { look } from '../../state/document/history.ts';
import { memoriesOf, type ShownMemory } from './words.ts';

/** The memory that drives a net, perhaps through buffers or through the other gates of a drawing's RAM or ROM. */
function memoryBehind(netlist: Netlist, net: number): ShownMemory | undefined {
  const written = asWritten(netlist);
  const { op, cells, cellOf, scopes, scopeOf } = written;
  const reached = new Set([net]);
  for (const node of reached) if (op[node] === Op.Buf && cellOf[node] < 0) reached.add(faninOf(written, node)[0]);
  const drives = ({ cell }: ShownMemory, node: number): boolean =>
    cells[cellOf[node]] === cell ||
    (scopes[scopeOf[node]].kind === 'operator' && scopeOf[node] === scopeOf[cell.outputs[0].net]);
  return memoriesOf(netlist).find((memory) => [...reached].some((node) => drives(memory, node)));
}

/** For a net that a memory drives, the way to the table of its words. */
export default function OpenMemory({ net }: { readonly net: number }): ReactNode {
  const name = memoryBehind(useNetlist(), net)?.name;
  const open = (): void => {
    look(({ panels }) => ({ panels: { ...panels, memory: { name } } }));
    openPanel('memory');
  };
  return (
    name !== undefined && (
      <button type="button" onClick={open}>
        Open the memory
      </button>
    )
  );
}
