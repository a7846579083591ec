import { type ReactNode, useId } from 'react';
import { counted, listed } from '../../base/wording.ts';
import { namesOf, netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Dangling, hasName, withoutName } from '../../document/mentions.ts';
import { edit, editNames } from '../state/document/history.ts';
import { notify } from '../state/notices.ts';
import { useStore } from '../state/store.ts';

const MOST_SUGGESTED = 500;
const MOST_LISTED = 200;

/** Points the mentions of `lost` at a net. Where a whole bus has a new name, its other bits follow. */
function relink(netlist: Netlist, lost: string, found: string): void {
  if (!hasName(netlist, found, 'row')) {
    notify({ text: `The circuit has no ${found} either.` });
    return;
  }
  const busOf = (name: string): string => name.replace(/\[[^[]*\]$/, '');
  const isSameBit = lost.slice(busOf(lost).length) === found.slice(busOf(found).length);
  const follow = (from: string, to: string, name: string): string =>
    name === from ? to : isSameBit && busOf(name) === busOf(from) ? busOf(to) + name.slice(busOf(from).length) : name;
  editNames({
    forward: (name) => (netsByName(netlist).has(name) ? name : follow(lost, found, name)),
    back: (name) => name,
  });
}

function Lost({ lost: { name, places }, list }: { readonly lost: Dangling; readonly list: string }): ReactNode {
  const netlist = useStore((state) => state.netlist) as Netlist;
  return (
    <form className="row" action={(form) => relink(netlist, name, `${form.get('found')}`.trim())}>
      <span>
        The circuit has no <code>{name}</code>, which is named in {listed(places)}.
      </span>
      <input
        name="found"
        list={list}
        required
        size={12}
        placeholder="its new name"
        aria-label={`New name of ${name}`}
      />
      <button type="submit">Use that</button>
      <button type="button" aria-label={`Forget ${name}`} onClick={() => edit((current) => withoutName(current, name))}>
        Forget it
      </button>
    </form>
  );
}

/** The names that the document mentions and the circuit lacks. Each stays until the user says what became of it. */
export default function LostNames({ lost }: { readonly lost: readonly Dangling[] }): ReactNode {
  const netlist = useStore((state) => state.netlist) as Netlist;
  const list = useId();
  const rows = lost.slice(0, MOST_LISTED).map((one) => <Lost key={one.name} lost={one} list={list} />);
  const forgetAll = (): void => edit((current) => lost.reduce((left, { name }) => withoutName(left, name), current));
  return (
    <section className="caption lost" aria-label="Lost names">
      {lost.length === 1 ? (
        rows
      ) : (
        <details>
          <summary>
            The circuit lacks {counted(lost.length, 'name')} that this document uses:{' '}
            {listed(
              lost.map(({ name }) => name),
              4,
            )}
            .
          </summary>
          {rows}
          <button type="button" onClick={forgetAll}>
            Forget them all
          </button>
        </details>
      )}
      <datalist id={list}>
        {namesOf(netlist, netlist.nets.subarray(0, MOST_SUGGESTED)).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </section>
  );
}
