// The file beside a design that holds its options and its waivers, each with a reason.
import * as v from 'valibot';
import { InputError, quoted, suggestion } from '../../../base/errors.ts';
import { CLOCK_MODES } from '../../../circuit/clocking.ts';
import type { SourceFile } from '../../../formats/source.ts';
import type { Waiver } from '../report.ts';

const text = v.optional(v.string('it must be text'));
const list = v.optional(v.union([v.string(), v.array(v.string())], 'it must be text, or a list of texts'));
const moment = v.optional(v.union([v.number(), v.string()], 'it must be a frame or a time'));
const reason = v.pipe(v.string('it must be text'), v.trim(), v.nonEmpty('it must not be empty'));

/** The flags that the file may give, in camel case. Those of `READING` say how the design is read. */
const READING = { top: text, clocks: v.optional(v.picklist(CLOCK_MODES)), define: list, parameter: list };
const OPTIONS = {
  watch: list,
  ignore: list,
  from: moment,
  to: moment,
  scope: text,
  clock: text,
  init: text,
  ...READING,
};
const WAIVER = {
  cause: text,
  undecided: text,
  mismatch: text,
  nets: v.optional(v.array(v.string(), 'it must be a list')),
};

export const OPTION_NAMES = Object.keys(OPTIONS) as (keyof typeof OPTIONS)[];
export const READING_NAMES = Object.keys(READING);
export const LIST_NAMES: readonly string[] = OPTION_NAMES.filter((name) => OPTIONS[name] === list);

const waiverSchema = v.pipe(
  v.strictObject({ ...WAIVER, reason }),
  v.check(
    (waiver) => [waiver.cause, waiver.undecided, waiver.mismatch].filter((name) => name !== undefined).length === 1,
    'it needs one of "cause", "undecided" and "mismatch"',
  ),
);

const fileSchema = v.strictObject({
  options: v.optional(v.array(v.strictObject({ ...OPTIONS, reason }), 'it must be a list'), []),
  waivers: v.optional(v.array(waiverSchema, 'it must be a list'), []),
});

export type OptionEntry = v.InferOutput<typeof fileSchema>['options'][number];

export interface WaiverFile {
  readonly options: readonly OptionEntry[];
  readonly waivers: readonly Waiver[];
}

/** The line on which the entry at `index` of a list begins. */
function lineOfEntry(text: string, listName: unknown, index: unknown): number | undefined {
  const tokens = [...text.matchAll(/"(?:[^"\\]|\\.)*"|[{}]/g)];
  const first = tokens.findIndex(([token]) => token === JSON.stringify(listName));
  const opening = tokens.slice(first).filter(([token]) => token === '{')[index as number];
  return opening && text.slice(0, opening.index).split('\n').length;
}

export function readWaiverFile({ name, text }: SourceFile): WaiverFile {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const at = /position (\d+)/.exec(message)?.[1];
    throw new InputError(
      `This is not JSON: ${message}.`,
      name,
      at ? text.slice(0, Number(at)).split('\n').length : undefined,
    );
  }
  const { issues, output, success } = v.safeParse(fileSchema, json, { abortEarly: true });
  if (success) return output;
  const [{ type, expected, received, message, path = [] }] = issues;
  const keys = path.map(({ key }) => key);
  const field = keys.findLast((key) => typeof key === 'string') ?? 'the file';
  const known = Object.keys({
    ...(keys.length < 2 ? fileSchema.entries : keys[0] === 'options' ? OPTIONS : WAIVER),
    reason,
  });
  const problem =
    type !== 'strict_object'
      ? `${type === 'check' ? 'This waiver' : quoted(field)} is not valid: ${message}.`
      : expected === 'never'
        ? `There is no field ${quoted(field)}.${suggestion(field, known)}`
        : received === 'undefined'
          ? `This entry needs a ${quoted(field)}.`
          : `Expected an object in ${field}.`;
  throw new InputError(problem, name, lineOfEntry(text, keys[0], keys[1]));
}

/** An entry to a line, so that a change of the file reads well in a review. */
export function writeWaiverFile({ options, waivers }: WaiverFile): string {
  const line = (entry: object): string => `    ${JSON.stringify(entry, null, 1).replace(/\n */g, ' ')}`;
  const section = (entries: readonly object[]): string =>
    entries.length > 0 ? `[\n${entries.map(line).join(',\n')}\n  ]` : '[]';
  return `{\n  "options": ${section(options)},\n  "waivers": ${section(waivers)}\n}\n`;
}

/** `given` with the file's options. A list is added to, and any other option that is given wins. */
export function withFileOptions<Options extends object>(given: Options, { options }: WaiverFile): Options {
  const merged: Record<string, unknown> = {};
  for (const entry of [...options, given] as Record<string, unknown>[])
    for (const name of OPTION_NAMES) {
      const value = entry[name];
      if (value === undefined) continue;
      // A macro's text may hold a comma.
      const items =
        typeof value === 'string' && !READING_NAMES.includes(name)
          ? value.split(',').map((item) => item.trim())
          : [value].flat();
      merged[name] = LIST_NAMES.includes(name) ? [merged[name] ?? [], items].flat() : value;
    }
  return { ...given, ...merged };
}
