import { type MouseEvent, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { isOpenPin } from '../../formats/bench/open-pins.ts';
import { formatOf } from '../../formats/detect.ts';
import { isLarge } from '../../schematic/cone.ts';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import { handParts } from '../../schematic/placed/parts.ts';
import { keyOf } from '../../schematic/placed/places.ts';
import { Schematic, type SchematicProps } from '../canvas/Schematic.tsx';
import { stopAt } from '../canvas/stops.ts';
import { selectNet } from '../state/document/actions.ts';
import { setMode, useStore } from '../state/store.ts';
import { convert } from './convert.ts';
import { GroupBar } from './GroupBar.tsx';
import { Inspector } from './Inspector.tsx';
import { partKey, useDrawingKeys } from './keys.ts';
import { Moving } from './Moving.tsx';
import { Blocks, Palette } from './Palette.tsx';
import { tidy } from './placing.ts';
import { Wiring } from './Wiring.tsx';
import './draw.css';

/** Why the circuit cannot be drawn on as it is, if it cannot. */
function useObstacle(netlist: Netlist): ReactNode {
  const circuit = useStore((state) => state.document.circuit);
  const unreadable = useStore((state) => state.problem !== undefined);
  const isBench = useMemo(() => formatOf(circuit) === 'bench', [circuit]);
  if (unreadable) return 'Drawing changes the circuit’s text, so mend the text first, or undo.';
  if (isLarge(netlist)) return 'This circuit is too large to draw on. Change its text under Edit.';
  if (isBench) return undefined;
  return (
    <>
      Drawing works on .bench text. Converting drops this file’s comments and hierarchy; Undo brings it back.
      <button type="button" className="primary" onClick={() => convert(netlist)}>
        Convert to .bench
      </button>
    </>
  );
}

/** The selected net, unless it is an open pin. It stays while a rename is being read, so that the focus does too. */
function useInspected({ netlist, selected }: SchematicProps): number | undefined {
  const awaited = useStore((state) => state.reading !== undefined && state.document.view.selected !== undefined);
  const last = useRef({ netlist, selected });
  if (selected !== undefined || !awaited || netlist !== last.current.netlist) last.current = { netlist, selected };
  const net = last.current.selected;
  return net !== undefined && !isOpenPin(netlist.names[net]) ? net : undefined;
}

/** The parts that are selected together, as far as they still exist. */
function useGroup(netlist: Netlist): [readonly string[], (keys: readonly string[]) => void] {
  const [keys, setKeys] = useState<readonly string[]>([]);
  const group = useMemo(
    () => keys.filter((key) => handParts(netlist).some((part) => keyOf(part) === key)),
    [keys, netlist],
  );
  return [group, setKeys];
}

function Editor(props: SchematicProps): ReactNode {
  const { netlist, frame } = props;
  const selected = useInspected(props);
  const net = selected === undefined ? undefined : netlist.names[selected];
  const [group, setGroup] = useGroup(netlist);
  const isPlaced = useStore((state) => state.document.places !== undefined);
  const ids = netsByName(netlist);
  const onClear = (): void => setGroup([]);
  // Selecting a net, as adding a part does, ends the selection of several.
  useEffect(() => {
    if (net !== undefined) setGroup([]);
  }, [net, setGroup]);
  const onGroup = (keys: readonly string[]): void => {
    selectNet(undefined);
    setGroup(keys);
  };
  const onToggle = (key: string): void => {
    const before = group.length === 0 && net !== undefined ? [partKey(netlist, net)] : group;
    onGroup(group.includes(key) ? group.filter((other) => other !== key) : [...new Set([...before, key])]);
  };
  // A clock that nothing reads has no net to select.
  const onClick = (key?: string): void =>
    setGroup(netlist.clocks.some((name) => key === `net ${name}` && !ids.has(name)) ? [key as string] : []);
  const selectBlock = (path: string): void => {
    const block = handParts(netlist).find((part) => part.block?.path === path);
    props.onSelect?.(ids.get(block?.outputs[0]?.net ?? ''), frame);
  };
  const enterBlock = (path: string): void => {
    setMode('drawing', false);
    props.onEnter?.(path);
  };
  const onDoubleClick = ({ target }: MouseEvent): void => {
    const block = handParts(netlist).find(({ id }) => id === stopAt(target)?.id)?.block;
    if (block) enterBlock(block.path);
  };
  useDrawingKeys({ netlist, net, group, onToggle, onClear });
  const handles = (drawing: Drawing): ReactNode => (
    <>
      {drawing.places && <Moving {...{ netlist, drawing, group, onGroup, onToggle, onClick }} />}
      <Wiring drawing={drawing} />
    </>
  );
  const hint =
    netlist.nets.length === 0
      ? 'Click or drag inputs, gates and an output from the row above.'
      : 'Drag between pins to wire them. Drag a part to move it, or click to change it. Shift selects several, to make a block.';
  return (
    <div className="draw">
      <Palette />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: Look inside does the same by keyboard */}
      <div className="draw-canvas" onDoubleClick={onDoubleClick}>
        <Schematic
          {...props}
          handles={handles}
          unrolled={undefined}
          folding={undefined}
          onToggle={selectBlock}
          onEnter={enterBlock}
          onHidden={undefined}
        />
        <div className="draw-side">
          <button
            type="button"
            title="Lay the circuit out automatically"
            disabled={!isPlaced || netlist.nets.length === 0}
            onClick={tidy}
          >
            Tidy
          </button>
          <Blocks />
        </div>
      </div>
      <fieldset className="draw-bar" aria-label="Selected part">
        {group.length > 0 ? (
          <GroupBar group={group} onDone={onClear} />
        ) : selected === undefined ? (
          <span className="soft">{hint}</span>
        ) : (
          <Inspector {...{ netlist, selected }} onEnter={enterBlock} />
        )}
      </fieldset>
    </div>
  );
}

/** The schematic with the tools to change it. */
export default function Draw(props: SchematicProps): ReactNode {
  const obstacle = useObstacle(props.netlist);
  const opened = useStore((state) => state.opened);
  if (!obstacle) return <Editor key={opened} {...props} />;
  return (
    <div className="draw">
      <p className="draw-bar">{obstacle}</p>
      <div className="draw-canvas">
        <Schematic {...props} />
      </div>
    </div>
  );
}
