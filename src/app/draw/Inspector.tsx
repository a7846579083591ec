import { type ReactNode, useMemo, useState } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import {
  changeGate,
  connect,
  GATE_INPUTS,
  joinBus,
  type OptionalPin,
  optionalPins,
  remove,
  rename,
  type Sink,
  setOutput,
  setPin,
} from '../../formats/bench/edit.ts';
import { renameUse } from '../../formats/bench/edit-blocks.ts';
import type { Edit } from '../../formats/bench/edit-source.ts';
import { isOpenPin } from '../../formats/bench/open-pins.ts';
import type { Part } from '../../schematic/parts.ts';
import { handParts } from '../../schematic/placed/parts.ts';
import { Checkbox, Select } from '../kit/controls.tsx';
import { IconButton } from '../kit/Icon.tsx';
import { setMode, useStore } from '../state/store.ts';
import { commit } from './commit.ts';
import { GATE_TYPES, symbolOf } from './Palette.tsx';
import { sinkOf } from './pins.ts';

interface NameProps {
  readonly label: string;
  readonly name: string;
  change(text: string, name: string): Edit;
}

function NameField({ label, name, change }: NameProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const finish = (): void => {
    if (draft !== undefined) commit((text) => change(text, draft.trim()));
    setDraft(undefined);
  };
  return (
    <label className="field">
      <span>{label}</span>
      <input
        value={draft ?? name}
        spellCheck={false}
        autoCapitalize="off"
        onChange={({ target }) => setDraft(target.value)}
        onBlur={finish}
        onKeyDown={({ key }) => (key === 'Enter' ? finish() : key === 'Escape' && setDraft(undefined))}
      />
    </label>
  );
}

function SourceField({ label, sink, nets }: { label: string; sink: Sink; nets: readonly string[] }): ReactNode {
  const open = sink.reader === undefined || isOpenPin(sink.net);
  const choices = nets.filter((net) => !open || net !== sink.net).map((net) => [net, net] as const);
  return (
    <Select<string | undefined>
      label={label}
      value={open ? undefined : sink.net}
      choices={[[undefined, 'open'], ...choices]}
      onChange={(net) => commit((text) => connect(text, sink, net))}
    />
  );
}

function pinLabel({ symbol, inputs }: Part, pin: number): string {
  if (symbol === 'mux') return ['Select', 'When 0', 'When 1'][pin];
  return inputs[pin].name || (symbol === 'flip-flop' ? 'D' : `In ${pin + 1}`);
}

const PIN_NAMES: Record<OptionalPin, string> = {
  clock: 'Clock',
  enable: 'Enable',
  reset: 'Reset',
  set: 'Set',
  inverse: 'QN',
};

function pinsIn(text: string, net: string): [OptionalPin, boolean][] {
  try {
    return optionalPins(text, net);
  } catch {
    // The text is being typed, and the stage is about to say what is wrong with it.
    return [];
  }
}

const isThreeState = ({ symbol, inputs }: Part): boolean =>
  symbol === 'tristate' || (symbol === 'bus' && inputs.some(({ name }) => name?.startsWith('E')));

interface Props {
  readonly netlist: Netlist;
  readonly selected: number;
  onEnter(path: string): void;
}

/** All that can be changed about the selected net and its driver. With it, a keyboard can do all the drawing. */
export function Inspector({ netlist, selected, onEnter }: Props): ReactNode {
  const net = netlist.names[selected];
  const part = handParts(netlist).find(({ outputs }) => outputs.some((pin) => pin.net === net));
  const written = useStore((state) => state.document.circuit.text);
  const pins = useMemo(() => pinsIn(written, net), [written, net]);
  if (!part) return null;
  // A flip-flop with more than its D would lose its other pins by a change of type.
  const type = part.inputs.some(({ name }) => name)
    ? undefined
    : GATE_TYPES.find((one) => symbolOf(one) === part.symbol);
  const { block } = part;
  const count = part.inputs.length;
  const isOutput = netlist.outputs.includes(selected);
  const netsOf = (parts: readonly Part[]): string[] =>
    parts.flatMap(({ outputs }) => outputs.map((pin) => pin.net)).filter((name) => !isOpenPin(name));
  const nets = netsOf(handParts(netlist));
  const buses = netsOf(handParts(netlist).filter((other) => isThreeState(other) && other !== part));
  return (
    <>
      {block && (
        <NameField label="Name" name={block.name} change={(text, name) => renameUse(text, part.outputs[0].net, name)} />
      )}
      <NameField label={block ? 'Net' : 'Name'} name={net} change={(text, name) => rename(text, net, name)} />
      {type && (
        <Select
          label="Type"
          value={type}
          choices={GATE_TYPES.map((one) => [one, one])}
          onChange={(one) => commit((text) => changeGate(text, net, one))}
        />
      )}
      {part.inputs.map((_, pin) => (
        <SourceField key={pinLabel(part, pin)} label={pinLabel(part, pin)} sink={sinkOf(part, pin)} nets={nets} />
      ))}
      {pins.length > 0 && (
        <span className="draw-pins">
          {pins.map(([pin, has]) => (
            <Checkbox
              key={pin}
              label={PIN_NAMES[pin]}
              value={has}
              onChange={(on) => commit((before) => setPin(before, net, pin, on))}
            />
          ))}
        </span>
      )}
      {isThreeState(part) && buses.length > 0 && (
        <Select
          label="Drives"
          value={net}
          choices={[net, ...buses].map((bus) => [bus, bus])}
          onChange={(bus) => commit((before) => joinBus(before, net, bus))}
        />
      )}
      {type && GATE_INPUTS[type] === 2 && (
        <span>
          <IconButton
            icon="minus"
            label="One input fewer"
            disabled={count <= 2}
            onClick={() => commit((text) => changeGate(text, net, type, count - 1))}
          />
          <IconButton
            icon="plus"
            label="One input more"
            onClick={() => commit((text) => changeGate(text, net, type, count + 1))}
          />
        </span>
      )}
      {isOutput && part.symbol === 'x-undriven' ? (
        <SourceField label="From" sink={{ net }} nets={nets} />
      ) : (
        <Checkbox label="Output" value={isOutput} onChange={(on) => commit((text) => setOutput(text, net, on))} />
      )}
      {block && (
        <>
          <button type="button" title="Leave Draw, and step into this block" onClick={() => onEnter(block.path)}>
            Look inside
          </button>
          <button
            type="button"
            title={`Show the text of ${block.type}, which all its uses share`}
            onClick={() => setMode('editing', true)}
          >
            Edit inside
          </button>
        </>
      )}
      <button type="button" className="end" onClick={() => commit((text) => remove(text, net))}>
        Delete
      </button>
    </>
  );
}
