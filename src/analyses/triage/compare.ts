// Holds a dump to three-valued simulation while it is read, for nothing but its inputs is kept.
import type { IntList } from '../../base/int-list.ts';
import { fanoutCone, levels } from '../../circuit/graph.ts';
import { flipFlopOfNode, netsByName } from '../../circuit/lookup.ts';
import { type FrameOrTime, frameAt } from '../../circuit/moment.ts';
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
import { TernaryRun } from './follow/ternary.ts';
import { MissedResets } from './missed-resets.ts';
import { Replay } from './replay.ts';
import type { Excuse } from './report.ts';
import { reachingWatched, type Watch } from './watch.ts';

/** A net whose value in the dump is not ours, and what else the dump showed then. */
export interface Disagreement {
  readonly net: number;
  readonly frame: number;
  /** 0, 1, `X` or, in the dump, `Z`. */
  readonly dumped: number;
  readonly simulated: number;
  readonly excuse?: Excuse;
  /** Where the excuse is the `simulator`: what the `verilog` engine blames, if anything. */
  readonly hider?: Hider;
  /** A supply that was not at its level. */
  readonly supply?: string;
  /** An asynchronous reset that had come and gone between two frames. */
  readonly lostReset?: string;
  /** The dump has had no X so far, or the values that its flip-flops started with give this one. */
  readonly twoState: boolean;
  /** A reset that was active from the start would account for it, had the net come to agree when that ended. */
  readonly outlastsReset?: true;
}

export interface ComparedRecording extends Recording {
  /** How many of the netlist's nets the dump has, besides the inputs. */
  readonly compared: number;
  /** By frame and then by logic depth. For each net it has the first with each excuse and dumped value, until one has none. */
  readonly disagreements: readonly Disagreement[];
}

const SUPPLIES = [
  ...['VPWR', 'VPB', 'VDD', 'VCC', 'vdd', 'vcc', 'vccd1'].map((name) => ({ name, level: 1 })),
  ...['VGND', 'VNB', 'VSS', 'GND', 'vss', 'gnd', 'vssd1'].map((name) => ({ name, level: 0 })),
];

/** Bits of what has been noted of a net. A choice takes two, one for each value. */
const NOTED = { none: 1, 'missed-reset': 2, simulator: 4, choice: 8 } as const;

const FRAMES_PER_LOOK = 256;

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

/** A net goes by its place in `nets`. */
class Comparer {
  readonly found: Disagreement[] = [];
  /** The nets that the dump has, shallowest first. */
  readonly nets: Int32Array;
  /** By net, its place. */
  private readonly places: Int32Array;
  private readonly holders: Int32Array;
  private readonly slots: Int32Array;
  private readonly noted: Uint8Array;
  private readonly reaching?: ReadonlySet<number>;
  private readonly bySlot: Chains;
  private readonly byHolder: Chains;
  private readonly supplies: { name: string; level: number; slot: number }[];
  private readonly ours: TernaryRun;
  private readonly missed: MissedResets;
  /** Where the dump starts with values that we lack: the run from those, until it has become ours. */
  private seeded?: TernaryRun;
  /** What a simulator shows from our start, and from the dump's. */
  private replays: Replay[] = [];
  /** By place, the index in `found` of a missed reset, until the net has come to agree. */
  private readonly awaited = new Map<number, number>();
  /** The places whose excuse may end although nothing changes, here or in the dump. */
  private excused: number[] = [];
  private frame = -1;
  /** No frame of this test has been compared yet. */
  private isFirst = true;
  private hasShownX = false;
  private isDone = false;

  constructor(
    private readonly contents: DumpContents,
    private readonly options: CompareOptions,
  ) {
    const { netlist, follow } = contents;
    const { nets, names, op } = netlist;
    const depth = levels(netlist);
    this.ours = new TernaryRun(netlist);
    const outOfPhase = behindFallingClocks(netlist);
    this.nets = nets
      .filter((net) => op[net] !== Op.Input && !outOfPhase.has(net) && follow(names[net]) >= 0)
      .sort((a, b) => depth[a] - depth[b] || a - b);
    this.missed = new MissedResets(this.ours);
    this.places = new Int32Array(netlist.size).fill(-1);
    for (const [place, net] of this.nets.entries()) this.places[net] = place;
    this.holders = this.nets.map((net) => this.ours.wiring.holder[net]);
    this.slots = this.nets.map((net) => follow(names[net]));
    this.noted = new Uint8Array(this.nets.length);
    this.reaching = options.watchesIn && reachingWatched(netlist, options.watchesIn(netlist));
    this.bySlot = chainsOf(this.slots);
    this.byHolder = chainsOf(this.holders);
    this.supplies = SUPPLIES.map((supply) => ({ ...supply, slot: follow(supply.name) })).filter(
      ({ slot }) => slot >= 0,
    );
  }

