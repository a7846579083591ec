import * as v from 'valibot';
import { InputError } from '../../base/errors.ts';
import type { SourceFile } from '../source.ts';

const bits = v.array(v.union([v.number(), v.picklist(['0', '1', 'x', 'z'])]));
const isObject = (data: unknown): boolean => typeof data === 'object' && data !== null && !Array.isArray(data);

/** Valibot's own records drop keys such as `constructor`, which are fine names for a port. */
const record = <Schema extends v.GenericSchema>(schema: Schema) =>
  v.pipe(
    v.custom<object>(isObject, 'Object'),
    v.transform((data) => new Map(Object.entries(data))),
    v.map(v.string(), schema),
    v.transform((map): Record<string, v.InferOutput<Schema>> => Object.setPrototypeOf(Object.fromEntries(map), null)),
  );
const table = <Schema extends v.GenericSchema>(schema: Schema) => v.optional(record(schema), {});
const values = table(v.union([v.string(), v.number()]));
const direction = v.picklist(['input', 'output', 'inout']);
const signal = { bits, offset: v.optional(v.number(), 0), upto: v.optional(v.number(), 0) };

const cell = v.object({
  type: v.string(),
  parameters: values,
  attributes: values,
  port_directions: v.optional(record(direction)),
  connections: table(bits),
});

const module = v.object({
  attributes: values,
  ports: table(v.object({ direction, ...signal })),
  cells: table(cell),
  memories: table(v.object({ width: v.number(), size: v.number(), start_offset: v.optional(v.number(), 0) })),
  netnames: table(v.object({ ...signal, attributes: values })),
});

const design = v.object({ modules: record(module) });

/** A net's number, or a constant. */
export type JsonBit = v.InferOutput<typeof bits>[number];
export type JsonCell = v.InferOutput<typeof cell>;
export type JsonModule = v.InferOutput<typeof module>;

/** The modules of a file from Yosys's `write_json`. */
export function parseYosysJson({ name, text }: SourceFile): Map<string, JsonModule> {
  const lineAt = (at: number): number => text.slice(0, at).split('\n').length;
  let data: unknown;
  try {
    // Yosys adds comments when it writes AIG models.
    data = JSON.parse(text.includes('/*') ? text.replace(/("(?:[^"\\]|\\.)*")|\/\*.*?\*\//g, '$1') : text);
  } catch (error) {
    const { message } = error as Error;
    const at = Number(/position (\d+)/.exec(message)?.[1] ?? (/end of/i.test(message) ? text.length : 0));
    throw new InputError(`This is not valid JSON: ${message.replace(/\s+/g, ' ')}`, name, lineAt(at));
  }
  const result = v.safeParse(design, data, { abortEarly: true });
  if (result.success) return new Map(Object.entries(result.output.modules));
  const [issue] = result.issues;
  const at = (issue.path ?? []).reduce((from, { key }) => Math.max(from, text.indexOf(`"${key}"`, from)), 0);
  throw new InputError(
    `This is no Yosys netlist: at ${v.getDotPath(issue) ?? 'the top'}, expected ${issue.type === 'custom' ? issue.message : issue.expected}.`,
    name,
    lineAt(at),
  );
}

/** A parameter or attribute as binary digits, the highest first. Old versions write small ones as numbers. */
export const digitsOf = (value: string | number = 0): string =>
  typeof value === 'number' ? (value >>> 0).toString(2) : value;

export const numberOf = (value?: string | number): number => Number.parseInt(digitsOf(value), 2) | 0;

/** Finds the line on which the object of `key` opens, inside the module called `module`. */
export function lineFinder(text: string): (module: string, key: string) => number {
  const lines = new Map<string, number[]>();
  let line = 1;
  for (const [, key, opens] of text.matchAll(/\n|("(?:[^"\\\n]|\\.)*")( *: *\{)?/g))
    if (opens) lines.get(key)?.push(line) ?? lines.set(key, [line]);
    else if (!key) line++;
  return (module, key) => {
    const [start = 1] = lines.get(JSON.stringify(module)) ?? [];
    return lines.get(JSON.stringify(key))?.find((found) => found >= start) ?? start;
  };
}
