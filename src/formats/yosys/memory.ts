import { constant, type Expression, not } from '../../circuit/cells/expression.ts';
import type { MemoryModel } from '../../circuit/cells/models.ts';
import { LIMITS, pastLimit } from '../../circuit/limits.ts';
import type { CellType } from '../../elaborate/cell-type.ts';
import type { Design } from '../../elaborate/design.ts';
import { digitsOf, type JsonBit, type JsonCell, numberOf } from './json-schema.ts';

/** Whether a cell is a memory that `addMemory` takes as it is: read at once, and a word at a time. */
export function isPlainMemory({ type, parameters }: JsonCell): boolean {
  const flags = ['RD_CLK_ENABLE', 'RD_WIDE_CONTINUATION', 'WR_WIDE_CONTINUATION'];
  return type === '$mem_v2' && flags.every((flag) => !digitsOf(parameters[flag]).includes('1'));
}

export function addMemory(
  design: Design,
  name: string,
  { parameters, connections }: JsonCell,
  netOf: (bit: JsonBit) => number,
): void {
  const [words, width, first, lines] = ['SIZE', 'WIDTH', 'OFFSET', 'ABITS'].map((key) => numberOf(parameters[key]));
  if (words * width > LIMITS.memoryBits || lines > 52)
    design.fail(pastLimit('The memory is larger', LIMITS.memoryBits, 'bits'));
  const [readPorts, writePorts] = ['RD', 'WR'].map((side) => (connections[`${side}_DATA`]?.length ?? 0) / width);
  if (words < 1 || width < 1 || first < 0 || !Number.isInteger(readPorts) || !Number.isInteger(writePorts))
    design.fail(`Memory ${name} has a size or a first address that is not supported.`);
  const pins = new Map<string, number>();
  const connect = (connection: string, prefix: string, port: number, count: number): Expression[] => {
    const bits = connections[connection]?.slice(port * count, (port + 1) * count) ?? [];
    if (bits.length < count) design.fail(`Memory ${name} lacks bits of ${connection}.`);
    const shared = prefix === 'WE' && new Set(bits).size === 1;
    const named = bits.toReversed().map((bit, i): Expression => {
      if (bit === '0' || bit === '1') return constant(bit === '1');
      const pin = `${prefix}${shared ? '' : count - 1 - i}${port ? `.${port}` : ''}`;
      if (!pins.has(pin)) pins.set(pin, netOf(bit));
      return pin;
    });
    return named.reverse();
  };
  const writes = Array.from({ length: writePorts }, (_, port) => ({
    address: connect('WR_ADDR', 'A', port, lines),
    data: connect('WR_DATA', 'D', port, width),
    enable: connect('WR_EN', 'WE', port, width),
  }));
  const reads = Array.from({ length: readPorts }, (_, port) => connect('RD_ADDR', writePorts ? 'R' : 'A', port, lines));
  const bitOf = (key: string, index: number): string | undefined => digitsOf(parameters[key] ?? '').at(-1 - index);
  const outputs = reads.flatMap((_, port) =>
    Array.from({ length: width }, (_, i) => ({
      name: `Q${width - 1 - i}${port ? `.${port}` : ''}`,
      net: netOf(connections.RD_DATA[(port + 1) * width - 1 - i]),
    })),
  );
  const model: MemoryModel = {
    type: writePorts ? 'RAM' : 'ROM',
    symbol: 'memory',
    inputs: [...pins.keys()],
    outputs: outputs.map((pin) => pin.name),
    words,
    width,
    first,
    initial: new Uint8Array(words * width).map((_, i) =>
      bitOf('INIT', i) === '0' ? 0 : bitOf('INIT', i) === '1' ? 1 : 2,
    ),
    reads,
    writes,
  };
  const portClocks = writes.map((_, port) => {
    if (bitOf('WR_CLK_ENABLE', port) !== '1') return undefined;
    const [clock] = connect('WR_CLK', 'CK', port, 1);
    return bitOf('WR_CLK_POLARITY', port) === '1' ? clock : not(clock);
  });
  const type: CellType = { type: model.type, inputs: [...pins.keys()], outputs, storage: [], model, portClocks };
  design.instance(
    type,
    [...pins.values()],
    outputs.map(({ net }) => net),
    name,
  );
}
