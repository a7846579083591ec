import { quoted } from '../../base/errors.ts';
import { constant, not, unknown } from '../../circuit/cells/expression.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { SWITCH } from '../../elaborate/cell-type.ts';
import { Design } from '../../elaborate/design.ts';
import { CellLibrary } from '../cells/library.ts';
import { parameterText } from '../cells/models.ts';
import { finishDesign, type Port } from '../cells/ports.ts';
import { chooseTop, type Hierarchy, type Outline } from '../hierarchy.ts';
import type { CircuitSource } from '../source.ts';
import type { WithModels } from '../with-models.ts';
import { digitsOf, type JsonBit, type JsonCell, type JsonModule, numberOf, parseYosysJson } from './json-schema.ts';
import { addMemory, isPlainMemory } from './memory.ts';

/** Our synthesis script puts this attribute on the signals that are registers, whose names are the best. */
export const REGISTER = 'xlens_register';

/** Cells that drive nothing. */
const CHECKS = /^\$(check|assert|assume|cover|live|fair|print)$/;
const NOTES = /^\$(scopeinfo|specify[23]|specrule|input_port)$/;

export class JsonReader {
  readonly hierarchy: Hierarchy;
  private readonly modules = new Map<string, JsonModule>();
  private readonly stubs = new Map<string, JsonModule>();
  private readonly library: CellLibrary;
  private readonly design: Design;
  private readonly initials = new Map<number, number>();
  private hasChecks = false;

  /** `lineOf` gives the line of `source` for a cell, from its module's name, its own, or its `src` attribute. */
  constructor(
    private readonly source: CircuitSource,
    json: string,
    private readonly lineOf: (module: string, cell: string, places: string) => number,
  ) {
    this.library = new CellLibrary(source);
    this.design = new Design(source.name);
    const outlines = new Map<string, Outline>();
    for (const [name, module] of parseYosysJson({ name: source.name, text: json })) {
      const { attributes, cells, ports } = module;
      const isStub =
        numberOf(attributes.blackbox) ||
        (!numberOf(attributes.top) && this.library.defines(name) && Object.keys(cells).length === 0);
      (isStub ? this.stubs : this.modules).set(name, module);
      if (isStub) continue;
      const uses = new Map<string, number>();
      for (const { type } of Object.values(cells)) uses.set(type, (uses.get(type) ?? 0) + 1);
      outlines.set(name, {
        name,
        line: lineOf(name, name, '') || 1,
        uses,
        size: Object.keys(cells).length,
        rank: numberOf(attributes.top) ? 2 : Math.sign(Object.keys(ports).length),
      });
    }
    this.hierarchy = chooseTop(source, outlines, [...outlines.values()]);
  }

  isGateLevel(): boolean {
    const isRead = ({ type }: JsonCell): boolean =>
      !type.startsWith('$') ||
      this.modules.has(type) ||
      this.library.defines(type) ||
      type === '$anyseq' ||
      CHECKS.test(type) ||
      NOTES.test(type);
    return this.hierarchy.used.every((name) =>
      Object.values(this.modules.get(name)?.cells ?? {}).every((cell) => isRead(cell) || isPlainMemory(cell)),
    );
  }

  read(withModels: WithModels): Netlist {
    return withModels(this.design, this.library, () => this.build());
  }

  private build(): Netlist {
    const { design } = this;
    const top = this.modules.get(this.hierarchy.top) as JsonModule;
    const netOf = this.netsOf(top, '', new Map());
    const ports = Object.entries(top.ports).map(([name, port]): Port => {
      const nets = port.bits.map((bit, i) => {
        const [net, own] = [netOf(bit), bitName(name, port, i)];
        if (port.direction !== 'output' || design.names[net] === own) return net;
        const copy = design.newNet(own);
        design.assign(copy, net);
        return copy;
      });
      return { direction: port.direction, nets: nets.reverse() };
    });
    this.contents(this.hierarchy.top, '', netOf);
    if (this.hasChecks) design.warn('Assertions and printing drive no net, and are left out.', 0);
    this.library.models?.finish();
    return finishDesign(design, ports, this.library, this.hierarchy.top, this.source.clocks);
  }

