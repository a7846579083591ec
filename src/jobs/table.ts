import type { Analyser } from '../analyses/analysis.ts';

/**
 * The analyses by name. Each file in table/ re-exports some analysers and adds itself to this interface; the job
 * `unknowns.classify` is then the export `classify` of table/unknowns.ts. A file loads when its first job runs.
 */
// biome-ignore lint/suspicious/noEmptyInterface: the files in table/ fill it
export interface JobTable {}

type Group = keyof JobTable;

export type JobName = { [G in Group]: `${G}.${keyof JobTable[G] & string}` }[Group];

type Job<N> = N extends `${infer G extends Group}.${infer Member}` ? JobTable[G][Member & keyof JobTable[G]] : never;

export type OptionsOf<N> = Job<N> extends Analyser<infer Options, unknown, unknown> ? Options : never;
export type ChunkOf<N> = Job<N> extends Analyser<never, infer Chunk, unknown> ? Chunk : never;
export type ResultOf<N> = Job<N> extends Analyser<never, unknown, infer Result> ? Result : never;

export type JobGroup = Readonly<Record<string, Analyser<never, unknown, unknown>>>;
