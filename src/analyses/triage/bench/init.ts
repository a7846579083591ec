// A Verilog module that gives a design's flip-flops and memories initial values, and does nothing else.

import { bitOf, busesOf } from '../../../circuit/buses.ts';
import { constant, constantOf, substituted } from '../../../circuit/cells/expression.ts';
import { findNet, flipFlopOfNode } from '../../../circuit/lookup.ts';
import type { Cell, Netlist } from '../../../circuit/netlist.ts';
import type { Run } from '../../../circuit/run.ts';
import { X } from '../../../circuit/test.ts';
import { asWritten } from '../../../circuit/written.ts';
import type { CircuitSource } from '../../../formats/source.ts';
import { filesOf } from '../../../formats/verilog/project/paths.ts';
import type { Analysis } from '../../analysis.ts';
import { isTagged } from '../memories.ts';
import type { Cause } from '../report.ts';
import { decisiveUnknown, followedTo } from '../share/decisive.ts';
import { momentText } from '../wording.ts';

const OTHER_START = 'xlens_other';

export interface InitOptions {
  readonly run: Run;
  /** The design's path in the test bench. */
  readonly scope: string;
  /** A real X, for which the file is to hold two starts. */
  readonly cause?: Cause;
}

export interface InitFile {
  readonly text: string;
  /** What the file is good for. */
  readonly sentence: string;
  /** The flip-flop in which its two starts differ, if it has two. */
  readonly differs?: string;
}

const IDENTIFIER = /^[a-z_][\w$]*$/i;

/** Names as a test bench must write them. */
class Paths {
  /** By scope, its path and its spelling, each with a final dot. */
  private readonly scopes: { path: string; spelt: string }[] = [];
  /** The escaped names in RTL. Any other dot or bracket there belongs to a block or an array. */
  private readonly escaped?: ReadonlySet<string>;
  private readonly buses: ReadonlySet<string>;

  constructor(netlist: Netlist, scope: string, texts?: readonly string[]) {
    this.escaped = texts && new Set(texts.flatMap((text) => text.match(/(?<=\\)\S+/g) ?? []));
    this.buses = new Set(netlist.buses.map(({ name }) => name));
    // Verilator puts a scope of its own around the test bench.
    const steps = scope.replace(/^TOP\./, '').split('.');
    const spelt = steps.map((step) =>
      IDENTIFIER.test(step.replace(/\[\d+\]$/, '')) ? `${step}.` : `\\${step.replace(/\s/g, '_')} .`,
    );
    const top = { path: '', spelt: spelt.join('') };
    for (const { name, kind, parent } of netlist.scopes) {
      const outer = this.scopes[parent] ?? top;
      const isInstance = parent >= 0 && kind === 'module';
      this.scopes.push(
        isInstance ? { path: `${outer.path}${name}.`, spelt: `${outer.spelt}${this.local(name)}.` } : outer,
      );
    }
  }

  pathOf(scope: number): string {
    return this.scopes[scope].path;
  }

  /** A name of the netlist, from the top of the test bench. */
  spell(name: string): string {
    const around = this.scopes.reduce((best, one) =>
      one.path.length > best.path.length && name.startsWith(one.path) ? one : best,
    );
    return around.spelt + this.local(name.slice(around.path.length), this.buses.has(bitOf(name)?.bus ?? ''));
  }

  private local(name: string, isOfBus = false): string {
    const [, base = name, indices = ''] = /^(.+?)((?:\[-?\d+\])+)$/s.exec(name) ?? [];
    const needsEscape = (text: string): boolean => this.escaped?.has(text) ?? !IDENTIFIER.test(text);
    if (!isOfBus && needsEscape(name)) return `\\${name} `;
    return needsEscape(base) ? `\\${base} ${indices}` : name;
  }
}

/** A variable, with the flip-flop of each of its bits from the left; or an output of a library's cell, which shows one. */
interface Target {
  readonly name: string;
  readonly flipFlops: readonly number[];
  readonly inverts?: number;
}

function cellTargets({ names }: Netlist, { model, outputs }: Cell, flipFlop: number): Target[] {
  if (!model || !('storage' in model)) return [];
  const stored = model.storage.filter(({ hidden }) => !hidden).map(({ name }) => name);
  return outputs.flatMap(({ net }, pin) => {
    const inverts = constantOf(
      substituted(model.functions[pin], (leaf) => (stored.includes(leaf) ? constant(0) : leaf)),
    );
    return inverts < 0 ? [] : { name: names[net], flipFlops: [flipFlop], inverts };
  });
}

