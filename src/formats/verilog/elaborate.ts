import { quoted, suggestion } from '../../base/errors.ts';
import { counted } from '../../base/words.ts';
import { opOf } from '../../circuit/cells/expression.ts';
import type { ClockMode } from '../../circuit/clocking.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { type CellType, OPEN } from '../../elaborate/cell-type.ts';
import { Design } from '../../elaborate/design.ts';
import type { CellLibrary } from '../cells/library.ts';
import { finishDesign, type Port } from '../cells/ports.ts';
import { isPowerName } from '../text.ts';
import { mayFloat, Scope } from './scope.ts';
import { addAssignment, addGate, addProcess, drive } from './statements.ts';
import type { Direction, Instance, Module, Term } from './syntax.ts';
import { tableType } from './udp.ts';

/** Flattens a structural module. The hierarchy is known to be finite and within the limits. */
export function elaborate(
  top: Module,
  modules: ReadonlyMap<string, Module>,
  library: CellLibrary,
  clocks?: ClockMode,
): Netlist {
  return new Elaborator(top, modules, library).run(clocks);
}

/** The flip-flop of the ISCAS-89 files, which some of them build from switches. */
const isIscasFlipFlop = ({ name, ports, signals }: Module): boolean =>
  name === 'dff' &&
  `${ports.map((port) => port.name)}` === 'CK,Q,D' &&
  [...signals.values()].some(({ netType }) => netType === 'trireg');

class Elaborator {
  private readonly design: Design;
  private readonly initials = new Map<number, number>();
  private readonly primitives = new Map<Module, CellType>();
  private readonly positions = new Map<Module, Map<string, number>>();

  constructor(
    private readonly top: Module,
    private readonly modules: ReadonlyMap<string, Module>,
    private readonly library: CellLibrary,
  ) {
    this.design = new Design(top.file);
  }

  run(clocks?: ClockMode): Netlist {
    const { design, top } = this;
    const scope = new Scope(design, top, '', this.initials);
    design.line = top.line;
    const ports = top.ports.map(
      ({ name, inner = name }): Port => ({
        direction: this.directionOf(scope, inner),
        nets: scope.targets(inner).reverse(),
      }),
    );
    this.contents(scope);
    scope.describe(0, (port) => this.directionOf(scope, port));
    // The syntax tree is as large as the netlist, and both need not be in memory at once.
    for (const { items, signals } of this.modules.values()) {
      items.length = 0;
      signals.clear();
    }
    return finishDesign(design, ports, this.library, top.name, clocks);
  }

  private directionOf(scope: Scope, port: Term): Direction {
    const name = typeof port === 'string' ? port : scope.slots(port)[0]?.[0];
    const { module } = scope;
    return (
      module.signals.get(name)?.direction ??
      this.design.fail(
        `Port ${quoted(name ?? '')} of module ${quoted(module.name)} is declared neither input nor output.`,
      )
    );
  }

  private contents(scope: Scope): void {
    const { design } = this;
    const { items } = scope.module;
    for (const item of [
      ...items.filter(({ kind }) => kind === 'initial'),
      ...items.filter(({ kind }) => kind !== 'initial'),
    ]) {
      // Lines are those of the top module's file; what comes from another stays at its instance.
      if (scope.module.file === design.file) design.line = item.line;
      if (item.kind === 'instance') this.instance(scope, item);
      else if (item.kind === 'gate') addGate(design, scope, item);
      else if (item.kind === 'always') addProcess(design, scope, item, this.initials);
      else if (item.kind === 'initial') scope.startAt(scope.targets(item.target), item.value);
      else addAssignment(design, scope, item);
    }
  }

  private instance(scope: Scope, instance: Instance): void {
    const { design } = this;
    const { type, pins, actuals } = instance;
    const module = this.modules.get(type);
    const name = scope.path + instance.name;
    const lacksClock = actuals.length === 2 && (!module || module.ports.length === 3);
    if (type === 'dff' && !pins && (lacksClock || (!module && actuals.length === 3))) {
      const clock = lacksClock ? (scope.module.signals.has('CK') ? 'CK' : undefined) : actuals[0];
      this.flipFlop(scope, name, [clock, ...actuals.slice(-2)]);
    } else if (!module) this.cell(scope, instance, name);
    else if (isIscasFlipFlop(module)) this.flipFlop(scope, name, this.inPortOrder(module, instance));
    else if (module.table !== undefined) {
      const primitive = this.primitives.get(module) ?? tableType(module);
      this.primitives.set(module, primitive);
      const ordered = this.inPortOrder(module, instance);
      const netOn = (pin: string): number => {
        const actual = ordered[module.ports.findIndex((port) => port.name === pin)];
        return actual === undefined ? design.newNet(`${name}.${pin}`) : scope.pin(actual, name);
      };
      design.instance(primitive, primitive.inputs.map(netOn), [netOn(module.ports[0].name)], name);
    } else if (module.items.length === 0) {
      const outputs = module.ports
        .map((port) => port.name)
        .filter((port) => module.signals.get(port)?.direction === 'output');
      const named = {
        ...instance,
        pins: module.ports.map((port) => port.name),
        actuals: this.inPortOrder(module, instance),
      };
      if (outputs.length > 0) this.cell(scope, named, name, outputs);
    } else this.submodule(scope, module, this.inPortOrder(module, instance), name);
  }

