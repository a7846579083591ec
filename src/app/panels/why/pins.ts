import { pinsByKey, unknownKey } from '../../state/derived/scene.ts';
import { setView } from '../../state/document/history.ts';
import { useStore } from '../../state/store.ts';
import type { PlacedTest } from '../../state/types.ts';

type Bit = 0 | 1;

export interface Pins {
  readonly any: boolean;
  valueOf(unknown: number): Bit | undefined;
  /** Pins each of `unknowns` to its value, or frees it where it has none. */
  set(unknowns: readonly number[], values: readonly (Bit | undefined)[]): void;
}

/** The what-if pins, by the numbers of the unknowns of the test on show. */
export function usePins({ netlist, unknowns, offset }: PlacedTest): Pins {
  const pinned = pinsByKey(
    netlist,
    useStore((state) => state.document.view.pins),
  );
  const keyOf = (unknown: number): string => unknownKey(netlist, unknowns[unknown], offset);
  return {
    any: pinned.size > 0,
    valueOf: (unknown) => pinned.get(keyOf(unknown)),
    set(changed, values) {
      const pins = new Map(pinned);
      for (const [i, unknown] of changed.entries()) {
        const value = values[i];
        if (value === undefined) pins.delete(keyOf(unknown));
        else pins.set(keyOf(unknown), value);
      }
      setView({ pins: [...pins] });
    },
  };
}
