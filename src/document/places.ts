import * as v from 'valibot';
import { mention } from './names.ts';

/** No part stands further than this from the origin. */
export const FURTHEST = 100_000;

const coordinate = v.pipe(v.number(), v.minValue(-FURTHEST), v.maxValue(FURTHEST));

const placeSchema = v.object({
  x: coordinate,
  y: coordinate,
  /** For each input of a gate, its position from the top, where that is not the order of the text. */
  pins: v.optional(v.array(v.number())),
});

/** Where the parts of a circuit were put by hand, under `net NAME` for what drives a net and `out NAME` for an output. */
export const placesSchema = v.record(mention('place'), placeSchema);

export type Place = v.InferOutput<typeof placeSchema>;
export type Places = Readonly<Record<string, Place>>;
