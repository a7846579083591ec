import * as v from 'valibot';
import { InputError, quoted } from '../../../base/errors.ts';
import { type Document, newDocument } from '../../../document/document.ts';
import { type Setup, setupEntries } from '../../../document/setup.ts';
import { stimulusOf } from '../../../document/stimulus.ts';
import { readPatternFile } from '../../../formats/patterns/patterns.ts';
import type { SourceFile } from '../../../formats/source.ts';
import { announced, readCircuit } from '../derived/circuit.ts';

/** `samples/<id>.json`. Its patterns are in `samples/<id>.pat`, where the command line can use them too. */
const sampleSchema = v.object({
  title: v.string(),
  note: v.string(),
  group: v.string(),
  /** Orders the samples of a group, and the groups by their first samples. */
  order: v.number(),
  /** A file in samples/; by default `<id>.bench`. */
  circuit: v.optional(v.string()),
  ...setupEntries,
});

export type Sample = v.InferOutput<typeof sampleSchema> & { readonly id: string };

export const FIRST_SAMPLE = 'multiplexer';

type SampleFiles = Readonly<Record<string, string>>;

const FIRST_FILES = import.meta.glob<string>('../../../../samples/multiplexer.*', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const fileIn = (files: SampleFiles, name: string): string | undefined => files[`../../../../samples/${name}`];

function findSample(files: SampleFiles, id: string): Sample {
  const text = fileIn(files, `${id}.json`);
  if (text === undefined) throw new InputError(`There is no sample ${quoted(id)}.`);
  return { id, ...v.parse(sampleSchema, JSON.parse(text)) };
}

export function allSamples(files: SampleFiles): Sample[] {
  const ids = Object.keys(files).flatMap((path) => /([^/]+)\.json$/.exec(path)?.[1] ?? []);
  return ids.map((id) => findSample(files, id)).sort((a, b) => a.order - b.order);
}

/** A sample's circuit and, if it has any, its patterns. */
export function filesOf(
  files: SampleFiles,
  sample: Sample,
  lines = sample.patterns,
): { circuit: SourceFile; patterns?: SourceFile } {
  const { id, circuit: name = `${id}.bench` } = sample;
  const text = lines?.join('\n') ?? fileIn(files, `${id}.pat`);
  return {
    circuit: { name, text: fileIn(files, name) ?? '' },
    patterns: text ? { name: `${id}.pat`, text } : undefined,
  };
}

/** A sample as a document. Each entry that `setup` gives replaces the sample's own. */
export async function sampleDocument(id: string, setup: Setup = {}): Promise<Document> {
  const files = id === FIRST_SAMPLE ? FIRST_FILES : (await import('./sample-files.ts')).SAMPLE_FILES;
  const sample = findSample(files, id);
  const { title, note } = sample;
  const { circuit, patterns } = filesOf(files, sample, setup.patterns);
  const netlist = await announced(circuit.name, readCircuit(circuit));
  const stimulus = patterns
    ? stimulusOf(netlist, readPatternFile(patterns, netlist))
    : (await import('../../../document/starting.ts')).startingStimulus(netlist);
  const blank = newDocument(circuit, { title, note, stimulus });
  const parts = (['xSources', 'settings', 'view', 'panels'] as const).map((key) => [
    key,
    setup[key] ?? sample[key] ?? blank[key],
  ]);
  return { ...blank, ...Object.fromEntries(parts) };
}
