// A cell whose insides feed one another within a frame is added as several components, joined by nets. Elaboration then
// treats them as it does any such circuit: the receiver of a pad sees the pad's net, and a retention cell has its loop.
import { leavesOf } from '../../circuit/cells/expression.ts';
import { type CellType, OPEN } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';

/** Whether anything but an output's value, or a flip-flop's data, reads a stored bit, or anything reads an output. */
export function needsParts({ inputs, outputs, storage }: CellType): boolean {
  const controls = storage.flatMap((bit) => [
    bit.clock,
    bit.enable,
    bit.reset,
    bit.set,
    bit.isLatch ? bit.data : undefined,
  ]);
  const read = leavesOf([...controls, ...outputs.map(({ enable }) => enable)]);
  return storage.some(({ name }) => read.includes(name)) || outputs.some(({ name }) => inputs.includes(name));
}

/** A part for each stored bit and for each output. Each has one output, named after what it gives. */
export function partsOf({ type, outputs, storage }: CellType): CellType[] {
  const bits = storage.map((bit): CellType => {
    const name = `${bit.name}'`;
    const inputs = leavesOf([bit.data, bit.clock, bit.enable, bit.reset, bit.set]);
    return { type, inputs, outputs: [{ name: bit.name, value: name }], storage: [{ ...bit, name }] };
  });
  const logic = outputs
    .filter(({ name }) => !storage.some((bit) => bit.name === name))
    .map(
      (output): CellType => ({ type, inputs: leavesOf([output.value, output.enable]), outputs: [output], storage: [] }),
    );
  return [...bits, ...logic];
}

/** Adds the parts of the instance `name`. `pins` has the net of each pin that is connected. */
export function addParts(design: Design, parts: readonly CellType[], name: string, pins: Map<string, number>): void {
  const isStored = (leaf: unknown): leaf is string =>
    parts.some(({ storage, outputs }) => storage.length > 0 && outputs[0].name === leaf);
  // A bit that an output shows as it is drives that net itself, and so bears its name.
  const needed = parts.filter(({ outputs: [{ name: pin, value, enable }] }) => {
    if (!isStored(value) || enable !== undefined || pins.has(value) || !pins.has(pin)) return true;
    pins.set(value, pins.get(pin) as number);
    return false;
  });
  const netOf = (pin: string): number => {
    if (!pins.has(pin)) pins.set(pin, design.newNet(`${name}.${pin}`));
    return pins.get(pin) as number;
  };
  const read = new Set(needed.flatMap(({ inputs }) => inputs));
  for (const part of needed) {
    const { name: pin } = part.outputs[0];
    const output = read.has(pin) || isStored(pin) ? netOf(pin) : (pins.get(pin) ?? OPEN);
    if (output !== OPEN) design.instance(part, part.inputs.map(netOf), [output], `${name}.${pin}`);
  }
}
