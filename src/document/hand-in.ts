import * as v from 'valibot';
import { InputError, problemOf } from '../base/errors.ts';
import { FORMAT_VERSION, restore } from './document.ts';
import { packFragment, unpackFragment } from './link.ts';
import { mention } from './names.ts';
import { codesIn } from './pasted-codes.ts';
import { placesSchema } from './places.ts';
import { stimulusSchema } from './stimulus.ts';

/** Which field counts depends on the question's kind. */
export const answerSchema = v.object({
  nets: v.optional(v.pipe(v.array(mention('net')), v.readonly())),
  /** An option's text, a class, an engine, a frame counted from 1, or `NEVER`. */
  option: v.optional(v.string()),
  stimulus: v.optional(stimulusSchema),
  /** For a lab: the circuit, where its parts stand, and each net of the lab's that was renamed, with its new name. */
  circuit: v.optional(v.object({ name: v.string(), text: v.string() })),
  places: v.optional(placesSchema),
  renamed: v.optional(v.array(v.tuple([v.string(), v.string()]))),
});

export type Answer = v.InferOutput<typeof answerSchema>;

/** A student's answers. It holds no score, so there is nothing in it worth forging. */
const handInSchema = v.object({
  /** The assignment's id. */
  handIn: v.string(),
  /** The assignment's title, for telling the lecturer where a stray one belongs. */
  title: v.string(),
  student: v.pipe(v.string(), v.regex(/\S/, 'the name is missing')),
  /** When it was made, by the student's own clock. */
  at: v.pipe(v.string(), v.isoTimestamp()),
  /** By step. A step without an answer has an empty one. */
  answers: v.array(answerSchema),
});

export type HandIn = v.InferOutput<typeof handInSchema>;

export const storedHandIn = (handIn: HandIn): object => ({ xlens: FORMAT_VERSION, ...handIn });

/** What makes two spellings of a name one student. Variants are seeded by it, so it may never change. */
export const studentKey = (name: string): string => name.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();

/** The packing of a link, without the two signs that a platform's Markdown would take for its own. */
export function handInCode(handIn: HandIn): string {
  return `xlens:${packFragment(storedHandIn(handIn)).replaceAll('-', '+').replaceAll('_', '/')}`;
}

export const mentionsHandIn = (text: string): boolean =>
  /^\s*\{[^{[]*"handIn"\s*:/.test(text) || codesIn(text).length > 0;

function attempt(unpack: () => unknown): HandIn | InputError {
  try {
    return restore(handInSchema, unpack(), 'hand-in');
  } catch (error) {
    if (error instanceof SyntaxError) return new InputError('The file is cut off or damaged.');
    if (error instanceof InputError)
      return new InputError(
        problemOf(error)
          .reason.replace(/\blink\b/, 'code')
          .replace(/ Ask for.*/, ''),
      );
    throw error;
  }
}

/** The hand-in that a file is, or those whose codes it holds. One that cannot be read is given as its error. */
export function handInsIn(text: string): (HandIn | InputError)[] {
  if (/^\s*\{[^{[]*"(handIn|xlens)"\s*:/.test(text)) return [attempt(() => JSON.parse(text))];
  const codes = codesIn(text);
  if (codes.length === 0) return [new InputError(text.trim() === '' ? 'The file is empty.' : 'It holds no hand-in.')];
  return codes.map((code) => attempt(() => unpackFragment(code)));
}

/** Hand-ins, and platforms' exports of their codes, come in files of these kinds. */
export const mayHoldHandIns = ({ name }: { readonly name: string }): boolean =>
  /\.(zip|json|txt|html?|[ct]sv|md|eml|rtf|docx|xlsx|od[ts])$/i.test(name);
