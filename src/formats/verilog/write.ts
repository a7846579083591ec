import { namesOf } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { OP_NAMES, Op } from '../../circuit/op.ts';
import { asWritten } from '../../circuit/written.ts';
import { type ClockPin, type Definition, definitionsOf, hasClockPin } from '../definitions.ts';
import { distinctNames } from '../text.ts';
import { memoryLines, type Spelling, storageLines } from './write-storage.ts';

/** Those of SystemVerilog too, for tools read a `.v` file either way. */
const KEYWORDS = new RegExp(
  `^(${[
    'accept_on alias always(_comb|_ff|_latch)? and assert assign assume automatic before begin bind bins(of)? bit break',
    'buf(if[01])? byte case[xz]? cell chandle checker class clocking r?[cnp]mos config const(raint)? context continue',
    'cover(group|point)? cross deassign default defparam design disable dist do (pos|neg)?edge else end[a-z]* enum',
    'event(ually)? expect export extends extern final first_match for(ce|each|ever|k|kjoin)? function generate genvar',
    'global (highz|pull|strong|supply|weak)[01]? iff? ifnone (ignore|illegal)_bins implements implies import incdir',
    'include initial inout input inside instance (short|long)?int(eger|erconnect|erface|ersect)? join(_any|_none)? large',
    'let liblist library local(param)? logic macromodule matches medium modport module nand nettype new nexttime x?n?or',
    '(no)?showcancelled not(if[01])? null output package packed parameter primitive priority program property protected',
    'pull(down|up) pulsestyle_\\w+ pure rand(c|case|sequence)? (short)?real(time)? ref reg reject_on release repeat',
    'restrict return r?tran(if[01])? s_(always|eventually|nexttime|until\\w*) scalared sequence (un)?signed small soft',
    'solve specify specparam static string struct super sync_\\w+_on table tagged task this throughout',
    'time(precision|unit)? tri([01]|and|or|reg)? type(def)? union unique0? until(_with)? untyped use u?wire var vectored',
    'virtual void wait(_order)? wand while wildcard with(in)? wor',
  ]
    .join(' ')
    .replaceAll(' ', '|')})$`,
);

const identifier = (name: string): string =>
  /^[a-zA-Z_][\w$]*$/.test(name) && !KEYWORDS.test(name) ? name : `\\${name.replace(/[^!-~]/g, '_')} `;

/**
 * Structural Verilog. Library cells become gates, and a memory without a clock pin becomes flip-flops. All that has no
 * clock pin shares one clock.
 */
