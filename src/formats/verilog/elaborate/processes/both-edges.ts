/**
 * A variable that one block assigns as a clock rises and another as it falls, as a memory's model does with its output.
 * No flip-flop has two clocks, but a memory may. So it becomes a memory of one word, with a write port for each block.
 */
import { quoted } from '../../../../base/errors.ts';
import { areOpposite, type Bit, floats, isLevel, ZERO } from '../../../../elaborate/words/gates.ts';
import { type Guarded, NEVER } from '../../../../elaborate/words/guarded.ts';
import { Memory } from '../../../../elaborate/words/memory.ts';
import type { Unit } from '../../expressions/frame.ts';
import type { Slot } from '../../expressions/parts.ts';
import { Driver, type Signal } from '../../expressions/signal.ts';
import type { Executor } from '../executor.ts';
import { assignedTwice } from './outcome.ts';

interface Write extends Guarded {
  readonly clock: Bit;
  readonly line: number;
  /** Makes the bit a plain flip-flop. */
  alone(): void;
}

/** By offset. */
const writesOf = new WeakMap<Signal, Write[][]>();

/** Notes one block's write. The bit is built once all blocks of its module are in. */
export function onBothEdges(executor: Executor, unit: Unit, { signal, offset }: Slot, write: Write): void {
  const writes = writesOf.get(signal) ?? [];
  if (!writesOf.has(signal)) unit.afterwards.push(() => build(executor, signal, writes));
  writesOf.set(signal, writes);
  writes[offset] = [...(writes[offset] ?? []), write];
}

function build(executor: Executor, signal: Signal, writes: readonly Write[][]): void {
  const offsets = writes.flatMap((_, offset) => offset);
  if (offsets.every((offset) => writes[offset].length === 1)) {
    for (const offset of offsets.reverse()) writes[offset][0].alone();
    return;
  }
  for (const offset of offsets) {
    const [first, second, third] = writes[offset];
    executor.moveTo((third ?? second ?? first).line);
    if (third || (second && !areOpposite(first.clock, second.clock)) || signal.drivers?.[offset] === Driver.Process)
      throw assignedTwice(executor, { signal, offset }, second ? first.line : undefined);
    if (writes[offset].some(({ data }) => floats(data)))
      executor.fail(`${quoted(signal.name)} is assigned on both edges of a clock, and so cannot hold z.`);
    signal.markDriven(offset, Driver.Process);
  }
  executor.moveTo(signal.declaration.line);
  const memory = new Memory(executor.emitter, signal.name, 1, offsets.length, 0);
  executor.memories.push(memory);
  for (const clock of new Set(writes.flat().map((write) => write.clock))) {
    const bits = offsets.map((offset): Guarded => writes[offset].find((write) => write.clock === clock) ?? NEVER);
    // Left to the memory, these nets would be named like the variable itself.
    for (const bit of bits.flatMap(({ data, enable }) => [data, enable]))
      if (!isLevel(bit)) executor.emitter.netOf(bit, `${signal.name}$next`);
    memory.writes.push({
      address: [ZERO],
      data: bits.map(({ data }) => data),
      enable: bits.map(({ enable }) => enable),
      clock,
    });
  }
  for (const [at, bit] of memory.read([ZERO]).entries()) {
    memory.startAt(0, at, signal.givenStart(offsets[at]));
    executor.emitter.drive(signal.net(offsets[at]), bit);
  }
}
