import { counted, listed } from '../../base/wording.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { controllingValue, Op } from '../../circuit/op.ts';
import { asWritten } from '../../circuit/written.ts';
import { isFex, NetClass } from '../../logic/values/classes.ts';
import { isRegister, netsRead } from '../cone.ts';
import { type Mark, type Painter, strongestMark } from '../figure/paint.ts';
import { blocksOf, netsWithin } from './tree.ts';

/** What a closed block says of the nets in it, in one frame. */
export interface Holdings {
  readonly real: number;
  readonly false: number;
  readonly unresolved: number;
  /** An X arises in it that did not come in. */
  readonly born: boolean;
  /** A real X goes into one of its gates, and a false one comes out. */
  readonly cancels: boolean;
  readonly mark?: Mark;
  readonly tag?: string;
  readonly heat?: number;
}

export function holdingsOf(
  netlist: Netlist,
  path: string,
  painter: Painter,
  frame: number,
  unrolled = false,
): Holdings {
  const block = blocksOf(netlist, unrolled).byPath.get(path);
  const nets = block ? netsWithin(block) : [];
  const { op } = asWritten(netlist);
  const paints = nets.map((net) => painter(net, frame));
  const classesRead = (net: number): NetClass[] =>
    netsRead(netlist, net).map((read) => painter(read, frame).netClass ?? NetClass.Pex);
  const counts = { real: 0, false: 0, unresolved: 0 };
  let [born, cancels, heat] = [false, false, 0];
  for (const [i, { netClass, heat: own = 0 }] of paints.entries()) {
    heat = Math.max(heat, own);
    if (netClass === undefined || netClass < NetClass.Pex) continue;
    const net = nets[i];
    counts[isFex(netClass) ? 'false' : netClass === NetClass.Rex ? 'real' : 'unresolved']++;
    if (isRegister(netlist, net)) born ||= frame === 0;
    else if (isFex(netClass)) cancels ||= cancelsAt(op[net], classesRead(net));
    else born ||= op[net] === Op.Unknown || (makesUnknowns(netlist, net, frame) && classesRead(net).every(isKnown));
  }
  const mark = strongestMark(paints);
  const tag = (paints.find((paint) => paint.tag && paint.mark === mark) ?? paints.find((paint) => paint.tag))?.tag;
  return { ...counts, born, cancels, mark, tag, heat };
}

const isKnown = (netClass: NetClass): boolean => netClass < NetClass.Pex;

/** After the first frame, a latch or a memory with known inputs only shows an X that it has kept. */
function makesUnknowns({ cells, cellOf }: Netlist, net: number, frame: number): boolean {
  return cellOf[net] >= 0 && (frame === 0 || !/latch|memory/.test(cells[cellOf[net]].symbol));
}

/** For a gate with a false X on its output: whether no false X on an input can account for that. */
function cancelsAt(op: number, inputs: readonly NetClass[]): boolean {
  const deciding = controllingValue(op);
  const mayDecide = (input: NetClass): boolean => isFex(input) && (deciding < 0 || input === NetClass.Fex0 + deciding);
  return inputs.some((input) => !isKnown(input) && !isFex(input)) && !inputs.some(mayDecide);
}

export function describeHoldings(holdings: Holdings): string {
  const kinds = (['real', 'false', 'unresolved'] as const).filter((kind) => holdings[kind] > 0);
  const counts = listed(kinds.map((kind) => counted(holdings[kind], `${kind} X`, `${kind} X's`)));
  const events = `${holdings.born ? ' An X is born in it.' : ''}${holdings.cancels ? ' An X cancels in it.' : ''}`;
  return `It holds ${counts || 'no X'}.${events}`;
}
