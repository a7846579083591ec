import { type ReactNode, useEffect, useMemo, useRef } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import { remove } from '../../formats/bench/edit.ts';
import { isOpenPin } from '../../formats/bench/open-pins.ts';
import { writeBench } from '../../formats/bench/write.ts';
import { formatOf } from '../../formats/detect.ts';
import { stemOf } from '../../formats/text.ts';
import { isLarge } from '../../schematic/cone.ts';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import { Schematic, type SchematicProps } from '../canvas/Schematic.tsx';
import { edit } from '../state/document/history.ts';
import { notifyError } from '../state/notices.ts';
import { useStore } from '../state/store.ts';
import { commit } from './commit.ts';
import { Inspector } from './Inspector.tsx';
import { Palette } from './Palette.tsx';
import { Wiring } from './Wiring.tsx';
import './draw.css';

const handles = (drawing: Drawing): ReactNode => <Wiring drawing={drawing} />;

function convert(netlist: Netlist): void {
  try {
    edit(({ circuit }) => ({ circuit: { name: `${stemOf(circuit.name)}.bench`, text: writeBench(netlist) } }));
  } catch (error) {
    notifyError(error);
  }
}

/** Why the circuit cannot be drawn on as it is, if it cannot. */
function useObstacle(netlist: Netlist): ReactNode {
  const circuit = useStore((state) => state.document.circuit);
  const unreadable = useStore((state) => state.problem !== undefined);
  const isBench = useMemo(() => formatOf(circuit) === 'bench', [circuit]);
  if (unreadable) return 'Drawing changes the circuit’s text, so mend the text first, or undo.';
  if (isLarge(netlist)) return 'This circuit is too large to draw on. Change its text under Edit.';
  // A gate in a block stands for one in each use of the block, so it cannot be changed by itself.
  if (isBench && netlist.scopes.every(({ type }) => type === '')) return undefined;
  return (
    <>
      Drawing works on .bench text without blocks. Converting drops this file’s comments and hierarchy; Undo brings it
      back.
      <button type="button" className="primary" onClick={() => convert(netlist)}>
        Convert to .bench
      </button>
    </>
  );
}

function useDeleteKey(net: string | undefined): void {
  useEffect(() => {
    if (net === undefined) return;
    const onKeyDown = ({ key, target }: KeyboardEvent): void => {
      const elsewhere =
        target instanceof Element && target.closest('input, textarea, select, dialog, [contenteditable]');
      if ((key === 'Delete' || key === 'Backspace') && !elsewhere) commit((text) => remove(text, net));
    };
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, [net]);
}

/** The selected net, unless it is an open pin. It stays while a rename is being read, so that the focus does too. */
function useInspected({ netlist, selected }: SchematicProps): number | undefined {
  const awaited = useStore((state) => state.reading !== undefined && state.document.view.selected !== undefined);
  const last = useRef({ netlist, selected });
  if (selected !== undefined || !awaited || netlist !== last.current.netlist) last.current = { netlist, selected };
  const net = last.current.selected;
  return net !== undefined && !isOpenPin(netlist.names[net]) ? net : undefined;
}

/** The schematic with the tools to change it. */
export default function Draw(props: SchematicProps): ReactNode {
  const { netlist } = props;
  const obstacle = useObstacle(netlist);
  const selected = useInspected(props);
  useDeleteKey(obstacle || selected === undefined ? undefined : netlist.names[selected]);
  const hint =
    netlist.nets.length === 0
      ? 'Add inputs, gates and an output from the row above.'
      : 'Drag from one pin to another, or click both. Click a part to rename, change or delete it.';
  return (
    <div className="draw">
      {obstacle ? <p className="draw-bar">{obstacle}</p> : <Palette />}
      <div className="draw-canvas">
        <Schematic {...props} {...(!obstacle && { handles, unrolled: undefined })} />
      </div>
      {!obstacle && (
        <fieldset className="draw-bar" aria-label="Selected part">
          {selected === undefined ? <span className="soft">{hint}</span> : <Inspector {...{ netlist, selected }} />}
        </fieldset>
      )}
    </div>
  );
}
