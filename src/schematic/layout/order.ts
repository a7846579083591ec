import type { Part } from '../parts.ts';

/** With more registers than this, a drawing that strings them out in a row grows too wide. */
const MAX_REGISTERS_IN_A_ROW = 16;

const holdsState = (part: Part): boolean => ['flip-flop', 'latch', 'memory'].includes(part.symbol);

/** Wires between blocks may run in a circle with no register on show. One into a block then goes backwards, not one into a tap. */
const isFitting = ({ symbol }: Part): boolean => symbol === 'tap' || symbol === 'join';

/**
 * Orders parts from left to right. A wire that runs against this order is drawn as feedback, and as in a textbook it
 * is one that leads from a register's output back to the logic before it. A pipeline has no feedback at all.
 */
export function leftToRight(parts: readonly Part[]): Part[] {
  const driver = new Map(parts.flatMap((part) => part.outputs.map((pin) => [pin.net, part] as const)));
  const inOneColumn = parts.filter(holdsState).length > MAX_REGISTERS_IN_A_ROW;
  const waitsFor = new Map<Part, Set<Part>>();
  const readers = new Map<Part, Part[]>(parts.map((part) => [part, []]));
  for (const part of parts) {
    const sources = inOneColumn && holdsState(part) ? [] : part.inputs.flatMap((pin) => driver.get(pin.net) ?? []);
    waitsFor.set(part, new Set(sources));
    for (const source of sources) readers.get(source)?.push(part);
  }
  const nextStateLogic = new Set(parts.filter(holdsState));
  for (const part of nextStateLogic) for (const source of waitsFor.get(part) ?? []) nextStateLogic.add(source);
  for (const part of parts) if (holdsState(part)) nextStateLogic.delete(part);
  const order: Part[] = [];
  const release = (reader: Part, source: Part): void => {
    const sources = waitsFor.get(reader);
    sources?.delete(source);
    if (sources?.size !== 0) return;
    waitsFor.delete(reader);
    order.push(reader);
  };
  for (const part of parts) if (waitsFor.get(part)?.size === 0) release(part, part);
  for (let done = 0; waitsFor.size > 0; ) {
    if (done === order.length) {
      const [reader, register] = feedbackWire(waitsFor);
      release(reader, register);
      // All next-state logic goes before the registers, which keeps the drawing narrow and shows its symmetry.
      for (const other of readers.get(register) ?? []) if (nextStateLogic.has(other)) release(other, register);
    } else {
      const source = order[done++];
      for (const reader of readers.get(source) ?? []) release(reader, source);
    }
  }
  return order;
}

/** Every part that still waits does so for another, so walking backwards must run into a loop. */
function feedbackWire(waitsFor: ReadonlyMap<Part, ReadonlySet<Part>>): [reader: Part, source: Part] {
  const walked = new Map<Part, Part>();
  let [part] = waitsFor.keys();
  while (!walked.has(part)) {
    const [source] = waitsFor.get(part) ?? [];
    walked.set(part, source);
    part = source;
  }
  const loop = [...walked].slice([...walked.keys()].indexOf(part));
  const fromRegister = loop.filter(([, source]) => holdsState(source));
  return (
    fromRegister.find(([reader]) => !holdsState(reader)) ??
    fromRegister[0] ??
    loop.find(([reader]) => !isFitting(reader)) ??
    loop[0]
  );
}
