import { entryText, namedEntry } from '../../../circuit/test.ts';
import { hasState } from '../../../document/stimulus.ts';
import { symbolName, unknownNames } from '../../../logic/values/names.ts';
import type { PlacedTest } from '../types.ts';
import { memoLast } from './memo.ts';

/** By unknown, its symbol. Without state each pattern is a test of its own, so its names carry no frame. */
export const namesOfUnknowns = memoLast(({ netlist, test, unknowns }: PlacedTest): string[] => {
  const names = (some: PlacedTest['unknowns'], frames: PlacedTest['test']['frames']): string[] =>
    unknownNames(netlist, { unknowns: some, frames, init: new Int32Array(0) });
  if (hasState(netlist)) return names(unknowns, test.frames);
  return test.frames.flatMap((vector, at) =>
    names(
      unknowns.filter(({ frame }) => frame === at),
      [vector],
    ),
  );
});

export const symbolLabel = (symbol: number, scene: PlacedTest): string => symbolName(symbol, namesOfUnknowns(scene));

/** By frame of the test, the sources that hold a named unknown. Those are shown by name under every engine. */
export const namedSources = memoLast(({ netlist: { inputs, flipFlops }, test }: PlacedTest): Map<number, string>[] => {
  const named = (nodes: Int32Array, cells: ArrayLike<number> = []): [number, string][] =>
    Array.from(cells).flatMap((cell, i) =>
      cell < namedEntry(0) ? [] : [[nodes[i], entryText(cell, test.names).replace('~', '¬')]],
    );
  if (test.names.length === 0) return [];
  return test.frames.map(
    (vector, frame) => new Map([...named(inputs, vector), ...(frame === 0 ? named(flipFlops.state, test.init) : [])]),
  );
});
