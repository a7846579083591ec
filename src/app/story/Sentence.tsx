import type { ReactNode } from 'react';

/** A step's sentence, with the names of nets set apart from its words. */
export function Sentence({ step }: { readonly step: { readonly phrases: readonly string[] } }): ReactNode {
  // biome-ignore lint/suspicious/noArrayIndexKey: the phrases of a sentence never change places
  return step.phrases.map((phrase, index) => (index % 2 ? <code key={index}>{phrase}</code> : phrase));
}
