// Instances of what is no module of the design: library cells, black boxes and user-defined primitives.
import { quoted } from '../../../base/errors.ts';
import { type CellType, OPEN } from '../../../elaborate/cell-type.ts';
import type { CellLibrary } from '../../cells/library.ts';
import { isPowerName } from '../../text.ts';
import { ownBits } from '../expressions/context.ts';
import type { Evaluator } from '../expressions/evaluator.ts';
import { primitiveCell } from '../primitive/primitive.ts';
import type { Places } from '../syntax/places.ts';
import type { Instance, Module, Term } from '../syntax/tree.ts';
import { netOfPin } from './wiring.ts';

/** Which share of each connection an instance in an array gets: it is the `at`th of `count`, from the left. */
export interface Share {
  readonly at: number;
  readonly count: number;
}

/** The flip-flop of the ISCAS-89 files, which some of them build from switches. */
export const isIscasFlipFlop = ({ name, ports, declarations }: Module): boolean =>
  name === 'dff' &&
  `${ports.map((port) => port.name)}` === 'CK,Q,D' &&
  [...declarations.values()].some((one) => one.kind === 'signal' && one.netType === 'trireg');

export class Cells {
  private readonly primitives = new Map<Module, CellType>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly library: CellLibrary,
    private readonly places: Places,
  ) {}

  /** `actuals` are the clock, the output and the data. */
  flipFlop(name: string, actuals: readonly (Term | undefined)[], share?: Share): void {
    const [clock, output, data] = [0, 1, 2].map((at) => this.pin(actuals[at], name, share));
    const { design } = this.evaluator;
    design.storage(output ?? design.newNet(`${name}.Q`), {
      isLatch: false,
      clock,
      data: data ?? design.newNet(`${name}.D`),
    });
  }

  /** `outputs` are known where a stub declares the cell. */
  cell({ type, pins, actuals }: Instance, name: string, share?: Share, outputs?: string[]): void {
    const { evaluator, library } = this;
    if (!pins && actuals.length > 0 && library.defines(type))
      evaluator.fail(`Connect the pins of cell ${quoted(type)} by name: a library does not give their order.`);
    const connections = new Map<string, number | number[]>();
    for (let at = 0; at < actuals.length; at++) {
      const [pin, actual] = [pins?.[at] ?? `${at + 1}`, actuals[at]];
      if (actual === undefined) continue;
      const nets = evaluator.scalar(actual) ?? this.netsOf(actual, `${name}.${pin}`, share).reverse();
      if (connections.has(pin) && !isPowerName(pin))
        evaluator.fail(`Pin ${quoted(pin)} of ${quoted(name)} is connected twice.`);
      connections.set(pin, typeof nets === 'object' && nets.length === 1 ? nets[0] : nets);
    }
    library.instantiate(evaluator.design, type, name, connections, {
      initial: evaluator.hints.get(connections.get('Q') as number),
      outputs,
    });
  }

  /** `actuals` are in the order of the ports. */
  primitive(module: Module, name: string, actuals: readonly (Term | undefined)[], share?: Share): void {
    const { design } = this.evaluator;
    const type = this.primitives.get(module) ?? this.typeOf(module);
    this.primitives.set(module, type);
    const netOn = (pin: string): number =>
      this.pin(actuals[module.ports.findIndex((port) => port.name === pin)], name, share) ??
      design.newNet(`${name}.${pin}`);
    design.instance(type, type.inputs.map(netOn), [netOn(module.ports[0].name)], name);
  }

  private typeOf({ name, line, ports, declarations, items, table = '' }: Module): CellType {
    const declared = declarations.get(ports[0]?.name);
    const output = declared?.kind === 'signal' ? declared : undefined;
    const [first] = items;
    const start = first?.kind === 'initial' && first.body.kind === 'assignment' ? first.body.value : output?.value;
    const initial =
      typeof start === 'object' && start.kind === 'number' ? Math.abs('01x'.indexOf(start.bits[0])) : undefined;
    const isSequential = output?.isVariable === true;
    return primitiveCell({
      name,
      ...this.places.locate(line),
      ports: ports.map((port) => port.name),
      isSequential,
      initial,
      table,
    });
  }

  private pin(term: Term | undefined, near: string, share?: Share): number | undefined {
    return term === undefined ? undefined : (this.evaluator.scalar(term) ?? this.netsOf(term, near, share)[0] ?? OPEN);
  }

  /** Nothing says how wide a cell's pin is, so in an array a connection is dealt out wherever it divides evenly. */
  private netsOf(term: Term, near: string, { at, count }: Share = { at: 0, count: 1 }): number[] {
    const bits = ownBits(this.evaluator.operand(term));
    const width = bits.length / count;
    const own = Number.isInteger(width) ? bits.slice((count - 1 - at) * width, (count - at) * width) : bits;
    return own.map((bit) => netOfPin(this.evaluator, bit, near));
  }
}
