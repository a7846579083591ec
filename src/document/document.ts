import * as v from 'valibot';
import { InputError } from '../base/errors.ts';
import { CLOCK_MODES } from '../circuit/clocking.ts';
import type { CircuitSource, SourceFile } from '../formats/source.ts';
import { holding, mapMentions, mention, mentions } from './names.ts';
import { PANEL_NAMES } from './panel-names.ts';
import { placesSchema } from './places.ts';
import { stimulusSchema } from './stimulus.ts';

/** The version of documents, lessons, links and autosaves; docs/guides/sharing.md says how to raise it. */
export const FORMAT_VERSION = 1;

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const engine = v.picklist(['ternary', 'simple', 'refined', 'rss', 'bdd', 'exact', 'cubes', 'verilog']);
const file = { name: v.string(), text: v.string() };
const files = v.optional(v.array(v.object(file)));
const textsByName = v.optional(v.record(v.string(), v.string()));

export const settingsSchema = v.object({
  engine: v.optional(engine, 'exact'),
  nodeLimit: v.optional(v.pipe(count, v.minValue(1), v.maxValue(1_000_000)), 50),
  /** The engine against which differences are marked. */
  compare: v.optional(engine),
});

const waveSchema = v.object({
  /** Of a net, a bus, or a stretch of one. */
  name: mention('row', 'the waveforms'),
  radix: v.optional(v.picklist(['binary', 'hexadecimal', 'decimal', 'signed'])),
  /** Whether a bus has a row for each bit below it. */
  expanded: v.optional(v.boolean()),
});

export type WaveChoice = v.InferOutput<typeof waveSchema>;

export const viewSchema = v.object({
  sequence: v.optional(count, 0),
  frame: v.optional(count, 0),
  selected: v.optional(mention('net')),
  unrolled: v.optional(v.boolean(), false),
  /** The open side panel; empty for none. */
  panel: v.optional(v.string(), 'why'),
  /** Whether the ladder shows every engine. Without this it does while one beyond its usual two is in use. */
  ladder: v.optional(v.boolean()),
  /** The what-if control: unknowns, by `unknownKey`, that are pinned to a value. */
  pins: v.optional(v.array(v.tuple([mention('unknown', 'What if'), v.picklist([0, 1])])), []),
  /** Draw only cones, as is always done for a large circuit. */
  cone: v.optional(v.boolean()),
  /** The nets whose cones those are. */
  roots: mentions('net'),
  /** The paths of the blocks that are open in place. Without this, as many are as stay legible. */
  open: v.optional(v.array(mention('block'))),
  /** The path of the block that fills the schematic. */
  inside: v.optional(mention('block')),
  /** The buses that are drawn bit by bit. */
  split: v.optional(v.array(mention('row'))),
  /** Whether a Digital or Logisim sheet keeps its author's places. Without this it does unless that is clearly worse. */
  asDrawn: v.optional(v.boolean()),
  /** The file of the circuit that the editor shows. Without this, or if there is none of that name, the first. */
  file: v.optional(v.string()),
  /** The rows of the waveforms. Without this, the ports and the flip-flops. */
  waves: v.optional(v.array(waveSchema)),
  /** Whether the waveforms are open. Without this they are, where they tell something and there is room. */
  wavesOpen: v.optional(v.boolean()),
  /** Whether Why draws the story of the selected net. By default it does where the whole circuit is illegible. */
  story: v.optional(v.boolean()),
  /** The unknown, by `unknownKey`, that the story starts from if the net depends on it. */
  storyFrom: v.optional(mention('unknown')),
  /** The step of the story, or of the method, that is on show. */
  storyStep: v.optional(count),
  /** The method whose steps take the stage; app/story/methods.tsx has the names. */
  method: v.optional(v.string()),
  /** The gate of the method's own drawing whose clauses are on show. */
  methodGate: v.optional(v.string()),
});

export const panelsSchema = holding(
  v.record(v.string(), v.unknown()),
  v.object(Object.fromEntries(Object.entries(PANEL_NAMES).map(([id, entries]) => [id, v.object(entries)]))),
);

/** The parts of a document that say how it is looked at. All the rest is its work. */
export const looksSchema = v.object({
  settings: v.optional(settingsSchema, {}),
  view: v.optional(viewSchema, {}),
  /** Each panel's own settings, which that panel checks. */
  panels: v.optional(panelsSchema, {}),
});

