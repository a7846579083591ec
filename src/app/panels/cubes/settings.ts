import * as v from 'valibot';
import { METHODS } from '../../../analyses/cubes/tables.ts';

export const cubesSchema = v.object({
  view: v.optional(v.picklist(['evaluate', 'sizes']), 'evaluate'),
  /** The selected net's whole cone, only its own cell, or `expression`. */
  source: v.optional(v.picklist(['cone', 'block', 'typed']), 'cone'),
  method: v.optional(v.picklist(METHODS), 'cover'),
  expression: v.optional(v.string(), "as' + bs"),
  /** A character for each of the expression's variables; those past its end are X. */
  input: v.optional(v.string(), '11X'),
  /** Whether the plot has the paper's random functions too. */
  random: v.optional(v.boolean(), false),
});

export type CubesSettings = v.InferOutput<typeof cubesSchema>;

/** The values of a typed function's variables: 0, 1, or 2 for X. */
export const typedValues = (input: string, variables: number): number[] =>
  Array.from({ length: variables }, (_, i) => (input[i] === '0' || input[i] === '1' ? Number(input[i]) : 2));
