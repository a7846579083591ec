// Holds a dump to three-valued simulation while it is read, for nothing but its inputs is kept.
import type { IntList } from '../../base/int-list.ts';
import { fanoutCone, levels } from '../../circuit/graph.ts';
import { netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import type { Hider } from '../../circuit/twin.ts';
import { asWritten, startingState } from '../../circuit/written.ts';
import type { Dump } from '../../formats/vcd/dump.ts';
import {
  type DumpContents,
  type DumpFrame,
  type DumpOptions,
  type Recording,
  readDump,
} from '../../formats/vcd/read.ts';
import { VerilogRun } from '../unknowns/verilog/run.ts';
import { TernaryRun } from './follow/ternary.ts';
import { MissedResets } from './missed-resets.ts';

/** The first net whose value in the dump is not ours, and what else the dump showed then. */
export interface Disagreement {
  readonly net: number;
  readonly frame: number;
  /** 0, 1, `X` or, in the dump, `Z`. */
  readonly dumped: number;
  readonly simulated: number;
  /** A supply that was not at its level. */
  readonly supply?: string;
  /** An asynchronous reset that had come and gone between two frames. */
  readonly lostReset?: string;
  /** No compared net was X or Z in the dump. */
  readonly twoState: boolean;
  /** A reset that was active from the start accounts for it. It is `passing` if the net came to agree, else `lasting`. */
  readonly missedReset?: 'passing' | 'lasting';
  /** The `verilog` engine shows what the dump has, and blames this if it can. */
  readonly byRules?: { readonly hider?: Hider };
  /** After one of those, or a passing reset: the first disagreement that neither accounts for. */
  readonly later?: Disagreement;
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

/** Just before a falling edge a dump has the clock high, whereas a clock without a column is low when a frame is observed. */
function behindFallingClocks(netlist: Netlist): Set<number> {
  const falling = netlist.clocking?.falling.filter((name) => netlist.clocks.includes(name)) ?? [];
  const roots = falling.flatMap((name) => netsByName(netlist).get(name) ?? []);
  return new Set(roots.length > 0 ? fanoutCone(asWritten(netlist), roots) : []);
}

class Comparer {
  private first?: Disagreement;
  private later?: Disagreement;
  /** The place of the first disagreement's net, while a missed reset accounts for it and it has yet to agree. */
  private awaited = -1;
  private isDone = false;
  /** Every net agreed in the frame before. */
  private wasEqual = true;
  private readonly missed: MissedResets;
  /** By net, its place in `nets`. */
  private readonly places: Int32Array;
  /** The nets that the dump has, shallowest first. */
  readonly nets: Int32Array;
  private readonly holders: Int32Array;
  private readonly slots: Int32Array;
  private readonly supplies: { name: string; level: number; slot: number }[];
  private readonly ternary: TernaryRun;
  private readonly simulator?: VerilogRun;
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
    if (netlist.rtl) this.simulator = new VerilogRun(netlist);
    const outOfPhase = behindFallingClocks(netlist);
    this.nets = nets
      .filter((net) => op[net] !== Op.Input && !outOfPhase.has(net) && follow(names[net]) >= 0)
      .sort((a, b) => depth[a] - depth[b] || a - b);
    this.missed = new MissedResets(this.ternary);
    this.places = new Int32Array(netlist.size).fill(-1);
    for (const [place, net] of this.nets.entries()) this.places[net] = place;
    this.holders = this.nets.map((net) => this.ternary.wiring.holder[net]);
    this.slots = this.nets.map((net) => follow(names[net]));
    this.bySlot = chainsOf(this.slots);
    this.byHolder = chainsOf(this.holders);
    this.supplies = SUPPLIES.map((supply) => ({ ...supply, slot: follow(supply.name) })).filter(
      ({ slot }) => slot >= 0,
    );
  }

  get disagreement(): Disagreement | undefined {
    const { first, later } = this;
    return first?.missedReset === 'passing' || first?.byRules ? { ...first, later } : first;
  }

  readonly see = ({ values, stirred, inputs, start, lostReset }: DumpFrame): void => {
    const { ternary, simulator, missed, holders, slots, nets, places } = this;
    if (this.isDone || slots.length === 0) return;
    const frame = ++this.frame;
    const init = start && startingState(ternary.netlist, start.init ?? this.init);
    if (init) {
      ternary.start(init);
      missed.stop();
    }
    // Gates without state are given a test for each frame, but a simulator runs on through them.
    if (init && (frame === 0 || init.length > 0)) simulator?.start(Int32Array.from(init));
    simulator?.step(inputs);
    ternary.step(inputs);
    const differs = (place: number): boolean => Math.min(values[slots[place]], X) !== ternary.values[holders[place]];
    missed.step(inputs, (net) => (places[net] < 0 ? undefined : differs(places[net])), frame === 0 ? init : undefined);
    // Only what has changed, here or in the dump, can have come to differ.
    const wasEqual = !start && this.wasEqual;
    if (wasEqual && this.agree(this.bySlot, stirred, values) && this.agree(this.byHolder, ternary.changed, values))
      return;
    const isExplained = (place: number): boolean => missed.explains(nets[place], values[slots[place]]);
    const isByRules = (place: number): boolean => simulator?.shown(nets[place]) === Math.min(values[slots[place]], X);
    const at = (place: number): Disagreement => ({
      net: nets[place],
      frame,
      dumped: values[slots[place]],
      simulated: ternary.values[holders[place]],
      supply: this.supplies.find(({ slot, level }) => values[slot] !== level)?.name,
      lostReset,
      twoState: slots.every((slot) => values[slot] < X),
    });
    const place = slots.findIndex((_, i) => differs(i));
    this.wasEqual = place < 0;
    if (!this.first) {
      if (place < 0) return;
      this.first = at(place);
      this.isDone = this.first.supply !== undefined || !(isExplained(place) || isByRules(place));
      if (this.isDone) return;
      if (isByRules(place)) this.first = { ...this.first, byRules: { hider: simulator?.hider(nets[place]) } };
      else {
        this.first = { ...this.first, missedReset: 'lasting' };
        this.awaited = place;
      }
    } else if (this.awaited >= 0 && !differs(this.awaited)) {
      this.first = { ...this.first, missedReset: 'passing' };
      this.awaited = -1;
    }
    const other =
      this.later || place < 0 ? -1 : slots.findIndex((_, i) => differs(i) && !isExplained(i) && !isByRules(i));
    if (other >= 0) this.later = at(other);
    this.isDone = this.awaited >= 0 ? !isExplained(this.awaited) : this.later !== undefined;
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