export function writeVerilog(netlist: Netlist): string {
  const parts = definitionsOf(netlist, { keeps: (model) => model.symbol !== 'memory' || hasClockPin(model) });
  const { nets, op } = asWritten(netlist);
  const inputs = namesOf(
    netlist,
    nets.filter((net) => op[net] === Op.Input),
  );
  const driven = [...new Set(parts.flatMap((part) => ('outputs' in part ? part.outputs : part.output)))];
  const { spell, fresh } = distinctNames([...inputs, ...driven], /[^!-~]/g);
  const isInput = new Set(inputs);
  const outputs = namesOf(netlist, netlist.outputs).map((name) => {
    if (!isInput.has(name)) return name;
    const copy = fresh(`${name}_out`);
    parts.push({ kind: 'gate', output: copy, op: Op.Buf, inputs: [name] });
    return copy;
  });
  const { clocking, lowering } = netlist;
  // Where a frame is a change of the inputs, none of them has an edge in every frame.
  const ownClock =
    lowering && clocking?.mode === 'cycle' ? clocking.inputs.find((name) => isInput.has(name)) : undefined;
  const needsClock = parts.some((part) =>
    part.kind === 'memory'
      ? part.writes.some((port) => !port.clock)
      : part.kind === 'storage' && !part.isLatch && !part.clock,
  );
  const clock = needsClock && !ownClock ? [fresh(netlist.clocks[0] ?? 'clk')] : [];
  const shared: ClockPin = { net: ownClock ?? clock[0], falls: false };
  const registers = new Set(parts.flatMap((part) => (part.kind === 'storage' ? spell(part.output) : [])));
  const mixed = new Set<string>();

  const references = new Map<string, string>();
  const ports = [...portsOf('input', [...clock, ...inputs].map(spell)), ...portsOf('output', outputs.map(spell))];
  function portsOf(direction: string, names: readonly string[]): string[] {
    const found: string[] = [];
    for (let at = 0; at < names.length; ) {
      const [, base = '', high] = /^(.+)\[([1-9]\d{0,6})\]$/.exec(names[at]) ?? [];
      let count = 1;
      while (base && names[at + count] === `${base}[${Number(high) - count}]` && count <= Number(high)) count++;
      // Bits in descending order become a bus again, unless the bus's name is taken.
      if (count > 1 && fresh(base) === base) {
        for (let i = 0; i < count; i++) references.set(names[at + i], `${identifier(base)}[${Number(high) - i}]`);
        const bits = names.slice(at, at + count);
        const isRegister = bits.every((bit) => registers.has(bit));
        if (!isRegister) for (const bit of bits) mixed.add(bit);
        found.push(`${direction}${isRegister ? ' reg' : ''} [${high}:${Number(high) - count + 1}] ${identifier(base)}`);
      } else
        for (const name of names.slice(at, at + count))
          found.push(`${direction}${registers.has(name) ? ' reg' : ''} ${identifier(name)}`);
      at += count;
    }
    return found;
  }
  const net = (name: string): string => references.get(spell(name)) ?? identifier(spell(name));
  const spelling: Spelling = { net, fresh: (name) => identifier(fresh(name)) };
  const isOutput = new Set(outputs);
  const stubs = new Map<string, Map<string, string>>();
  const statement = (part: Definition): string => {
    switch (part.kind) {
      case 'gate': {
        const [output, ...operands] = [part.output, ...part.inputs].map(net);
        if (part.op <= Op.One) return `assign ${output} = 1'b${part.op - Op.Zero};`;
        if (part.op >= Op.Mux) return `assign ${output} = ${operands[0]} ? ${operands[2]} : ${operands[1]};`;
        return `${OP_NAMES[part.op].toLowerCase()} (${output}, ${operands.join(', ')});`;
      }
      case 'unknown':
        return part.source === 'undriven'
          ? `// Nothing drives ${net(part.output)}.`
          : `assign ${net(part.output)} = 1'bx;`;
      case 'storage': {
        // A bit of a bus cannot be a reg by itself, so in a bus with other bits it gets a register behind it.
        const own = mixed.has(spell(part.output)) ? spelling.fresh(`${part.output}_reg`) : undefined;
        return storageLines(part, part.clock ?? shared, own, spelling).join('\n  ');
      }
      case 'driver': {
        const pull = part.pull === undefined ? '' : ` pull${part.pull ? 'up' : 'down'} (${net(part.output)});`;
        return `bufif1 (${[part.output, part.data, part.enable].map(net).join(', ')});${pull}`;
      }
      case 'wire':
        return part.inputs.map((input) => `assign ${net(part.output)} = ${net(input)};`).join(' ');
      case 'black-box': {
        const { cell } = part;
        if (cell.symbol !== 'black-box') return `assign ${net(part.outputs[0])} = 1'bx;`;
        const pins = stubs.get(cell.type) ?? new Map<string, string>();
        stubs.set(cell.type, pins);
        const connections = [...cell.inputs, ...cell.outputs].map((pin, i) => {
          pins.set(pin.name, i < cell.inputs.length ? 'input' : 'output');
          return `.${identifier(pin.name)}(${net(netlist.names[pin.net])})`;
        });
        return `${identifier(cell.type)} ${identifier(fresh(cell.name ?? 'box'))} (${connections.join(', ')});`;
      }
      case 'memory':
        return memoryLines(part, shared, spelling).join('\n  ');
    }
  };
  const declarations = driven
    .filter((name) => !isOutput.has(name))
    .map((name) => `${registers.has(spell(name)) ? 'reg' : 'wire'} ${net(name)};`);
  const text = moduleText(netlist.name || 'top', ports, [...declarations, '', ...parts.map(statement)]);
  const heading =
    lowering && clocking
      ? clocksAttribute(netlist, [...clock, ...clocking.inputs.filter((name) => isInput.has(name))], spell)
      : '';
  const stubTexts = [...stubs].map(([type, pins]) =>
    moduleText(
      type,
      [...pins].map(([pin, direction]) => `${direction} ${identifier(pin)}`),
      [],
    ),
  );
  return [heading + text, ...stubTexts].join('\n');
}

/**
 * Which inputs tick by themselves. Without this, our reader would take a push button on a clock pin for a clock, and might
 * not know a gated clock for one. Other tools pass over it.
 */
function clocksAttribute(netlist: Netlist, clocks: readonly string[], spell: (name: string) => string): string {
  const columns = new Set(namesOf(netlist, netlist.inputs));
  const list = (names: readonly string[]): string =>
    names
      .map((name) =>
        encodeURI(spell(name))
          .replace(/\*/g, '%2A')
          .replace(/%5[BD]/g, decodeURIComponent),
      )
      .join(' ');
  const shown = `, xlens_columns = "${list(clocks.filter((name) => columns.has(name)))}"`;
  return `(* xlens_clocks = "${list(clocks)}"${netlist.clocking?.mode === 'cycle' ? shown : ''} *)\n`;
}

function moduleText(name: string, ports: readonly string[], lines: readonly string[]): string {
  const body = lines.map((line) => (line ? `  ${line}\n` : '\n')).join('');
  return `module ${identifier(name)} (\n${ports.map((port) => `  ${port}`).join(',\n')}\n);\n${body}endmodule\n`;
}
