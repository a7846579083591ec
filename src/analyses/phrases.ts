// Sentences in which the names from the user's files stay apart from the words, so that a view can set them as code.
import { SEAM } from '../base/wording.ts';

export const marked = (name: string): string => `${SEAM}${name.replaceAll(SEAM, '\ufffd')}${SEAM}`;

/** A name that is a number would read as a value. */
export const named = (name: string): string => `${/^\d+$/.test(name) ? 'net ' : ''}${marked(name)}`;

/** Sentences that have been cut into phrases, whole again so that more can be added. */
export const rejoined = (phrases: readonly string[]): string => phrases.join(SEAM);

/** The pieces of some sentences, of which every second one is a name. Each sentence gets its capital here, but for rMOT. */
export const phrasesOf = (sentences: string): string[] =>
  sentences
    .split(SEAM)
    .map((phrase, index) =>
      index % 2
        ? phrase
        : phrase.replace(index === 0 ? /(^|\. )[a-z](?![A-Z])/g : /\. [a-z](?![A-Z])/g, (start) => start.toUpperCase()),
    );
