/**
 * Library cells. `CellLibrary` finds what defines a cell (a Liberty file, a Verilog model or a built-in table) and enters
 * its instances into a design. Liberty files and the built-in tables both become a `CellText`, which describe.ts turns
 * into a type. What nothing defines becomes a black box once the rest of the design is known.
 */
import { quoted, suggestion } from '../../base/errors.ts';
import { listed } from '../../base/wording.ts';
import { type CellType, OPEN } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';
import { formatOf } from '../detect.ts';
import type { CircuitSource } from '../source.ts';
import { isPowerName, plainText } from '../text.ts';
import { builtInCell } from './built-in.ts';
import { cellType } from './describe.ts';
import { type LibertyCell, readLiberty } from './liberty/read.ts';
import { netsByPort, type VerilogModules } from './models.ts';
import { quietNotifiers } from './notifiers.ts';
import { addParts, needsParts, partsOf } from './parts.ts';
import { checkSupplies, type SupplyPin } from './supplies.ts';
import { addUndefinedCells, type Connections, type UndefinedCell } from './undefined.ts';

/** What a file may say of an instance besides. */
export interface Hints {
  /** The `init` attribute of its output. Only Yosys's own gates start with it: a library's flip-flop has no such means. */
  readonly initial?: number;
  /** Which pins are outputs, in case nothing defines the cell. */
  readonly outputs?: readonly string[];
  /** Each as a Verilog constant, in case a Verilog model defines the cell. */
  readonly parameters?: ReadonlyMap<string, string>;
}

interface Known extends LibertyCell {
  readonly isBuiltIn: boolean;
  /** By name: an input's position, or the complement of an output's. */
  readonly pins: ReadonlyMap<string, number>;
  readonly parts?: readonly CellType[];
}

/** The cells that a netlist may use: those of the Liberty files given, and then the built-in ones. */
export class CellLibrary {
  /** For a netlist that is not Verilog: the user's models, less those that a cell overrides. */
  models?: VerilogModules;
  private readonly liberty = new Map<string, () => LibertyCell>();
  private readonly known = new Map<string, Known | undefined>();
  private readonly undefinedCells: UndefinedCell[] = [];
  /** The first supply pin on each net. */
  private readonly supplies = new Map<number, SupplyPin>();
  private readonly opaque = new Set<string>();
  private readonly withInitial = new Map<string, CellType>();

  constructor({ libraries = [] }: CircuitSource) {
    for (const { name, text } of libraries)
      if (formatOf({ name, text }) !== 'verilog')
        for (const [type, cell] of readLiberty({ name, text: plainText(text) })) this.liberty.set(type, cell);
  }

  defines(type: string): boolean {
    return this.find(type) !== undefined;
  }

  hasModel(type: string): boolean {
    return this.models?.portsOf(type) !== undefined;
  }

  /**
   * Whether a cell stands in for the user's module of the same name. A stub adds nothing to any cell, and a Liberty file
   * that was given says as much as a library's model does. Any other module is simulated as it is written.
   */
  overrides(type: string, { isEmpty, isLibrary }: { isEmpty: boolean; isLibrary: boolean }): boolean {
    if (isEmpty) return this.defines(type);
    return isLibrary && this.liberty.get(type)?.().type.isBlackBox === false;
  }

