import type { ReactNode } from 'react';
import { Linked } from '../kit/Linked.tsx';

interface Props {
  readonly step: { readonly phrases: readonly string[] };
  /** Whether its places lead to their lines, which inside a button they cannot. */
  readonly links?: boolean;
}

/** A step's sentence, with the names of nets set apart from its words. */
export function Sentence({ step, links }: Props): ReactNode {
  return step.phrases.map((phrase, index) => {
    const key = `${index}`;
    if (index % 2) return <code key={key}>{phrase}</code>;
    return links ? <Linked key={key} text={phrase} /> : phrase;
  });
}
