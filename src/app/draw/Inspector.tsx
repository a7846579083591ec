import { type ReactNode, useState } from 'react';
import { fanoutCone } from '../../circuit/graph.ts';
import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { changeGate, connect, GATE_INPUTS, remove, rename, type Sink, setOutput } from '../../formats/bench/edit.ts';
import { isOpenPin } from '../../formats/bench/open-pins.ts';
import { type Part, partsToDraw } from '../../schematic/parts.ts';
import { Checkbox, Select } from '../kit/controls.tsx';
import { IconButton } from '../kit/Icon.tsx';
import { commit } from './commit.ts';
import { GATE_TYPES, symbolOf } from './Palette.tsx';
import { sinkOf } from './pins.ts';

function NameField({ net }: { readonly net: string }): ReactNode {
  const [draft, setDraft] = useState<string>();
  const finish = (): void => {
    if (draft !== undefined) commit((text) => rename(text, net, draft.trim()));
    setDraft(undefined);
  };
  return (
    <label className="field">
      <span>Name</span>
      <input
        value={draft ?? net}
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
  return inputs[pin].name ?? (symbol === 'flip-flop' ? 'D' : `In ${pin + 1}`);
}

/** All that can be changed about the selected net and its driver. With it, a keyboard can do all the drawing. */
export function Inspector({ netlist, selected }: { readonly netlist: Netlist; readonly selected: number }): ReactNode {
  const net = netlist.names[selected];
  const [part] = partsToDraw(netlist, { window: new Set([selected]) });
  const type = GATE_TYPES.find((one) => symbolOf(one) === part.symbol);
  const count = part.inputs.length;
  const isOutput = netlist.outputs.includes(selected);
  // A gate cannot read what it drives; a flip-flop can.
  const driven = new Set(type && type !== 'DFF' ? fanoutCone(netlist, [selected]) : []);
  const nets = namesOf(
    netlist,
    netlist.nets.filter((other) => !driven.has(other) && !isOpenPin(netlist.names[other])),
  );
  return (
    <>
      <NameField net={net} />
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
      <button type="button" className="end" onClick={() => commit((text) => remove(text, net))}>
        Delete
      </button>
    </>
  );
}
