import { counted } from '../../../base/wording.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { isSource } from '../../../circuit/op.ts';
import { Evaluator } from '../../../logic/values/evaluator.ts';
import { functionSystem } from '../../../logic/values/functions.ts';
import { Aig } from '../../../solvers/aig/aig.ts';
import { AigEncoder, Cnf } from '../../../solvers/aig/cnf.ts';
import { marked } from '../../phrases.ts';
import { list } from './figures.ts';
import { gateType, inputsOf, netNamed, nodesOf } from './looks.ts';
import { type Remark, remark } from './walk.ts';

/** The clauses that the solvers' own encoder writes for one gate or cell, taken by itself. */
export function clausesOf(netlist: Netlist, net: number): Remark {
  const { names } = netlist;
  const name = netNamed(netlist, net);
  if (isSource(netlist.op[net]))
    return remark(`${name} is a variable without clauses: the solver may choose its value.`);
  const aig = new Aig();
  const values = new Int32Array(netlist.size);
  const inputs = [...new Set(inputsOf(netlist, net))];
  for (const input of inputs) values[input] = aig.input();
  new Evaluator(
    netlist,
    functionSystem(aig, () => aig.input()),
  ).settleNodes(values, nodesOf(netlist, net));
  if (values[net] < 2)
    return remark(`${name} is the constant ${values[net]}, which is put straight into the gates that read it.`);

  const cnf = new Cnf();
  const encoder = new AigEncoder(aig, cnf);
  const output = encoder.encode(values[net]);
  const spellings = new Map(
    [net, ...inputs].flatMap((one) => {
      const literal = encoder.lookUp(values[one]);
      return [
        [literal, names[one]],
        [literal ^ 1, `¬${names[one]}`],
      ] as const;
    }),
  );
  const spell = (literal: number): string => spellings.get(literal) ?? `${literal & 1 ? '¬' : ''}t${literal >> 1}`;
  const gate = `the ${gateType(netlist, net)} that drives ${name}`;
  if (cnf.clauses.length === 0)
    return remark(`${gate} needs no clauses: the formula has ${marked(spell(output))} wherever ${name} is read.`);
  const helpers = cnf.clauses.flat().some((literal) => !spellings.has(literal)) ? ' Each t is a wire inside it.' : '';
  return remark(
    `${gate} becomes ${counted(cnf.clauses.length, 'clause')}. A clause needs at least one true term, and all hold just when ${name} has the gate's value.${helpers}`,
    list(
      `The clauses of ${names[net]}`,
      cnf.clauses.map((clause) => clause.map(spell).join(' ∨ ')),
    ),
  );
}
