import type { ReactNode } from 'react';
import { SEAM } from '../../base/wording.ts';
import { showLine } from '../state/document/source.ts';
import { useStore } from '../state/store.ts';

const PLACE = /([^\s(,"]+:\d+)/;

/** Text in which each `file:line` of the circuit on show leads to that line, and marked names are code. `Shortened` includes this. */
export function Linked({ text }: { readonly text: string }): ReactNode {
  return text.split(SEAM).map((phrase, index) => {
    const key = `${index}`;
    return index % 2 ? <code key={key}>{phrase}</code> : <Places key={key} text={phrase} />;
  });
}

function Places({ text }: { readonly text: string }): ReactNode {
  const circuit = useStore((state) => state.document.circuit);
  const files = [circuit, circuit.sources, circuit.attachments, circuit.libraries].flat();
  return text.split(PLACE).map((part, index) => {
    const [, name, line] = (index % 2 && /(.*):(.*)/.exec(part)) || [];
    const file =
      line &&
      (files.find((one) => one?.name === name) ??
        files.find((one) => `/${one?.name}`.replace(/[\\ ]/g, '/').endsWith(`/${name}`)));
    return file ? (
      // biome-ignore lint/suspicious/noArrayIndexKey: the parts of a text never change places
      <button key={index} type="button" className="link place" onClick={() => showLine(file.name, Number(line))}>
        {part}
      </button>
    ) : (
      part
    );
  });
}