  /** The nets of one instance of a module, made on demand. `nets` has those of its ports. */
  private netsOf(module: JsonModule, path: string, nets: Map<number, number>): (bit: JsonBit) => number {
    const { design } = this;
    const names = new Map<JsonBit, { name: string; merit: number }>();
    const starts = new Map<JsonBit, number>();
    const ports = Object.entries(module.ports).map(([name, port]) => [name, { ...port, attributes: {} }] as const);
    for (const [name, signal] of [...ports, ...Object.entries(module.netnames)]) {
      const attributes: JsonModule['attributes'] = signal.attributes;
      const direction = Object.hasOwn(module.ports, name) ? module.ports[name].direction : undefined;
      const depth = name.split('.').length;
      const merit =
        direction && direction !== 'output'
          ? 3
          : REGISTER in attributes && depth === 1
            ? 2
            : direction
              ? 1
              : name.includes('$') && name[0] === '$'
                ? -Infinity
                : -depth;
      for (const [i, bit] of signal.bits.entries()) {
        if (merit > (names.get(bit)?.merit ?? -Infinity)) names.set(bit, { name: bitName(name, signal, i), merit });
        const start = attributes.init === undefined ? -1 : '01'.indexOf(digitsOf(attributes.init).at(-1 - i) ?? '0');
        if (start >= 0) starts.set(bit, start);
      }
    }
    return (bit) => {
      if (bit === '0' || bit === '1') return design.netOf(constant(bit === '1'), '');
      if (typeof bit === 'string') return design.netOf(unknown(bit === 'x' ? 'constant' : 'floating'), `1'b${bit}`);
      const net = nets.get(bit) ?? design.newNet(path + (names.get(bit)?.name ?? `n${bit}`));
      nets.set(bit, net);
      if (starts.has(bit)) this.initials.set(net, starts.get(bit) as number);
      return net;
    };
  }

  private contents(moduleName: string, path: string, netOf: (bit: JsonBit) => number): void {
    const { design, library } = this;
    const module = this.modules.get(moduleName) as JsonModule;
    let read: Set<JsonBit> | undefined;
    const switched = busMultiplexers(Object.values(module.cells));
    const cells = Object.entries(module.cells).map(([key, cell]) => ({
      key,
      cell,
      line: this.lineOf(moduleName, key, `${cell.attributes.src ?? ''}`),
    }));
    // The bits of a register share a line, and are listed from left to right. Yosys numbers them from the right.
    const register = ({ connections: { Q } }: JsonCell): string =>
      typeof Q?.[0] === 'number' ? design.names[netOf(Q[0])].replace(/\[\d+\]$/, '') : '';
    const bitOf = ({ connections: { Q } }: JsonCell): number => Number(Q?.[0]) || 0;
    cells.sort(
      (a, b) =>
        a.line - b.line || register(a.cell).localeCompare(register(b.cell), 'en') || bitOf(b.cell) - bitOf(a.cell),
    );
    for (const [index, { key, cell, line }] of cells.entries()) {
      const { type, connections } = cell;
      const name = path + (key.startsWith('$') ? `g${index}` : key);
      const inner = this.modules.get(type);
      design.line = line;
      if (inner) this.submodule(inner, cell, name, netOf);
      else if (CHECKS.test(type)) this.hasChecks = true;
      else if (isPlainMemory(cell)) addMemory(design, name, cell, netOf);
      else if (type === '$anyseq') {
        read ??= bitsReadIn(module);
        for (const bit of connections.Y ?? []) if (read.has(bit)) design.assign(netOf(bit), unknown('constant'));
      } else if (switched.has(cell)) {
        const [select, output] = [netOf(connections.S[0]), netOf(connections.Y[0])];
        if (connections.A[0] !== 'z')
          design.instance(SWITCH, [netOf(connections.A[0]), design.netOf(not(select), name)], [output]);
        if (connections.B[0] !== 'z') design.instance(SWITCH, [netOf(connections.B[0]), select], [output]);
      } else if (!NOTES.test(type)) {
        const pins = new Map(Object.entries(connections).map(([pin, bits]) => [pin, bits.map(netOf).reverse()]));
        const stub = Object.entries(this.stubs.get(type)?.ports ?? {}).map(([pin, port]) => [pin, port.direction]);
        const directions = cell.port_directions ? Object.entries(cell.port_directions) : stub;
        const outputs =
          directions.length > 0
            ? directions.flatMap(([pin, direction]) => (direction === 'output' ? pin : []))
            : undefined;
        library.instantiate(design, type, name, pins, {
          initial: this.initials.get(pins.get('Q')?.[0] ?? -1),
          outputs,
          parameters: library.hasModel(type) ? parametersOf(cell) : undefined,
        });
      }
    }
  }