function targetsOf(netlist: Netlist, paths: Paths, wanted: readonly number[]): Target[] {
  const { flipFlops, cells, cellOf, scopes, scopeOf, owner, names } = asWritten(netlist);
  const declared = new Map(busesOf(netlist).map((bus) => [bus.name, bus]));
  const targets = new Map<string, Target[]>();
  const byNet = new Map(wanted.map((flipFlop) => [owner[flipFlops.state[flipFlop]], flipFlop]));
  const byName = new Map(wanted.map((flipFlop) => [flipFlops.names[flipFlop], flipFlop]));
  const add = (name: string, bits: readonly (number | undefined)[]): boolean =>
    bits.every((bit) => bit !== undefined) && Boolean(targets.set(name, [{ name, flipFlops: bits as number[] }]));
  for (const flipFlop of wanted) {
    const state = flipFlops.state[flipFlop];
    const [net, cell, own] = [owner[state], cells[cellOf[state]], flipFlops.names[flipFlop]];
    if (cell?.model && 'words' in cell.model) {
      const [word, { width }] = [bitOf(own)?.bus ?? own, cell.model];
      const bits = (): (number | undefined)[] =>
        Array.from({ length: width }, (_, at) => byName.get(`${word}[${width - 1 - at}]`));
      // A variable that both edges of a clock assign is a memory of one word, but has no address in the file.
      const { name = '', outputs } = cell;
      const isVariable = cell.model.words === 1 && (declared.has(name) || names[outputs[0].net] === name);
      const variable = isVariable ? name : word;
      if (!targets.has(variable) && !add(variable, bits())) add(own, [flipFlop]);
    } else if (cell && (cell.name !== undefined || !netlist.rtl))
      targets.set(own, cellTargets(netlist, cell, flipFlop));
    else if (!netlist.rtl) targets.set(own, [{ name: names[net], flipFlops: [flipFlop], inverts: 0 }]);
    else {
      // A register that is an output of its module bears the name of the wire outside, which no process may assign.
      const port = scopes[scopeOf[net]].ports.find(
        ({ direction, nets }) => direction === 'output' && nets.includes(net),
      );
      const variable = port ? paths.pathOf(scopeOf[net]) + port.name : (bitOf(own)?.bus ?? own);
      const bus = declared.get(variable);
      const position = bus?.nets.indexOf(net) ?? -1;
      if (!bus || position < 0) add(port ? variable : own, [flipFlop]);
      else if (
        !targets.has(variable) &&
        !add(
          variable,
          bus.nets.map((bit) => byNet.get(bit)),
        )
      )
        add(`${variable}[${bus.left > bus.right ? bus.left - position : bus.left + position}]`, [flipFlop]);
    }
  }
  return [...targets.values()].flat();
}

/** Every flip-flop without an initial value starts at 0, or at what it takes for the cause's net to depend on one of them alone. */
export function* initFile(netlist: Netlist, { run, scope, cause }: InitOptions): Analysis<never, InitFile> {
  const { names, initial } = netlist.flipFlops;
  const real = cause && { net: findNet(netlist, cause.net), frame: cause.frame - 1 };
  const found = real && (yield* decisiveUnknown(yield* followedTo(netlist, run, real), real.net, cause.name));
  // A word at an unknown address has no name in the design.
  const needed = found
    ? [flipFlopOfNode(netlist)[found.free], ...[...found.fixed].flatMap(([at, value]) => (value ? at : []))]
    : [];
  const decisive = needed.some((flipFlop) => isTagged(netlist, flipFlop)) ? undefined : found;
  const large = netlist.memories?.list.filter(({ fills }) => fills[X] >= 0) ?? [];
  const isNamed = (flipFlop: number): boolean =>
    !isTagged(netlist, flipFlop) && !large.some(({ fills }) => fills[X] === flipFlop);
  const free = decisive ? flipFlopOfNode(netlist)[decisive.free] : -1;
  const differs = names[free] as string | undefined;
  const texts = netlist.rtl && filesOf(netlist.rtl as CircuitSource).map(({ text }) => text);
  const hasEnums = texts?.some((text) => /\benum\b/.test(text));
  const paths = new Paths(netlist, scope, texts);
  const targets = targetsOf(
    netlist,
    paths,
    [...names.keys()].filter((flipFlop) => initial[flipFlop] === X && isNamed(flipFlop)),
  );
  const statement = ({ name, flipFlops, inverts }: Target, other: number): string => {
    const bits = flipFlops.map((at) => (at === free ? other : (decisive?.fixed.get(at) ?? 0)) ^ (inverts ?? 0));
    const value = `${bits.length}'b${bits.includes(1) ? bits.join('') : 0}`;
    // A cell has no variable, so its output is set.
    if (inverts !== undefined) return `$deposit(${paths.spell(name)}, ${value});`;
    return `${hasEnums ? `{spare, ${paths.spell(name)}}` : paths.spell(name)} = ${value};`;
  };
  const others = targets
    .filter(({ flipFlops }) => flipFlops.includes(free))
    .map((target) => `      ${statement(target, 1)}`);
  const sentence =
    cause && differs !== undefined
      ? `Run the test bench with it twice, once with +${OTHER_START}. The two starts differ only in ${differs}, and ${cause.net} will differ at ${momentText(cause)} unless the test bench has answered differently before.`
      : 'Compile it beside the test bench, as a second top module.';
  const lines = [
    '// Initial values, written by xlens. Compile this file beside the test bench, as a second top module.',
    'module xlens_init;',
    ...(large.length > 0 ? ['  reg [32:0] address;'] : []),
    ...(hasEnums ? ['  reg spare;  // Beside it, a variable of an enumerated type can take a number.'] : []),
    '  initial begin',
    ...large.map(({ name, first, words, width }) => {
      const word = `${paths.spell(name)}[address]`;
      return `    for (address = 33'd${first}; address < 33'd${first + words}; address = address + 1) if (${word} === {${width}{1'bx}}) {${word}} = ${width}'b0;`;
    }),
    ...targets.map((target) => `    ${statement(target, 0)}`),
    ...(others.length > 0 ? [`    if ($test$plusargs("${OTHER_START}")) begin`, ...others, '    end'] : []),
    '  end',
    'endmodule',
  ];
  return { text: `${lines.join('\n')}\n`, sentence, differs };
}
