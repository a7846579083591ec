import { type KeyboardEvent, type ReactNode, useId, useMemo, useState } from 'react';
import type { Netlist } from '../../circuit/netlist.ts';
import { selectNet } from '../state/document/actions.ts';

const MOST = 8;

/** The name itself, then names that start with the text, then names that hold it. */
function matches({ nets, names }: Netlist, text: string): number[] {
  const wanted = text.trim().toLowerCase();
  if (wanted === '') return [];
  const ranks: number[][] = [[], [], [], []];
  for (const net of nets) {
    const at = names[net].toLowerCase().indexOf(wanted);
    if (at < 0) continue;
    const rank = ranks[names[net] === text.trim() ? 0 : names[net].length === wanted.length ? 1 : at === 0 ? 2 : 3];
    if (rank.length < MOST) rank.push(net);
  }
  return ranks.flat().slice(0, MOST);
}

export function NetSearch({ netlist }: { readonly netlist: Netlist }): ReactNode {
  const id = useId();
  const [text, setText] = useState('');
  const [place, setPlace] = useState(0);
  const found = useMemo(() => matches(netlist, text), [netlist, text]);
  const choose = (net: number | undefined): void => {
    if (net !== undefined) selectNet(net);
    setText('');
  };
  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (step !== undefined) setPlace((place + step) % Math.max(1, found.length));
    else if (event.key === 'Escape' || (event.key === 'Enter' && found.length > 0)) {
      choose(event.key === 'Enter' ? found[place] : undefined);
      // The arrow keys step frames again.
      event.currentTarget.blur();
    } else return;
    event.preventDefault();
  };
  return (
    <div className="net-search">
      <input
        id="net-search"
        role="combobox"
        aria-label="Find a net"
        placeholder="Find a net"
        autoComplete="off"
        aria-expanded={found.length > 0}
        aria-controls={id}
        aria-activedescendant={found.length > 0 ? `${id}-${place}` : undefined}
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          setPlace(0);
        }}
        onKeyDown={onKeyDown}
        onBlur={() => setText('')}
      />
      <div id={id} role="listbox" aria-label="Nets" hidden={found.length === 0}>
        {found.map((net, index) => (
          <div
            key={net}
            id={`${id}-${index}`}
            role="option"
            tabIndex={-1}
            className="clipped mono"
            aria-selected={index === place}
            onPointerDown={() => choose(net)}
          >
            {netlist.names[net]}
          </div>
        ))}
      </div>
      {text.trim() && found.length === 0 && <div role="status">No such net</div>}
    </div>
  );
}
