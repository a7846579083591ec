import { type ReactNode, useMemo } from 'react';
import type { Hint, WhatIf } from '../../analyses/exercises/hints.ts';
import { Segmented } from '../kit/controls.tsx';
import { Line } from '../kit/Prose.tsx';
import { useOverlay } from '../kit/panel.ts';
import { unknownKey, useNetlist } from '../state/derived/scene.ts';
import { look } from '../state/document/history.ts';
import { setVeil, useStore } from '../state/store.ts';
import { useClassroom } from './classroom.ts';
import { highlightOverlay } from './highlight.ts';
import { shownText, useAskedNames } from './renames.ts';

/** The What-if of the Why panel, which a question hides, for the one unknown that a hint names. */
function Experiment({ source, name, others, offset }: WhatIf): ReactNode {
  const netlist = useNetlist();
  const key = unknownKey(netlist, source, offset);
  const pinned = useStore((state) => state.document.view.pins.find(([each]) => each === key)?.[1]);
  const pin = (value: 0 | 1 | undefined): void => {
    const all = value === undefined ? [] : [[source, value] as const, ...others];
    const pins = all.map(([unknown, bit]): [string, 0 | 1] => [unknownKey(netlist, unknown, offset), bit]);
    if (useStore.getState().veil) setVeil({ hides: 'classes', level: -1, showsWhatIf: value !== undefined });
    look(({ view }) => ({ view: { ...view, pins } }));
  };
  return (
    <Segmented<0 | 1 | undefined>
      label={`What if ${name} is`}
      value={pinned}
      onChange={pin}
      choices={[
        [0, '0'],
        [1, '1'],
        [undefined, 'X'],
      ]}
    />
  );
}

export function Hints({ hints }: { readonly hints: readonly Hint[] }): ReactNode {
  const names = useAskedNames();
  const renamed = useClassroom((classroom) => classroom.session?.renamed);
  useOverlay(useMemo(() => names && highlightOverlay(names, hints.at(-1)?.nets ?? []), [names, hints]));
  return hints.map(({ text, whatIf }, at) => (
    <div key={text} className="stack hint" data-hint={at + 1}>
      <p>
        <b>Hint {at + 1}. </b>
        <Line text={shownText({ renamed }, text)} />
      </p>
      {whatIf && <Experiment {...whatIf} />}
    </div>
  ));
}
