import { times } from '../../base/times.ts';
import { and, type Expression, mux, not, ONE, or, unknown, ZERO } from '../../circuit/cells/expression.ts';
import type { MemoryModel } from '../../circuit/cells/models.ts';
import { type Contents, fillSuffix } from '../../circuit/memories.ts';
import { Op } from '../../circuit/op.ts';
import type { CellNodes, Term } from '../lower.ts';
import type { Shape } from './contents.ts';
import { FETCH, PICK, STORE } from './ports.ts';

/** How many lines an address has within the memory's ports. */
export const addressLines = ({ first, words }: Shape): number => Math.max(1, Math.ceil(Math.log2(first + words)));

export const bitOfAddress = (address: number, line: number): number => Math.floor(address / 2 ** line) % 2;

function isBelow(address: readonly Expression[], bound: number): Expression {
  if (bound >= 2 ** address.length) return ONE;
  return address.reduce<Expression>(
    (below, line, at) => (bitOfAddress(bound, at) ? or : and)([not(line), below]),
    ZERO,
  );
}

/** Which of 0, 1 and unknown the memory starts with somewhere. */
function startingValues({ fill, words }: Contents): number[] {
  const values = new Set([fill]);
  for (const word of words.values()) for (const bit of word) values.add(bit);
  return [...values].sort();
}

/** Lowers a large memory to its ports. */
export function lowerStub(nodes: CellNodes, model: MemoryModel, outputs: ArrayLike<number>, name: string): void {
  const { builder } = nodes;
  const { words, width, first, reads, writes, clear = ZERO } = model;
  const inRange = (address: readonly Expression[]): Expression =>
    and([isBelow(address, first + words), not(isBelow(address, first))]);
  const linesOf = (address: readonly Expression[]): Term[] => times(addressLines(model), (at) => address[at] ?? ZERO);
  const port = (op: Op, of: readonly Term[]): number => nodes.emit({ op, of });
  const stored: number[] = [];
  if (writes.length > 0) {
    for (const initial of startingValues(model.contents as Contents)) {
      const fill = builder.inner();
      builder.flipFlop(fill, fill, { name: name + fillSuffix(initial), initial });
    }
    const state = builder.inner();
    const cleared = (value: number): number => nodes.emit(and<string | number>([value, not(clear)]));
    let last = cleared(state);
    stored.push(last);
    if (last !== state) builder.shows(last, state, false);
    const stores = writes.map(({ address, data, enable, clock }) => {
      const isInside = inRange(address);
      const enables = new Map(enable.map((line) => [line, and([line, isInside])]));
      last = port(STORE, [last, ONE, ...linesOf(address), ...data, ...enable.map((line) => enables.get(line) as Term)]);
      return { clock: clock === undefined ? undefined : nodes.emit(clock), data: last };
    });
    builder.flipFlop(state, cleared(last), { initial: 0, hidden: true });
    builder.clocked(state, stores);
  }
  for (const [index, address] of reads.entries()) {
    const isInside: Term = inRange(address);
    let pick = port(FETCH, [...stored, isInside, ...linesOf(address)]);
    for (let bit = 0; bit < width; bit++) {
      pick = port(PICK, [pick]);
      nodes.emit(
        mux<string | number>(isInside, unknown('constant'), pick, Op.Read),
        outputs[(index + 1) * width - 1 - bit],
      );
    }
  }
}