  instantiate(
    design: Design,
    type: string,
    name: string,
    connections: Connections,
    { initial, outputs: outputPins, parameters }: Hints = {},
  ): void {
    if (this.models?.portsOf(type)) {
      this.models.instantiate(type, name, netsByPort(design, this.models, type, connections), parameters ?? new Map());
      return;
    }
    const cell = this.find(type);
    for (const [pin, nets] of connections) {
      if (!isPowerName(pin) && !cell?.powerPins.includes(pin)) continue;
      const net = typeof nets === 'number' ? nets : (nets[0] ?? OPEN);
      if (net !== OPEN && !cell?.pins.has(pin) && !this.supplies.has(net))
        this.supplies.set(net, { pin: `${name}.${pin}`, line: design.line });
    }
    if (cell?.type.outputs.length === 0 && cell.pulls.size === 0) return;
    const inputs = cell?.type.inputs.map(() => OPEN) ?? [];
    const outputs = cell?.type.outputs.map(() => OPEN) ?? [];
    let fits = cell !== undefined;
    const connect = (pin: string, net: number): void => {
      const position = cell?.pins.get(pin);
      if (position !== undefined) (position < 0 ? outputs : inputs)[position < 0 ? ~position : position] = net;
      else if (net === OPEN || !cell || isPowerName(pin) || cell.powerPins.includes(pin)) return;
      // Another library's cell may have the name of a built-in one.
      else if (cell.isBuiltIn) fits = false;
      else design.fail(`Cell ${quoted(type)} has no pin ${quoted(pin)}.${suggestion(pin, [...cell.pins.keys()])}`);
    };
    for (const [pin, nets] of connections) {
      const bits = cell?.buses.get(pin);
      if (typeof nets === 'number') connect(bits?.at(-1) ?? pin, nets);
      else if (!bits) connect(pin, nets.at(-1) ?? OPEN);
      else for (const [i, bit] of bits.entries()) connect(bit, nets[i + nets.length - bits.length] ?? OPEN);
    }
    if (!cell || !fits) {
      this.undefinedCells.push({
        type,
        name,
        connections: new Map(connections),
        line: design.line,
        scope: design.scope,
        outputPins,
      });
      return;
    }
    if (cell.type.isBlackBox) this.opaque.add(type);
    if (cell.parts || cell.pulls.size > 0) {
      const nets = new Map(
        [...cell.pins].flatMap(([pin, at]) => {
          const net = at < 0 ? outputs[~at] : inputs[at];
          return net === OPEN ? [] : [[pin, net] as const];
        }),
      );
      if (cell.parts) addParts(design, cell.parts, name, nets);
      for (const [pin, kind] of cell.pulls) if (nets.has(pin)) design.netKinds.set(nets.get(pin) as number, kind);
      if (cell.parts || outputs.length === 0) return;
    }
    for (let pin = 0; pin < inputs.length; pin++)
      if (inputs[pin] === OPEN) inputs[pin] = design.newNet(`${name}.${cell.type.inputs[pin]}`);
    // A register is worth showing even where nothing reads it.
    if (cell.type.storage.length > 0 && outputs.every((net) => net === OPEN))
      outputs[0] = design.newNet(`${name}.${cell.type.outputs[0].name}`);
    const isInitialised = initial !== undefined && type.startsWith('$');
    design.instance(isInitialised ? this.startingAt(cell.type, initial) : cell.type, inputs, outputs, name);
  }

  /** Adds the cells that nothing defines as black boxes. Call it once all else, inputs included, is in the design. */
  finish(design: Design): void {
    addUndefinedCells(design, this.undefinedCells);
    if (this.opaque.size > 0)
      design.warn(`The library gives no function for ${listed([...this.opaque])}, so each is a black box.`, 0);
    checkSupplies(design, this.supplies);
    quietNotifiers(design);
  }

  private startingAt(type: CellType, initial: number): CellType {
    const key = `${initial} ${type.type}`;
    if (!this.withInitial.has(key))
      this.withInitial.set(key, { ...type, storage: type.storage.map((bit) => ({ ...bit, initial })) });
    return this.withInitial.get(key) as CellType;
  }

  private find(type: string): Known | undefined {
    if (this.known.has(type)) return this.known.get(type);
    const own = this.liberty.get(type)?.();
    const text = own && !own.type.isBlackBox ? undefined : builtInCell(type);
    const cell = text ? { type: cellType(type, text), buses: new Map(), powerPins: [], pulls: new Map() } : own;
    const pins = new Map([
      ...(cell?.type.inputs.map((pin, i) => [pin, i] as const) ?? []),
      ...(cell?.type.outputs.map(({ name }, i) => [name, ~i] as const) ?? []),
    ]);
    const parts = cell && needsParts(cell.type) ? partsOf(cell.type) : undefined;
    this.known.set(type, cell && { ...cell, pins, parts, isBuiltIn: text !== undefined });
    return this.known.get(type);
  }
}
