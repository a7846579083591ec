// Holds a dump to three-valued simulation while it is read, for nothing but its inputs is kept.
import type { IntList } from '../../base/int-list.ts';
import { levels } from '../../circuit/graph.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import type { Dump } from '../../formats/vcd/dump.ts';
import {
  type DumpContents,
  type DumpFrame,
  type DumpOptions,
  type Recording,
  readDump,
} from '../../formats/vcd/read.ts';
import { TernaryRun } from './follow/ternary.ts';

/** The first net whose value in the dump is not ours, and what else the dump showed then. */
export interface Disagreement {
  readonly net: number;
  readonly frame: number;
  /** 0, 1, `X` or, in the dump, `Z`. */
  readonly dumped: number;
  readonly simulated: number;
  /** A supply that was not at its level. */
  readonly supply?: string;
  /** No compared net was X or Z in the dump. */
  readonly twoState: boolean;
}

export interface ComparedRecording extends Recording {
  /** How many of the netlist's nets the dump has, besides the inputs. */
  readonly compared: number;
  readonly disagreement?: Disagreement;
}

const SUPPLIES = [
  ...['VPWR', 'VPB', 'VDD', 'VCC', 'vdd', 'vcc', 'vccd1'].map((name) => ({ name, level: 1 })),
  ...['VGND', 'VNB', 'VSS', 'GND', 'vss', 'gnd', 'vssd1'].map((name) => ({ name, level: 0 })),
];

/** The positions in a list that hold each key: `first[key]`, then `next` of that, and so on until -1. */
interface Chains {
  readonly first: Int32Array;
  readonly next: Int32Array;
}

function chainsOf(keys: Int32Array): Chains {
  const first = new Int32Array(1 + keys.reduce((most, key) => Math.max(most, key), 0)).fill(-1);
  const next = keys.map((key, position) => {
    const earlier = first[key];
    first[key] = position;
    return earlier;
  });
  return { first, next };
}

class Comparer {
  disagreement?: Disagreement;
  /** The nets that the dump has, shallowest first. */
  readonly nets: Int32Array;
  private readonly holders: Int32Array;
  private readonly slots: Int32Array;
  private readonly supplies: { name: string; level: number; slot: number }[];
  private readonly ternary: TernaryRun;
  private frame = -1;
  private readonly bySlot: Chains;
  private readonly byHolder: Chains;

  constructor(
    netlist: Netlist,
    { follow }: DumpContents,
    private readonly init?: Int32Array,
  ) {
    const { nets, names, op } = netlist;
    const depth = levels(netlist);
    this.ternary = new TernaryRun(netlist);
    this.nets = nets
      .filter((net) => op[net] !== Op.Input && follow(names[net]) >= 0)
      .sort((a, b) => depth[a] - depth[b] || a - b);
    this.holders = this.nets.map((net) => this.ternary.wiring.holder[net]);
    this.slots = this.nets.map((net) => follow(names[net]));
    this.bySlot = chainsOf(this.slots);
    this.byHolder = chainsOf(this.holders);
    this.supplies = SUPPLIES.map((supply) => ({ ...supply, slot: follow(supply.name) })).filter(
      ({ slot }) => slot >= 0,
    );
  }

  readonly see = ({ values, stirred, inputs, start }: DumpFrame): void => {
    const { ternary, holders, slots, nets } = this;
    if (this.disagreement || slots.length === 0) return;
    const frame = ++this.frame;
    if (start) ternary.start(start.init ?? this.init);
    ternary.step(inputs);
    // Only what has changed, here or in the dump, can have come to differ.
    if (!start && this.agree(this.bySlot, stirred, values) && this.agree(this.byHolder, ternary.changed, values))
      return;
    const first = slots.findIndex((slot, i) => Math.min(values[slot], X) !== ternary.values[holders[i]]);
    if (first < 0) return;
    this.disagreement = {
      net: nets[first],
      frame,
      dumped: values[slots[first]],
      simulated: ternary.values[holders[first]],
      supply: this.supplies.find(({ slot, level }) => values[slot] !== level)?.name,
      twoState: slots.every((slot) => values[slot] < X),
    };
  };

  private agree({ first, next }: Chains, keys: IntList, dumped: Uint8Array): boolean {
    const { slots, holders } = this;
    const { values } = this.ternary;
    for (let at = 0; at < keys.length; at++)
      for (let i = keys.data[at] < first.length ? first[keys.data[at]] : -1; i >= 0; i = next[i])
        if (Math.min(dumped[slots[i]], X) !== values[holders[i]]) return false;
    return true;
  }
}

export interface CompareOptions extends DumpOptions {
  /** The initial state, where the dump records the run from its start. */
  readonly init?: Int32Array;
}

/** Reads a dump, yielding the share of it that has been read. */
export function* readAndCompare(
  dump: Dump,
  netlist: Netlist,
  options: CompareOptions,
): Generator<number, ComparedRecording> {
  const comparers: Comparer[] = [];
  // With a net cut from its driver, the circuit is no longer the one that was simulated.
  const isChanged = netlist.xSources.some(({ kind }) => kind === 'marked');
  const recording = yield* readDump(dump, netlist, options, (contents) =>
    isChanged ? () => {} : comparers[comparers.push(new Comparer(netlist, contents, options.init)) - 1].see,
  );
  const starts = recording.run.starts.map(({ frame, init = options.init }) => ({ frame, init }));
  const [comparer] = comparers;
  return {
    ...recording,
    run: { ...recording.run, starts },
    compared: comparer?.nets.length ?? 0,
    disagreement: comparer?.disagreement,
  };
}