export type Looks = v.InferOutput<typeof looksSchema>;

export const looksOf = ({ settings, view, panels }: Looks): Looks => ({ settings, view, panels });

/**
 * All that the page shows, as one value: the store holds it, autosave keeps it and a link carries it. Undo steps through
 * its work. Stored copies leave out what equals a default here, so a default may never change within a version.
 */
export const documentSchema = v.object({
  title: v.optional(v.string(), ''),
  /** A line on what to notice. */
  note: v.optional(mention('prose'), ''),
  /** Set once the work has changed under the note: the `fingerprintOf` the work that the note was written for. */
  noteAbout: v.optional(v.string()),
  circuit: v.object({
    ...file,
    top: v.optional(v.string()),
    clocks: v.optional(v.picklist(CLOCK_MODES)),
    libraries: files,
    sources: files,
    attachments: files,
    includeFolders: v.optional(v.array(v.string())),
    defines: textsByName,
    parameters: textsByName,
  }) as v.GenericSchema<CircuitSource>,
  /** Without these, the parts are laid out automatically. */
  places: v.optional(placesSchema),
  stimulus: v.optional(stimulusSchema, {}),
  /** Nets that are cut from their drivers. */
  xSources: mentions('driver', 'the X sources'),
  ...looksSchema.entries,
});

export type Document = v.InferOutput<typeof documentSchema>;
export type Settings = Document['settings'];
export type View = Document['view'];

/** Keeps the view's unknowns in their frames when frame `at`, from 0, is removed, or one is put in before it. */
export function splicedView(view: View, at: number, removed: 0 | 1): View {
  return mapMentions(viewSchema, view, (key, { kind }) => {
    const frame = kind === 'unknown' ? Number.parseInt(key, 10) - 1 : -1;
    if (!(frame >= at)) return key;
    return removed && frame === at ? undefined : key.replace(/^\d+/, `${frame + (removed ? 0 : 2)}`);
  });
}

/** A document with the defaults for all that is not given. */
export function newDocument(circuit: CircuitSource, rest: Partial<Document> = {}): Document {
  return { ...v.parse(documentSchema, { circuit }), circuit, ...rest };
}

function without<T extends object>(value: T, defaults: T, keep: readonly string[] = []): Partial<T> {
  const differs = ([key, field]: [string, unknown]): boolean =>
    keep.includes(key) || JSON.stringify(field) !== JSON.stringify(defaults[key as keyof T]);
  return Object.fromEntries(Object.entries(value).filter(differs)) as Partial<T>;
}

/** The stored form: plain data without the defaults. */
export function compactDocument(whole: Document): object {
  const blank = newDocument(whole.circuit);
  const parts = { settings: without(whole.settings, blank.settings), view: without(whole.view, blank.view) };
  return without<object>({ ...whole, ...parts }, { ...blank, settings: {}, view: {} }, ['circuit', 'stimulus']);
}

/** Checks stored data of any released version, and gives it in today's shape. `what` is its noun for errors. */
export function restore<T>(schema: v.GenericSchema<unknown, T>, data: unknown, what: string, file?: string): T {
  const version = (data as { xlens?: unknown } | null)?.xlens;
  if (typeof version !== 'number') throw new InputError(`This is not an xlens ${what}.`, file);
  if (version > FORMAT_VERSION) throw new InputError(`This ${what} is from a newer xlens; update to open it.`, file);
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new InputError(`This ${what} is damaged at ${v.getDotPath(issue) ?? 'its top'}: ${issue.message}.`, file);
}

export const storedDocument = (whole: Document): object => ({ xlens: FORMAT_VERSION, ...compactDocument(whole) });

export const restoreDocument = (data: unknown, file?: string): Document =>
  restore(documentSchema, data, 'document', file);

/** Whether a file is a saved document or lesson, as opposed to a circuit or patterns. */
export const isSavedFile = ({ name, text }: SourceFile): boolean =>
  /\.xlens\.json$/i.test(name) || (/^\s*\{/.test(text) && /"xlens"\s*:\s*\d/.test(text.slice(0, 200)));

export function parseSavedFile({ name, text }: SourceFile): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`This document is cut off or damaged: ${(error as Error).message}.`, name);
  }
}
