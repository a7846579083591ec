import { quoted } from '../../base/errors.ts';
import type { Design } from '../../elaborate/design.ts';
import { Budget } from '../../elaborate/words/budget.ts';
import { Emitter } from '../../elaborate/words/emitter.ts';
import { type Bit, Gates, level, type Word } from '../../elaborate/words/gates.ts';
import { finishMemories, Memory } from '../../elaborate/words/memory.ts';
import { digitsOf, type JsonBit, type JsonCell, type JsonModule, numberOf } from './json-schema.ts';
import { lowerOperator, OPERATOR_CELLS, type WordCell } from './operators.ts';
import { addReads, addWrites, MEMORY_CELLS, REGISTER_CELLS, storedBits } from './storage.ts';

export const isWordCell = (type: string): boolean =>
  [OPERATOR_CELLS, REGISTER_CELLS, MEMORY_CELLS].some((kind) => kind.test(type));

/** One instance of a module. */
export interface Surroundings {
  readonly module: JsonModule;
  readonly path: string;
  netOf(bit: JsonBit): number;
}

/** Lowers Yosys's word-level cells with the same gates as Verilog's operators, so that each X survives. */
export class WordCells {
  readonly emitter: Emitter;
  private readonly memories = new Map<string, Memory>();
  /** A read port with a clock must know all the write ports. */
  private readonly reads: (() => void)[] = [];

  /** `initials` has the values that registers start with, by net. */
  constructor(
    private readonly design: Design,
    private readonly initials: ReadonlyMap<number, number>,
    characters: number,
  ) {
    const budget = new Budget((reason) => design.fail(reason));
    budget.allow(characters / 8);
    this.emitter = new Emitter(design, new Gates(budget));
  }

  add(json: JsonCell, name: string, around: Surroundings): void {
    const { emitter, design } = this;
    const { gates } = emitter;
    const { line, scope } = design;
    gates.moveTo(line, scope);
    const cell = wordCell(json, gates, around);
    const netsOf = (pin: string): number[] =>
      (json.connections[pin] ?? []).map((bit) => (typeof bit === 'number' ? around.netOf(bit) : design.newNet(name)));
    if (REGISTER_CELLS.test(json.type)) {
      const nets = netsOf('Q');
      for (const [at, bit] of [...storedBits(cell).entries()].reverse())
        emitter.store(nets[at], { ...bit, initial: this.initials.get(nets[at]) });
    } else if (MEMORY_CELLS.test(json.type)) {
      const memory = this.memoryOf(json, name, around);
      addWrites(cell, memory);
      this.reads.push(() => {
        [design.line, design.scope] = [line, scope];
        gates.moveTo(line, scope);
        addReads(cell, memory, emitter, netsOf);
      });
    } else
      for (const [pin, word] of Object.entries(lowerOperator(cell)))
        for (const [at, net] of netsOf(pin).slice(0, word.length).entries()) emitter.drive(net, word[at]);
  }

  finish(): void {
    for (const read of this.reads) read();
    finishMemories([...this.memories.values()]);
    this.emitter.finish();
  }

  private memoryOf({ type, parameters }: JsonCell, cellName: string, { module, path }: Surroundings): Memory {
    const id = `${parameters.MEMID ?? ''}`.replace(/^\\/, '');
    const isWhole = /^\$mem(_v2)?$/.test(type);
    const name = isWhole ? cellName : path + id;
    const listed = module.memories[id];
    const [words, width, first] = isWhole
      ? ['SIZE', 'WIDTH', 'OFFSET'].map((key) => numberOf(parameters[key]))
      : [listed?.size ?? 0, listed?.width ?? 0, listed?.start_offset ?? 0];
    if (!(words >= 1 && width >= 1 && first >= 0))
      this.design.fail(`Memory ${quoted(name)} has a size or a first address that is not supported.`);
    const memory = this.memories.get(name) ?? new Memory(this.emitter, name, words, width, first);
    this.memories.set(name, memory);
    return memory;
  }
}

function wordCell({ type, parameters, connections }: JsonCell, gates: Gates, { netOf }: Surroundings): WordCell {
  const bitOf = (bit: JsonBit): Bit => {
    if (typeof bit === 'number') return netOf(bit);
    return bit === 'x'
      ? gates.unknown('explicit x')
      : bit === 'z'
        ? gates.unknown('explicit z', 'floating')
        : level(bit === '1');
  };
  const pins = new Map<string, Word>();
  return {
    type,
    gates,
    pin: (name) => pins.get(name) ?? (pins.set(name, (connections[name] ?? []).map(bitOf)).get(name) as Word),
    width: (name) => connections[name]?.length ?? 0,
    number: (name) => numberOf(parameters[name]),
    digits: (name) => [...digitsOf(parameters[name] ?? '')].reverse(),
  };
}
