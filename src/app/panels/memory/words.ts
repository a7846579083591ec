// The words of a netlist's memories, whether it has all of them or only those that the tests touch.
import { constant, constantOf, type Expression, substituted } from '../../../circuit/cells/expression.ts';
import type { MemoryModel } from '../../../circuit/cells/models.ts';
import type { KeptWord } from '../../../circuit/memories.ts';
import { type Cell, type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { startingBit } from '../../../elaborate/memories/contents.ts';
import { NetClass } from '../../../logic/values/classes.ts';

export interface ShownMemory {
  readonly name: string;
  readonly cell: Cell;
  readonly model: MemoryModel;
  /** Those with a known address first, ascending. */
  readonly words: readonly KeptWord[];
}

export const memoriesOf: (netlist: Netlist) => readonly ShownMemory[] = perNetlist((netlist) => {
  const { cells, cellOf, flipFlops, memories, names } = netlist;
  const firstBits = new Map<number, number>();
  for (let index = flipFlops.names.length - 1; index >= 0; index--)
    firstBits.set(cellOf[flipFlops.state[index]], index);
  return cells.flatMap((cell, index) => {
    const { model } = cell;
    if (!model || !('reads' in model)) return [];
    const first = firstBits.get(index);
    const everyWord = (_: unknown, word: number): KeptWord => ({
      address: model.first + word,
      flipFlop: first === undefined ? undefined : first + word * model.width,
    });
    const words =
      memories?.list.find((one) => one.cell === index)?.kept ?? Array.from({ length: model.words }, everyWord);
    return { name: cell.name ?? names[cell.outputs[0].net], cell, model, words };
  });
});

/** The classes of a word's bits in a frame, the highest first. */
export function classesOfWord(
  { flipFlops }: Netlist,
  { width, first, initial, contents }: MemoryModel,
  { address = 0, flipFlop }: KeptWord,
  classes: Uint8Array,
): NetClass[] {
  return Array.from({ length: width }, (_, at) => {
    const bit = width - 1 - at;
    if (flipFlop !== undefined) return classes[flipFlops.state[flipFlop + bit]] as NetClass;
    const given = contents ? startingBit(contents, address, bit) : initial[(address - first) * width + bit];
    return given < 2 ? (given as NetClass) : NetClass.Rex;
  });
}

/** The addresses that the read ports have in a frame, where three values know them. */
export function addressesRead({ cell, model }: ShownMemory, classes: Uint8Array): number[] {
  const pins = new Map(cell.inputs.map(({ name, net }) => [name, classes[net]]));
  const valueOn = (line: Expression): number =>
    constantOf(
      substituted(
        line,
        (pin): Expression => ((pins.get(pin) as number) < NetClass.Pex ? constant(pins.get(pin) as number) : pin),
      ),
    );
  return model.reads.flatMap((lines) => {
    const bits = lines.map(valueOn);
    return bits.includes(-1) ? [] : bits.reduceRight((sum, bit) => 2 * sum + bit, 0);
  });
}
