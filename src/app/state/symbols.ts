import { symbolName, unknownNames } from '../../analyses/unknowns/names.ts';
import { hasState } from '../../formats/stimulus.ts';
import { memoLast } from './memo.ts';
import type { PlacedTest } from './scene.ts';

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