  readonly see = (shown: DumpFrame): void => {
    const { values, stirred, inputs, start, isUnseen } = shown;
    const { ours, missed, places, slots } = this;
    if (slots.length === 0 || this.isDone) return;
    this.frame++;
    const { to } = this.options;
    if (to !== undefined && (this.frame + 1) % FRAMES_PER_LOOK === 0)
      this.isDone = frameAt(this.contents.run(), to, true) < this.frame;
    if (start) this.start(start.init ?? this.options.init);
    const before = this.isFirst && !isUnseen ? ours.state.slice() : undefined;
    ours.step(inputs);
    if (isUnseen) return;
    if (before) this.seed(before, values, !start);
    else if (this.seeded?.unknownBits === ours.unknownBits) this.seeded = undefined;
    this.seeded?.step(inputs);
    const differs = (net: number): boolean | undefined =>
      places[net] < 0 ? undefined : this.differs(places[net], values);
    missed.step(inputs, differs, before && this.frame < 2 ? before : undefined);
    // Only what has changed, here or in the dump, can have come to differ.
    const doubtful = new Set(before ? slots.keys() : this.excused);
    this.gather(doubtful, this.bySlot, stirred, values);
    this.gather(doubtful, this.byHolder, ours.changed, values);
    if (this.seeded) this.gather(doubtful, this.byHolder, this.seeded.changed, values);
    this.isFirst = false;
    this.excused = [];
    this.hasShownX ||= before
      ? slots.some((slot) => values[slot] === X)
      : stirred.toArray().some((slot) => values[slot] === X && this.bySlot.first[slot] >= 0);
    for (const place of [...doubtful].sort((a, b) => a - b)) this.judge(place, shown);
  };

  private start(given?: Int32Array): void {
    const { netlist, run } = this.contents;
    const init = startingState(netlist, given);
    this.ours.start(init);
    this.missed.stop();
    this.replays = netlist.rtl ? [new Replay(netlist, run, this.frame, init)] : [];
    this.isFirst = true;
  }

  /**
   * `state` is ours at the start of this frame. An edge at time 0 may come before a simulator has worked out the data,
   * so `afterFirstEdge` a flip-flop may have taken an X.
   */
  private seed(state: Uint8Array, dumped: Uint8Array, afterFirstEdge: boolean): void {
    const { netlist, run } = this.contents;
    const [seeds, shown] = [state.slice(), state.slice()];
    for (const [place, holder] of this.holders.entries()) {
      const flipFlop = netlist.op[holder] === Op.State ? flipFlopOfNode(netlist)[holder] : -1;
      const value = Math.min(dumped[this.slots[place]], X);
      if (state[flipFlop] === X) seeds[flipFlop] = value;
      if (state[flipFlop] === X || (afterFirstEdge && value === X)) shown[flipFlop] = value;
    }
    const isOther = (other: Uint8Array): boolean => other.some((value, i) => value !== state[i]);
    this.seeded = isOther(seeds) ? new TernaryRun(netlist) : undefined;
    this.seeded?.start(seeds);
    if (isOther(shown)) this.replays.push(new Replay(netlist, run, this.frame, shown));
  }

  private differs(place: number, dumped: Uint8Array): boolean {
    return Math.min(dumped[this.slots[place]], X) !== this.ours.values[this.holders[place]];
  }

