// Circuits that keep their X's for many frames, which a random one seldom does.
import { Random } from '../../src/base/random.ts';

/**
 * The text of an accumulator of `width` bits that works in one of two phases. It adds its inputs or rotates, and is
 * compared with them, so it has real X's that are rare and false ones that need a proof. A few random gates read it.
 */
export function accumulatorBench(seed, width) {
  const random = new Random(seed);
  const bits = Array.from({ length: width }, (_, i) => i);
  const lines = [
    'INPUT(add); INPUT(keep); phase = DFF(next); next = NOT(phase); adding = AND(add, phase); c0 = AND(add, keep, next)',
    `same = NOR(${bits.map((i) => `e${i}`)}); flag = DFF(raised); raised = MUX(phase, flag, c${width})`,
    ...bits.map(
      (
        i,
      ) => `INPUT(d${i}); r${i} = DFF(w${i}); m${i} = AND(d${i}, adding); h${i} = XOR(r${i}, m${i}); s${i} = XOR(h${i}, c${i})
      g${i} = AND(r${i}, m${i}); p${i} = AND(h${i}, c${i}); c${i + 1} = OR(g${i}, p${i}); never${i} = AND(g${i}, p${i})
      e${i} = XOR(s${i}, d${i}); t${i} = MUX(add, r${(i + 1) % width}, s${i}); k${i} = ${random.below(8) ? `BUF(t${i})` : `AND(t${i}, mostly)`}
      w${i} = MUX(phase, r${i}, k${i})`,
    ),
    'mostly = OR(keep, d0, d1, d2); seen = AND(same, flag); OUTPUT(seen); gated = AND(r0, next, adding); OUTPUT(gated)',
  ];
  const nets = [
    'same',
    'flag',
    'phase',
    'add',
    'keep',
    ...bits.flatMap((i) => [`r${i}`, `s${i}`, `c${i}`, `never${i}`]),
  ];
  for (let i = 0; i < 12; i++) {
    lines.push(`n${i} = ${random.pick(['AND', 'NOR', 'NAND', 'XOR'])}(${random.sample(nets, 2 + random.below(2))})`);
    if (i % 4 === 3) lines.push(`OUTPUT(n${i})`);
    nets.push(`n${i}`, `n${i}`);
  }
  return lines.join('\n');
}
