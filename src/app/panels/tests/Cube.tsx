import type { ReactNode } from 'react';
import { listed } from '../../../base/wording.ts';
import { groupedValues } from '../../../circuit/buses.ts';
import { namesOf } from '../../../circuit/lookup.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { type Test, X } from '../../../circuit/test.ts';
import { Shortened } from '../../kit/Shortened.tsx';

const MOST_NAMED = 8;

const specifiedIn = (entries: Iterable<number>, names: readonly string[]): string[] =>
  groupedValues(new Map([...entries].flatMap((entry, i) => (entry < X ? [[names[i], entry] as const] : [])))).map(
    (pair) => pair.join('='),
  );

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
  const needs = (most: number): string => rows.map(({ when, bits }) => `${listed(bits, most)}${when}`).join(', then ');
  return (
    <p>
      The test needs only <Shortened text={needs(MOST_NAMED)} whole={() => needs(Infinity)} />.
    </p>
  );
}
