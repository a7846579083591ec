import { type FormEvent, type ReactNode, useState } from 'react';
import { counted } from '../../base/wording.ts';
import { remove, setOutput } from '../../formats/bench/edit.ts';
import { makeBlock } from '../../formats/bench/edit-blocks.ts';
import { useStore } from '../state/store.ts';
import { commit } from './commit.ts';
import { currentPlaces } from './placing.ts';

const netOf = (key: string): string => key.slice(key.indexOf(' ') + 1);

/** Deletes the parts with these keys in one step. */
export function removeAll(keys: readonly string[]): void {
  const without = (text: string, key: string): string =>
    (key.startsWith('out ') ? setOutput(text, netOf(key), false) : remove(text, netOf(key))).text;
  commit((text) => ({ text: keys.reduce(without, text) }));
}

/** What can be done with several parts at once. */
export function GroupBar({ group, onDone }: { readonly group: readonly string[]; onDone(): void }): ReactNode {
  const [name, setName] = useState('');
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    const { netlist } = useStore.getState();
    const places = netlist && currentPlaces(netlist);
    // The ports come in the order in which their gates stood, so that the wires to them need not cross.
    const fromTop = group.toSorted((a, b) => (places?.[a]?.y ?? 0) - (places?.[b]?.y ?? 0));
    const nets = fromTop.filter((key) => key.startsWith('net ')).map(netOf);
    if (commit((text) => makeBlock(text, nets, name.trim().replace(/\s+/g, '_')))) onDone();
  };
  return (
    <>
      <span role="status">{counted(group.length, 'part')} selected</span>
      <form className="draw-block" onSubmit={submit}>
        <label className="field">
          <span>Block name</span>
          <input
            value={name}
            required
            spellCheck={false}
            autoCapitalize="off"
            onChange={({ target }) => setName(target.value)}
          />
        </label>
        <button type="submit">Make block</button>
      </form>
      <button type="button" className="end" onClick={() => removeAll(group)}>
        Delete
      </button>
    </>
  );
}
