// Flip-flops, latches and memories as Verilog's processes.
import type { ClockPin, MemoryDefinition, StorageDefinition } from '../definitions.ts';

export interface Spelling {
  /** A net as the file refers to it. */
  net(name: string): string;
  /** An identifier that nothing else has. */
  fresh(name: string): string;
}

const edgeOf = (falls: boolean, net: string): string => `${falls ? 'negedge' : 'posedge'} ${net}`;

/** `own` is the variable behind an output that cannot be one itself. */
export function storageLines(
  part: StorageDefinition,
  clock: ClockPin,
  own: string | undefined,
  { net, fresh }: Spelling,
): string[] {
  const { isLatch, output, reset, initial = 2 } = part;
  const register = own ?? net(output);
  const lines = own ? [`reg ${own};`, `assign ${net(output)} = ${own};`] : [];
  const wire = (role: string, value: string): string => {
    const name = fresh(`${output}_${role}`);
    lines.push(`wire ${name} = ${value};`);
    return name;
  };
  const set = part.set === reset ? undefined : part.set;
  const loads = reset === undefined ? [] : [{ control: net(reset), value: 0 }];
  // A set that a reset has overruled needs an edge when the reset ends.
  if (set !== undefined)
    loads.push({
      control: isLatch || reset === undefined ? net(set) : wire('set', `${net(set)} & ~${net(reset)}`),
      value: 1,
    });
  // Whoever reads the block tells its pins apart by their nets, so a net on two of them gets a second name.
  const taken = new Set(isLatch ? [] : loads.map(({ control }) => control));
  const pin = (role: string, name: string): string => (taken.has(net(name)) ? wire(role, net(name)) : net(name));
  const edge = isLatch ? '' : edgeOf(clock.falls, pin('clock', clock.net));
  if (!isLatch) taken.add(net(clock.net));
  const branches = [
    ...loads.map(({ control, value }) => `if (${control}) ${register} <= 1'b${value};`),
    `${part.enable === undefined ? '' : `if (${pin('enable', part.enable)}) `}${register} <= ${pin('data', part.data)};`,
  ];
  const events = isLatch ? '*' : `(${[edge, ...loads.map(({ control }) => edgeOf(false, control))].join(' or ')})`;
  return [
    ...lines,
    ...(initial < 2 ? [`initial ${register} = 1'b${initial};`] : []),
    `always @${events} ${branches.join(' else ')}`,
  ];
}

/** `shared` is the clock of the ports that have none. */
export function memoryLines(part: MemoryDefinition, shared: ClockPin, { net, fresh }: Spelling): string[] {
  const { outputs, words, width, first, initial, reads, writes } = part;
  const name = fresh(part.name ?? outputs[0]);
  const lines = [`reg [${width - 1}:0] ${name} [${first}:${first + words - 1}];`];
  for (let word = 0; word < words; word++) {
    const digits = Array.from(initial.subarray(word * width, (word + 1) * width), (bit) => '01x'[bit])
      .reverse()
      .join('');
    if (/[01]/.test(digits)) lines.push(`initial ${name}[${first + word}] = ${width}'b${digits};`);
  }
  const joined = (nets: readonly string[]): string =>
    nets.length > 0 ? `{${nets.map(net).reverse().join(', ')}}` : '0';
  const wire = (role: string, nets: readonly string[]): string => {
    const own = fresh(`${part.name ?? outputs[0]}_${role}`);
    lines.push(`wire [${Math.max(0, nets.length - 1)}:0] ${own} = ${joined(nets)};`);
    return own;
  };
  // The ports of one edge share a block, in which the last wins.
  const blocks = new Map<string, string[]>();
  for (const { address, data, enable, clock = shared } of writes) {
    const isWhole = new Set(enable).size === 1;
    const [at, value, when] = [
      wire('address', address),
      wire('data', data),
      wire('write', isWhole ? [enable[0]] : enable),
    ];
    const edge = edgeOf(clock.falls, net(clock.net));
    const selects = isWhole ? [''] : enable.map((_, bit) => `[${bit}]`);
    blocks.set(edge, [
      ...(blocks.get(edge) ?? []),
      ...selects.map((bit) => `  if (${when}${bit}) ${name}[${at}]${bit} <= ${value}${bit};`),
    ]);
  }
  for (const [edge, statements] of blocks) lines.push(`always @(${edge}) begin`, ...statements, 'end');
  for (const [port, address] of reads.entries())
    lines.push(
      `assign ${joined(outputs.slice(port * width, (port + 1) * width).reverse())} = ${name}[${joined(address)}];`,
    );
  return lines;
}
