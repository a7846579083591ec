import { type Netlist, perNetlist } from '../../../circuit/netlist.ts';
import { controllingValue, isInverting, Op } from '../../../circuit/op.ts';

/**
 * Goldstein's SCOAP measures for a circuit without state. They only guide the search. An X source cannot be set at any
 * cost, so `Infinity` marks what three-valued logic cannot control or observe.
 */
interface Testability {
  /** At `2 * node + value`, the effort of giving the node that value. */
  readonly control: Float64Array;
  /** By node, the effort of making its value show at an output pin. */
  readonly observe: Float64Array;
}

export const testability: (circuit: Netlist) => Testability = perNetlist((circuit) => {
  const control = controllability(circuit);
  return { control, observe: observability(circuit, control) };
});

function controllability({ size, op, faninStart, fanin }: Netlist): Float64Array {
  const control = new Float64Array(2 * size);
  for (let node = 0; node < size; node++) {
    const first = faninStart[node];
    const decisive = controllingValue(op[node]);
    let zero = op[node] === Op.Unknown || op[node] === Op.One ? Infinity : 0;
    let one = op[node] === Op.Unknown || op[node] === Op.Zero ? Infinity : 0;
    if (op[node] >= Op.Mux) {
      const [select, low, high] = [2 * fanin[first], 2 * fanin[first + 1], 2 * fanin[first + 2]];
      const cost = (value: number): number =>
        Math.min(
          control[select] + control[low + value],
          control[select + 1] + control[high + value],
          op[node] === Op.Mux ? control[low + value] + control[high + value] : Infinity,
        );
      zero = cost(0);
      one = cost(1);
    } else if (op[node] >= Op.Buf) {
      zero = control[2 * fanin[first]];
      one = control[2 * fanin[first] + 1];
      for (let edge = first + 1; edge < faninStart[node + 1]; edge++) {
        const low = control[2 * fanin[edge]];
        const high = control[2 * fanin[edge] + 1];
        const even =
          decisive === 0 ? Math.min(zero, low) : decisive === 1 ? zero + low : Math.min(zero + low, one + high);
        one = decisive === 0 ? one + high : decisive === 1 ? Math.min(one, high) : Math.min(zero + high, one + low);
        zero = even;
      }
    }
    const inverts = isInverting(op[node]) ? 1 : 0;
    const step = op[node] === Op.Buf || op[node] === Op.Not ? 0 : 1;
    control[2 * node + inverts] = zero + step;
    control[2 * node + 1 - inverts] = one + step;
  }
  return control;
}

function observability({ size, op, faninStart, fanin, outputPins }: Netlist, control: Float64Array): Float64Array {
  const observe = new Float64Array(size).fill(Infinity);
  for (const pin of outputPins) observe[pin] = 0;
  for (let node = size - 1; node >= 0; node--) {
    if (observe[node] === Infinity) continue;
    const first = faninStart[node];
    const end = faninStart[node + 1];
    const decisive = controllingValue(op[node]);
    const passing = (edge: number): number => {
      const side = 2 * fanin[edge];
      return decisive < 0 ? Math.min(control[side], control[side + 1]) : control[side + 1 - decisive];
    };
    let sum = 0;
    let blocked = 0;
    for (let edge = first; edge < end; edge++)
      if (passing(edge) === Infinity) blocked++;
      else sum += passing(edge);
    for (let edge = first; edge < end; edge++) {
      const own = passing(edge);
      let sides = blocked > (own === Infinity ? 1 : 0) ? Infinity : sum - (own === Infinity ? 0 : own);
      if (op[node] >= Op.Mux && edge > first) sides = control[2 * fanin[first] + edge - first - 1];
      observe[fanin[edge]] = Math.min(observe[fanin[edge]], observe[node] + sides + 1);
    }
  }
  return observe;
}
