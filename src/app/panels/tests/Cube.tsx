import type { ReactNode } from 'react';
import { listed } from '../../../base/words.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Test, X } from '../../../circuit/test.ts';

const MOST_NAMED = 8;

const specifiedIn = (entries: Iterable<number>, names: readonly string[]): string[] =>
  [...entries].flatMap((entry, i) => (entry < X ? `${names[i]}=${entry}` : []));

/** The bits that a test cube specifies, row by row. */
export function Cube({ netlist, cube }: { readonly netlist: Netlist; readonly cube: Test }): ReactNode {
  const inputs = namesOf(netlist, netlist.inputs);
  const rows = [
    { when: ' in the scan chain', bits: specifiedIn(cube.init ?? [], netlist.flipFlops.names) },
    ...cube.frames.map((vector, frame) => ({
      when: cube.frames.length > 1 ? ` in frame ${frame + 1}` : '',
      bits: specifiedIn(vector, inputs),
    })),
  ].filter(({ bits }) => bits.length > 0);
  if (rows.length === 0) return <p>The test needs no bit to be set.</p>;
  const needs = rows.map(({ when, bits }) => `${listed(bits, MOST_NAMED)}${when}`);
  return <p>The test needs only {needs.join(', then ')}.</p>;
}