  /** Adds the places of `keys` that differ in a way that may be news. */
  private gather(places: Set<number>, { first, next }: Chains, keys: IntList, dumped: Uint8Array): void {
    const { noted } = this;
    for (let at = 0; at < keys.length; at++)
      for (let i = keys.data[at] < first.length ? first[keys.data[at]] : -1; i >= 0; i = next[i]) {
        if (noted[i] & NOTED.none || !this.differs(i, dumped)) continue;
        const value = dumped[this.slots[i]];
        if (!(noted[i] & (NOTED.choice << value) && this.mayBeChosen(i, value))) places.add(i);
      }
  }

  private mayBeChosen(place: number, dumped: number): boolean {
    const holder = this.holders[place];
    return dumped < X && this.ours.values[holder] === X && this.seeded?.values[holder] !== 1 - dumped;
  }

  private excuseFor(place: number, dumped: number, isPowered: boolean): Excuse | undefined {
    const net = this.nets[place];
    if (isPowered && this.missed.explains(net, dumped)) return 'missed-reset';
    if (this.mayBeChosen(place, dumped)) return 'choice';
    return this.byRules(net, dumped) && 'simulator';
  }

  private byRules(net: number, dumped: number): ReturnType<Replay['shows']> {
    for (const replay of this.replays) {
      const blame = replay.shows(net, this.frame, Math.min(dumped, X));
      if (blame) return blame;
    }
    return undefined;
  }

  private judge(place: number, { values, lostReset }: DumpFrame): void {
    const { found, noted, awaited, frame } = this;
    if (noted[place] & NOTED.none || !this.differs(place, values)) {
      awaited.delete(place);
      return;
    }
    const [net, holder, dumped] = [this.nets[place], this.holders[place], values[this.slots[place]]];
    const supply = this.supplies.find(({ slot, level }) => values[slot] !== level)?.name;
    const excuse = this.excuseFor(place, dumped, supply === undefined);
    const bit = NOTED[excuse ?? 'none'] << (excuse === 'choice' ? dumped : 0);
    if (excuse && excuse !== 'choice') this.excused.push(place);
    if (noted[place] & bit) return;
    noted[place] |= this.reaching?.has(net) === false ? NOTED.none : bit;
    const earlier = awaited.get(place);
    if (!excuse && earlier !== undefined) {
      found[earlier] = { ...found[earlier], excuse, outlastsReset: true };
      return;
    }
    if (excuse === 'missed-reset' && frame === (found[0]?.frame ?? frame)) awaited.set(place, found.length);
    const isSeeded = this.seeded?.values[holder] === dumped;
    const twoState = isSeeded || !this.hasShownX;
    // The rules say more than a choice does, and they may give what no choice can.
    const rules = excuse === 'simulator' || (excuse === 'choice' && !isSeeded) ? this.byRules(net, dumped) : undefined;
    const facts = { net, frame, dumped, simulated: this.ours.values[holder], supply, lostReset, twoState };
    found.push({ ...facts, excuse: rules ? 'simulator' : excuse, ...rules });
  }
}

export interface CompareOptions extends DumpOptions {
  /** The initial state, where the dump records the run from its start. */
  readonly init?: Int32Array;
  /** Nothing after this is watched, so little after it is compared. */
  readonly to?: FrameOrTime;
  /** What will be watched, if that is known. A net that cannot reach it is compared only until it first differs. */
  watchesIn?(netlist: Netlist): readonly Watch[];
}

/** As `readDump`, with the outside taken from the dump. */
export function* readAndCompare(
  dump: Dump,
  netlist: Netlist,
  options: CompareOptions,
): Generator<number, ComparedRecording, boolean | undefined> {
  const { scope, clock, init: given } = options;
  const comparers: Comparer[] = [];
  // With a net cut from its driver, the circuit is no longer the one that was simulated.
  const isChanged = netlist.xSources.some(({ kind }) => kind === 'marked');
  const isStub = netlist.memories !== undefined && !netlist.memories.fit;
  const recording = yield* readDump(dump, netlist, { scope, clock, withOutside: true }, (contents) =>
    isChanged || isStub ? () => {} : comparers[comparers.push(new Comparer(contents, options)) - 1].see,
  );
  const starts = recording.run.starts.map(({ frame, init = given }) => ({ frame, init }));
  const [comparer] = comparers;
  return {
    ...recording,
    run: { ...recording.run, starts },
    compared: comparer?.nets.length ?? 0,
    disagreements: comparer?.found ?? [],
  };
}
