import { grown } from '../../base/int-list.ts';
import { signOf, variableOf } from '../../base/literal.ts';
import { Random } from '../../base/random.ts';
import { type BoundTest, unknownEntry, X } from '../../circuit/test.ts';
import { functionSystem, remembered } from '../../logic/values/functions.ts';
import { refined, simple } from '../../logic/values/symbolic.ts';
import type { Value, ValueSystem } from '../../logic/values/value.ts';
import { Aig, wordOf } from '../../solvers/aig/aig.ts';
import { AigProver } from '../../solvers/aig/prover.ts';
import { Blur, type Content, type Rules } from './protocol.ts';

/** A value system, and the way to tell what one of its values is. */
export interface Reader {
  readonly system: ValueSystem;
  read(value: Value): Generator<undefined, Content>;
  /** Whether the values have outgrown the memory set aside for them. */
  isFull(): boolean;
}

/** By the value of each named unknown without its lowest bit, that unknown as a content; the constants likewise. */
function namedValues({ unknowns }: BoundTest, system: ValueSystem): Map<number, Content> {
  const contents = new Map([[0, 0]]);
  for (const [index, { name }] of unknowns.entries())
    if (name !== undefined) contents.set(variableOf(system.unknown(index)), unknownEntry(index));
  return contents;
}

/** Carter's 2Z+3 values. As in the paper, an X in the protocol has no name. */
export function symbolicReader(test: BoundTest, rules: Rules): Reader {
  const carter = { simple, refined }[rules];
  const system: ValueSystem = {
    ...carter,
    unknown: (index) => (test.unknowns[index].name === undefined ? X : carter.unknown(index)),
  };
  const named = namedValues(test, system);
  return {
    system,
    // biome-ignore lint/correctness/useYield: only the exact reader needs pauses
    *read(value) {
      const content = named.get(variableOf(value));
      return content === undefined ? Blur.X : content ^ (value & 1);
    },
    isFull: () => false,
  };
}

const MAX_AIG_NODES = 4_000_000;

/**
 * Values are AIG literals. Simulation on 32 random assignments leaves few constants and named unknowns that a literal
 * could equal, and the prover settles those, within `budget` conflicts each.
 */
export function exactReader(test: BoundTest, budget: number): Reader {
  const aig = new Aig();
  const prover = new AigProver(aig);
  const inputs = remembered(() => aig.input());
  const system = functionSystem(aig, inputs);
  const named = namedValues(test, system);
  const random = new Random(1);
  let words: Int32Array = new Int32Array(1);
  let simulated = 1;
  const simulateNewNodes = (): void => {
    if (words.length < aig.size) words = grown(words, 2 * aig.size);
    const nodes = Int32Array.from({ length: aig.size - simulated }, (_, i) => simulated + i);
    for (const node of nodes) if (aig.isInput(node)) words[node] = random.word();
    aig.simulate(words, nodes);
    simulated = aig.size;
  };
  const lookalikes = new Map<number, Value[]>();
  const lookalikesOf = (value: Value): Value[] => {
    simulateNewNodes();
    if (lookalikes.size === 0)
      for (const literal of [...named.keys()].flatMap((node) => [2 * node, 2 * node + 1]))
        lookalikes.set(wordOf(words, literal), [...(lookalikes.get(wordOf(words, literal)) ?? []), literal]);
    return lookalikes.get(wordOf(words, value)) ?? [];
  };

  function* identify(value: Value): Generator<undefined, Content> {
    let content: Content = Blur.Mixed;
    for (const candidate of lookalikesOf(value)) {
      const differs = aig.xor(value, candidate);
      const result = differs === 0 ? 'unsat' : yield* prover.satisfy(differs, budget);
      if (result === 'unsat') return (named.get(variableOf(candidate)) as Content) ^ signOf(candidate);
      if (result === 'undecided') content = Blur.Undecided;
      yield;
    }
    return content;
  }
  const known = new Map<Value, Content>();
  return {
    system,
    *read(value) {
      const content = named.get(variableOf(value));
      if (content !== undefined) return content ^ (value & 1);
      if (!known.has(value)) known.set(value, yield* identify(value));
      return known.get(value) as Content;
    },
    isFull: () => aig.size > MAX_AIG_NODES,
  };
}
