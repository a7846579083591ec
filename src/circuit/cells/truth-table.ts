import { isInverting, Op } from '../op.ts';
import { constant, type Expression, leavesOf, mux, not, opOf, xor } from './expression.ts';

/** Up to this many inputs, it is cheap to look for the best one to split on. */
const SMALL = 8;

const cofactor = (table: string, input: number, value: number): string =>
  [...table].filter((_, row) => ((row >> input) & 1) === value).join('');

function supportSize(table: string): number {
  let size = 0;
  for (let input = 0; 1 << input < table.length; input++)
    if (cofactor(table, input, 0) !== cofactor(table, input, 1)) size++;
  return size;
}

/** The input whose cofactors read the fewest inputs: the select of a multiplexer, if the table is one. */
function bestSplit(table: string, inputs: number): number {
  if (inputs > SMALL) return inputs - 1;
  const costs = Array.from({ length: inputs }, (_, input) => {
    const [low, high] = [cofactor(table, input, 0), cofactor(table, input, 1)];
    return low === high ? 0 : supportSize(low) + supportSize(high);
  });
  return costs.indexOf(Math.min(...costs));
}

/** Joins a gate with a like gate below it, and turns AND(¬a, ¬b) into NOR(a, b). */
function tidied(expression: Expression): Expression {
  if (typeof expression !== 'object' || expression.op < Op.And || expression.op > Op.Xnor) return expression;
  const inverted = isInverting(expression.op);
  const op = (expression.op - (inverted ? 1 : 0)) as Op;
  const dual = op === Op.And ? Op.Nor : op === Op.Or ? Op.Nand : undefined;
  const of = expression.of.flatMap((part) => {
    if (typeof part !== 'object') return [part];
    return part.op === op ? part.of : part.op === dual ? part.of.map(not) : [part];
  });
  const plain = dual && of.every((part) => opOf(part) === Op.Not) ? { op: dual, of: of.map(not) } : { op, of };
  return inverted ? not(plain) : plain;
}

/**
 * The function whose value in row `r` is `table[r]`, `inputs[0]` being the lowest bit of `r`. It is a Shannon
 * expansion, so three-valued simulation of it gives X only where the value truly depends on the X inputs.
 */
export function fromTruthTable(table: string, inputs: readonly string[]): Expression {
  const done = new Map<string, Expression>();
  const expand = (rows: string, names: readonly string[]): Expression => {
    if (!rows.includes('0') || !rows.includes('1')) return constant(rows[0] === '1');
    const key = `${rows} ${names.join(' ')}`;
    let result = done.get(key);
    if (result === undefined) {
      const split = bestSplit(rows, names.length);
      const rest = names.filter((_, input) => input !== split);
      const [low, high] = [cofactor(rows, split, 0), cofactor(rows, split, 1)];
      const whenLow = expand(low, rest);
      if (low.length === 1 || [...low].some((bit, row) => bit === high[row]))
        result = mux(names[split], whenLow, expand(high, rest));
      else if (opOf(whenLow) === Op.Not || opOf(whenLow) === Op.Xnor) result = not(xor([names[split], not(whenLow)]));
      else result = xor([names[split], whenLow]);
      result = tidied(result);
      if (typeof result === 'object' && result.op === Op.Mux && result.of.slice(1).every((x) => opOf(x) === Op.Not))
        result = not(mux(result.of[0], not(result.of[1]), not(result.of[2])));
      done.set(key, result);
    }
    return result;
  };
  return expand(table, inputs);
}

function valueIn(expression: Expression, row: number, inputs: readonly string[]): number {
  if (typeof expression !== 'object') return (row >> inputs.indexOf(expression)) & 1;
  const { op } = expression;
  const of = expression.of.map((operand) => valueIn(operand, row, inputs));
  if (op <= Op.One) return op - Op.Zero;
  if (op >= Op.Mux) return of[1 + of[0]];
  const ones = of.reduce((sum, value) => sum + value, 0);
  const plain = op <= Op.Nand ? ones === of.length : op <= Op.Nor ? ones > 0 : ones & 1;
  return Number(plain) ^ (isInverting(op) ? 1 : 0);
}

/** Whether some input is read both plain and inverted, so that an X on it can meet its own inverse. */
function reconverges(expression: Expression): boolean {
  const polarities = new Map<string, number>();
  const visit = (part: Expression, polarity: number): boolean => {
    if (typeof part !== 'object') {
      const before = polarities.get(part);
      polarities.set(part, polarity);
      return before !== undefined && (before !== polarity || polarity === 0);
    }
    const inner = part.op >= Op.Xor ? 0 : isInverting(part.op) ? -polarity : polarity;
    return part.of.some((operand) => visit(operand, inner));
  };
  return visit(expression, 1);
}

/**
 * The function of a library cell, in a form that adds no pessimism of its own. Libraries write a multiplexer as
 * `(S & B) | (A & !S)`, which would give X for an unknown select although A and B agree.
 */
export function withoutPessimism(expression: Expression): Expression {
  const inputs = leavesOf([expression]).sort();
  if (inputs.length > SMALL) return expression;
  const table = Array.from({ length: 1 << inputs.length }, (_, row) => valueIn(expression, row, inputs)).join('');
  const expanded = fromTruthTable(table, inputs);
  const isOneGate = typeof expanded !== 'object' || expanded.of.every((operand) => typeof operand !== 'object');
  return isOneGate || reconverges(expression) ? expanded : expression;
}