  private submodule(module: JsonModule, cell: JsonCell, name: string, outerNet: (bit: JsonBit) => number): void {
    const { design } = this;
    const nets = new Map<number, number>();
    const copies: [number, JsonBit][] = [];
    const connected = Object.entries(cell.connections).map(([pin, bits]) => {
      const port = /^\$\d+$/.test(pin)
        ? Object.values(module.ports)[Number(pin.slice(1)) - 1]
        : Object.hasOwn(module.ports, pin) && module.ports[pin];
      return port ? { ...port, outer: bits } : design.fail(`Module ${quoted(cell.type)} has no port ${quoted(pin)}.`);
    });
    // Inputs first: an output may be one of them under another name.
    for (const { bits, outer, direction } of connected.sort((a, b) => a.direction.localeCompare(b.direction)))
      for (const [i, bit] of bits.slice(0, outer.length).entries()) {
        if (direction === 'output' && typeof outer[i] === 'string') continue;
        if (typeof bit === 'number' && !nets.has(bit)) nets.set(bit, outerNet(outer[i]));
        else if (direction === 'output') copies.push([outerNet(outer[i]), bit]);
      }
    const netOf = this.netsOf(module, `${name}.`, nets);
    for (const [net, bit] of copies) design.assign(net, netOf(bit));
    this.contents(cell.type, `${name}.`, netOf);
  }
}

/** Yosys adds a space to a string that would pass for binary. */
function parametersOf({ parameters }: JsonCell): Map<string, string> {
  const textOf = (value: string | number): string =>
    typeof value === 'number' || /^[01xz]+$/.test(value)
      ? parameterText(digitsOf(value))
      : JSON.stringify(value.replace(/^([01xz]* *) $/, '$1'));
  return new Map(Object.entries(parameters).map(([name, value]) => [name, textOf(value)]));
}

function bitName(
  name: string,
  { bits, offset, upto }: { bits: unknown[]; offset: number; upto: number },
  index: number,
): string {
  return bits.length === 1 && offset === 0 ? name : `${name}[${offset + (upto ? bits.length - 1 - index : index)}]`;
}

/** Yosys keeps each `$anyseq`, read or not. */
function bitsReadIn({ cells, ports }: JsonModule): Set<JsonBit> {
  const readers = Object.values(cells).filter(({ type }) => type !== '$anyseq');
  const connections = readers.flatMap((cell) => Object.values(cell.connections).flat());
  return new Set([...connections, ...Object.values(ports).flatMap(({ bits }) => bits)]);
}

/** The multiplexers that pass a Z on to a net with other drivers, as in `e ? a : f ? b : 1'bz`. */
function busMultiplexers(cells: readonly JsonCell[]): Set<JsonCell> {
  const drivers = new Map<JsonBit, JsonCell[]>();
  for (const cell of cells) {
    const { A, B, S, Y } = cell.connections;
    if (
      Y?.length === 1 &&
      (cell.type === '$_TBUF_' || (cell.type === '$_MUX_' && [A, B, S].every((bits) => bits?.length === 1)))
    )
      drivers.get(Y[0])?.push(cell) ?? drivers.set(Y[0], [cell]);
  }
  const found = new Set<JsonCell>();
  const seen = new Set<JsonCell>();
  const floats = (cell: JsonCell, depth: number): boolean => {
    if (cell.type === '$_TBUF_' || seen.has(cell) || depth > 500) return cell.type === '$_TBUF_' || found.has(cell);
    seen.add(cell);
    const sides = [cell.connections.A[0], cell.connections.B[0]];
    const floating = sides.filter(
      (bit) => bit === 'z' || drivers.get(bit)?.filter((driver) => floats(driver, depth + 1)).length,
    );
    return floating.length > 0 && found.add(cell).has(cell);
  };
  for (const several of drivers.values()) if (several.length > 1) for (const cell of several) floats(cell, 0);
  return found;
}
