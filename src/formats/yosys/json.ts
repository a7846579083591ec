import { quoted } from '../../base/errors.ts';
import { constant, not, unknown } from '../../circuit/cells/expression.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { NO_NET } from '../../circuit/structure.ts';
import { withCauses } from '../../elaborate/causes.ts';
import { SWITCH } from '../../elaborate/cell-type.ts';
import { Design } from '../../elaborate/design.ts';
import { CellLibrary } from '../cells/library.ts';
import { parameterText } from '../cells/models.ts';
import { finishDesign, type Port } from '../cells/ports.ts';
import { chooseTop, type Hierarchy, type Outline } from '../hierarchy.ts';
import type { CircuitSource } from '../source.ts';
import type { WithModels } from '../with-models.ts';
import {
  digitsOf,
  type JsonBit,
  type JsonCell,
  type JsonModule,
  lineFinder,
  numberOf,
  parseYosysJson,
} from './json-schema.ts';
import { isWordCell, WordCells } from './word-cells.ts';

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
  private readonly lineOf: (module: string, key: string) => number;
  private readonly words: WordCells;
  private readonly copies: number[] = [];
  private hasChecks = false;

  constructor(private readonly source: CircuitSource) {
    this.lineOf = lineFinder(source.text);
    this.library = new CellLibrary(source);
    this.design = new Design(source.name);
    this.design.sparse = source.sparse;
    this.words = new WordCells(this.design, this.initials, source.text.length);
    const outlines = new Map<string, Outline>();
    for (const [name, module] of parseYosysJson(source)) {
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
        line: this.lineOf(name, name) || 1,
        uses,
        size: Object.keys(cells).length,
        rank: numberOf(attributes.top) ? 2 : Math.sign(Object.keys(ports).length),
      });
    }
    this.hierarchy = chooseTop(source, outlines, [...outlines.values()]);
  }

  read(withModels: WithModels): Netlist {
    return withModels(this.design, this.library, () => this.build());
  }

  private build(): Netlist {
    const { design } = this;
    const top = this.modules.get(this.hierarchy.top) as JsonModule;
    const nets = new Map<number, number>();
    const netOf = this.netsOf(top, '', nets);
    const ports = Object.entries(top.ports).map(([name, port]): Port => {
      const nets = port.bits.map((bit, i) => {
        const [net, own] = [netOf(bit), bitName(name, port, i)];
        if (port.direction !== 'output' || design.names[net] === own) return net;
        const copy = design.newNet(own);
        design.assign(copy, net);
        this.copies.push(copy);
        return copy;
      });
      return { direction: port.direction, nets: nets.reverse() };
    });
    this.contents(this.hierarchy.top, '', netOf);
    this.describe(top, '', nets);
    if (this.hasChecks) design.warn('Assertions and printing drive no net, and are left out.', 0);
    this.words.finish();
    this.library.models?.finish();
    const netlist = finishDesign(design, ports, this.library, this.hierarchy.top, this.source.clocks);
    return withCauses(netlist, this.words.emitter.causes, this.source.name);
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
      const isGenerated = name.startsWith('$');
      const merit = direction ? (direction === 'output' ? 1 : 2) : isGenerated ? -Infinity : -depth;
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
    const switched = busMultiplexers(Object.values(module.cells));
    const cells = Object.entries(module.cells).map(([key, cell]) => ({
      key,
      cell,
      line: this.lineOf(moduleName, key),
    }));
    // The bits of a register share a line, and are listed from left to right. Yosys numbers them from the right.
    const register = ({ connections: { Q } }: JsonCell): string =>
      typeof Q?.[0] === 'number' ? design.names[netOf(Q[0])].replace(/\[\d+\]$/, '') : '';
    const bitOf = ({ connections: { Q } }: JsonCell): number => Number(Q?.[0]) || 0;
    // Of a memory's ports that are cells of their own, the one with the higher number wins.
    const rankOf = ({ parameters }: JsonCell): number => numberOf(parameters.PORTID ?? parameters.PRIORITY);
    cells.sort(
      (a, b) =>
        rankOf(a.cell) - rankOf(b.cell) ||
        a.line - b.line ||
        register(a.cell).localeCompare(register(b.cell), 'en') ||
        bitOf(b.cell) - bitOf(a.cell),
    );
    for (const [index, { key, cell, line }] of cells.entries()) {
      const { type, connections } = cell;
      const name = path + (key.startsWith('$') ? `g${index}` : key);
      const inner = this.modules.get(type);
      design.line = line;
      if (inner) this.submodule(inner, cell, name, path, netOf);
      else if (CHECKS.test(type)) this.hasChecks = true;
      else if (isWordCell(type)) this.words.add(cell, name, { module, path, netOf });
      else if (switched.has(cell)) {
        const [select, output] = [netOf(connections.S[0]), netOf(connections.Y[0])];
        if (connections.A[0] !== 'z')
          design.instance(SWITCH, [netOf(connections.A[0]), design.netOf(not(select), name)], [output]);
        if (connections.B[0] !== 'z') design.instance(SWITCH, [netOf(connections.B[0]), select], [output]);
      } else if (
        type.startsWith('$') &&
        !NOTES.test(type) &&
        !library.defines(type) &&
        !this.stubs.has(type) &&
        !library.hasModel(type)
      )
        design.fail(`Yosys's cell ${quoted(type)} is not supported. Run techmap before write_json.`);
      else if (!NOTES.test(type)) {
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

  private submodule(
    module: JsonModule,
    cell: JsonCell,
    name: string,
    path: string,
    outerNet: (bit: JsonBit) => number,
  ): void {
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
    const parent = design.scope;
    const own = name.slice(path.length);
    design.scope =
      design.scopes.push({
        name: own,
        type: cell.type.replace(/^\$paramod[^\\]*\\([^\\]*).*/, '$1'),
        kind: 'module',
        parent,
        ports: [],
      }) - 1;
    this.contents(cell.type, `${name}.`, netOf);
    this.describe(module, `${name}.`, nets);
    design.scope = parent;
  }

  /** Enters the ports and buses of the present scope. An output that copies another signal has a net of its own name. */
  private describe({ ports, netnames }: JsonModule, path: string, nets: ReadonlyMap<number, number>): void {
    const { design } = this;
    const { scope, scopes, names } = design;
    const outputs = new Map(scope === 0 ? this.copies.map((net) => [names[net], net]) : []);
    const netsOf = (name: string, signal: Parameters<typeof bitName>[1] & { bits: JsonBit[] }): number[] =>
      signal.bits.map((bit, i) => outputs.get(bitName(name, signal, i)) ?? nets.get(bit as number) ?? NO_NET).reverse();
    scopes[scope] = {
      ...scopes[scope],
      ports: Object.entries(ports).map(([name, port]) => ({
        name,
        direction: port.direction,
        nets: netsOf(name, port),
      })),
    };
    for (const [name, signal] of Object.entries({ ...netnames, ...ports })) {
      const { bits, offset, upto } = signal;
      const [left, right] = upto ? [offset, offset + bits.length - 1] : [offset + bits.length - 1, offset];
      if (bits.length > 1 && !name.startsWith('$'))
        design.buses.push({ name: path + name, nets: netsOf(name, signal), left, right, scope });
    }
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
