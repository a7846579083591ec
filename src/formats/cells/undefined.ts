import { advice, listed } from '../../base/wording.ts';
import { OPEN } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';
import { isPowerName } from '../text.ts';

/** The nets on an instance's pins, by name. A bus has its highest bit first, and `OPEN` is no connection. */
export type Connections = ReadonlyMap<string, number | readonly number[]>;

export interface UndefinedCell {
  readonly type: string;
  readonly name: string;
  readonly connections: Connections;
  readonly line: number;
  readonly scope: number;
  readonly outputPins?: readonly string[];
}

/** How much a pin's name suggests an output. Pins connected by position are called 1, 2, …. */
function outputScore(pin: string): number {
  if (/^([YZQXO]_?[NBCS]?\d*|E?G?CK|GCLK|CON?|COUT|SUM|SO)$|out|_o$|^d?o[a-z]?\d*$|rdata/i.test(pin) && pin !== 'CK')
    return 3;
  return /^(S|1)$/.test(pin) ? 2 : /^\d+$/.test(pin) || pin.length > 4 ? 1 : 0;
}

/** Adds black boxes. Where nothing says which pins are outputs, each net without a driver gets the likeliest pin on it. */
export function addUndefinedCells(design: Design, cells: readonly UndefinedCell[]): void {
  if (cells.length === 0) return;
  const driven = new Uint8Array(design.names.length);
  for (const net of design.inputs) driven[net] = 1;
  for (const { outputs } of design.components) for (const net of outputs) if (net !== OPEN) driven[net] = 1;
  const pinsOf = ({ connections }: UndefinedCell): { port: string; name: string; net: number }[] =>
    [...connections]
      .flatMap(([port, nets]) =>
        [nets]
          .flat()
          .map((net, i, all) => ({ port, name: all.length > 1 ? `${port}[${all.length - 1 - i}]` : port, net })),
      )
      .filter(({ port, net }) => net !== OPEN && !isPowerName(port));
  const pins = cells.map(pinsOf);
  const inputPorts = new Set(
    cells.flatMap(({ type }, i) => pins[i].filter(({ net }) => driven[net]).map(({ port }) => `${type} ${port}`)),
  );
  const drivers = new Map<number, { pin: object; score: number }>();
  for (const [i, { type, outputPins }] of cells.entries())
    for (const pin of pins[i]) {
      const guess = inputPorts.has(`${type} ${pin.port}`) ? -1 : outputScore(pin.port);
      const score = outputPins ? (outputPins.includes(pin.port) ? 4 : -1) : guess;
      if (score > (drivers.get(pin.net)?.score ?? -1)) drivers.set(pin.net, { pin, score });
    }
  const counts = new Map<string, number>();
  for (const [i, { type, name, line, scope }] of cells.entries()) {
    const [inputs, outputs] = [false, true].map((drives) =>
      pins[i].filter((pin) => (drivers.get(pin.net)?.pin === pin) === drives),
    );
    // Fillers and taps have power pins only.
    if (pins[i].length > 0) counts.set(type, (counts.get(type) ?? 0) + 1);
    design.line = line;
    design.scope = scope;
    const box = {
      type,
      inputs: inputs.map((pin) => pin.name),
      outputs: outputs.map((pin) => ({ name: pin.name })),
      storage: [],
      isBlackBox: true,
    };
    design.instance(
      box,
      inputs.map(({ net }) => net),
      outputs.map(({ net }) => net),
      name,
    );
  }
  design.scope = 0;
  if (counts.size === 0) return;
  const types = [...counts].map(([type, count]) => (count > 1 ? `${type} (${count})` : type));
  design.warn(
    (types.length > 1
      ? `The modules or cells ${listed(types, 100)} are not defined in the given files, so they are black boxes`
      : `The module or cell ${types[0]} is not defined in the given files, so it is a black box`) +
      ` whose outputs are X, unless a dump records them. ${advice('Add the missing file to the command. A cell library goes after --liberty.', 'Drop the missing file or cell library on the page.')}`,
    cells.find(({ type }) => counts.has(type))?.line,
  );
}