  private flipFlop(scope: Scope, name: string, actuals: readonly (Term | undefined)[]): void {
    const [clock, output, data] = [0, 1, 2].map((i) =>
      actuals[i] === undefined ? undefined : scope.pin(actuals[i], name),
    );
    const { design } = this;
    design.storage(output ?? design.newNet(`${name}.Q`), {
      isLatch: false,
      clock,
      data: data ?? design.newNet(`${name}.D`),
    });
  }

  private cell(scope: Scope, { type, pins, actuals }: Instance, name: string, outputs?: string[]): void {
    const { design, library } = this;
    if (!pins && actuals.length > 0 && library.defines(type))
      design.fail(`Connect the pins of cell ${quoted(type)} by name: a library does not give their order.`);
    const connections = new Map<string, number | number[]>();
    for (let i = 0; i < actuals.length; i++) {
      const [pin, actual] = [pins?.[i] ?? `${i + 1}`, actuals[i]];
      if (actual === undefined || isPowerName(pin)) continue;
      if (connections.has(pin)) design.fail(`Pin ${quoted(pin)} of ${quoted(name)} is connected twice.`);
      const nets = scope.scalar(actual) ?? this.netsOf(scope, actual, scope.width(actual), `${name}.${pin}`).reverse();
      connections.set(pin, typeof nets === 'object' && nets.length === 1 ? nets[0] : nets);
    }
    library.instantiate(design, type, name, connections, {
      initial: this.initials.get(connections.get('Q') as number),
      outputs,
    });
  }

  private netsOf(scope: Scope, term: Term, width: number, near: string): number[] {
    return scope.bits(term, width).map((bit) => {
      if (!mayFloat(bit)) return this.design.netOf(bit, near);
      const net = this.design.newNet(near);
      drive(this.design, net, bit);
      return net;
    });
  }

  private inPortOrder(module: Module, { name, pins, actuals }: Instance): readonly (Term | undefined)[] {
    const { design } = this;
    if (!pins) {
      if (actuals.length <= module.ports.length) return actuals;
      design.fail(
        `Module ${quoted(module.name)} has ${counted(module.ports.length, 'port')}, but ${quoted(name)} connects ${actuals.length}.`,
      );
    }
    if (!this.positions.has(module)) this.positions.set(module, new Map(module.ports.map((port, i) => [port.name, i])));
    const ordered: (Term | undefined)[] = [];
    for (const [i, pin] of (pins ?? []).entries()) {
      const position = this.positions.get(module)?.get(pin);
      if (position === undefined) {
        if (isPowerName(pin)) continue;
        design.fail(
          `Module ${quoted(module.name)} has no port ${quoted(pin)}.${suggestion(
            pin,
            module.ports.map((port) => port.name),
          )}`,
        );
      } else if (position in ordered && !isPowerName(pin))
        design.fail(`Port ${quoted(pin)} of ${quoted(name)} is connected twice.`);
      else ordered[position] = actuals[i];
    }
    return ordered;
  }

  private submodule(outer: Scope, module: Module, actuals: readonly (Term | undefined)[], name: string): void {
    const { design } = this;
    const scope = new Scope(design, module, `${name}.`, this.initials);
    for (const [i, { name: port, inner = port }] of module.ports.entries()) {
      const actual = actuals[i];
      if (actual === undefined) continue;
      const [direction, width] = [this.directionOf(scope, inner), scope.width(inner)];
      const nets =
        direction === 'output'
          ? outer
              .bits(actual)
              .map((bit) =>
                typeof bit === 'number'
                  ? bit
                  : opOf(bit) <= Op.One
                    ? OPEN
                    : design.fail(`Output ${quoted(port)} of ${quoted(name)} is connected to an expression.`),
              )
          : this.netsOf(
              outer,
              actual,
              direction === 'input' ? width : Math.min(width, outer.width(actual)),
              `${name}.${port}`,
            );
      if (direction === 'output') for (const net of nets.slice(width)) if (net !== OPEN) design.gate(net, Op.Zero, []);
      scope.bind(inner, nets);
    }
    const parent = design.scope;
    const index =
      design.scopes.push({
        name: name.slice(outer.path.length),
        type: module.name,
        kind: 'module',
        parent,
        ports: [],
      }) - 1;
    design.scope = index;
    this.contents(scope);
    scope.describe(index, (port) => module.signals.get(scope.slots(port)[0]?.[0])?.direction ?? 'inout');
    design.scope = parent;
  }
}
