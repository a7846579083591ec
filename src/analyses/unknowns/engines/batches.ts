import type { Netlist } from '../../../circuit/netlist.ts';
import { bindTest, type Test, X } from '../../../circuit/test.ts';
import { startingState } from '../../../circuit/written.ts';
import { MOST_UNKNOWNS, PackedConstants } from '../../../logic/packed/constants.ts';
import { LANES, PackedCircuit } from '../../../logic/packed/packed.ts';
import { NetClass, type Summary } from '../../../logic/values/classes.ts';

/** With fewer tests, or more nodes, setting up the kernels costs more than they save. */
const FEWEST_TESTS = 16;
const MOST_NODES = 2_000_000;

/** Whether `Batches` pays for these tests. The first stands for all in its number of unknowns. */
export function suitsBatches(netlist: Netlist, tests: readonly Test[], exact: boolean): boolean {
  if (tests.length < FEWEST_TESTS || netlist.size > MOST_NODES) return false;
  if (exact && bindTest(netlist, tests[0]).unknowns.length > MOST_UNKNOWNS) return false;
  return tests.every(({ frames }) => frames.length === 1);
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The quick way with many one-frame tests: `LANES` of them are simulated at once, each in a lane of the kernel. */
export class Batches {
  private readonly circuit: PackedCircuit;
  private constants?: PackedConstants;
  private tests: readonly Test[] = [];
  private loaded = false;

  constructor(private readonly netlist: Netlist) {
    this.circuit = new PackedCircuit(netlist);
  }

  /** Simulates up to `LANES` tests in three values. */
  simulate(tests: readonly Test[]): void {
    const { circuit } = this;
    const { inputs, flipFlops, xSources } = this.netlist;
    const vectors = tests.map(({ frames }) => frames[0]);
    const states = tests.map(({ init }) => startingState(this.netlist, init));
    circuit.load(inputs, vectors);
    circuit.load(flipFlops.state, states);
    for (const { node } of xSources) circuit.fill(node, X);
    circuit.settle();
    this.tests = tests;
    this.loaded = false;
  }

  /** Over all the tests. */
  ternarySummary(): Summary {
    const { nets } = this.netlist;
    const { words, addresses } = this.circuit;
    let pex = 0;
    for (let word = 0; word < LANES / 32; word++) {
      const used = this.tests.length - 32 * word;
      const lanes = used >= 32 ? -1 : (1 << Math.max(used, 0)) - 1;
      for (let i = 0; i < nets.length; i++) {
        const at = (addresses[nets[i]] >> 2) + word;
        pex += countBits(lanes & ~(words[at] | words[at + 4]));
      }
    }
    return { pex, rex: 0, fex: 0, undecided: pex };
  }

  /** Of one test; `undefined` leaves it to the general engine. */
  exactSummary(lane: number): Summary | undefined {
    if (this.tests[lane].names.length > 0) return undefined;
    this.constants ??= new PackedConstants(this.circuit);
    if (!this.loaded) this.constants.load();
    this.loaded = true;
    const counts = this.constants.classify(lane);
    return counts && { pex: counts.pex, rex: counts.pex - counts.fex, fex: counts.fex, undecided: 0 };
  }

  /** By node, straight after `exactSummary` has answered for this lane. */
  exactClasses(lane: number): Uint8Array {
    const { values } = this.constants as PackedConstants;
    const { words, addresses } = this.circuit;
    const classes = new Uint8Array(values.length);
    for (let node = 0; node < values.length; node++) {
      const at = (addresses[node] >> 2) + (lane >> 5);
      const known = ((words[at] | words[at + 4]) >> lane) & 1;
      classes[node] = values[node] > 1 ? NetClass.Rex : known ? values[node] : NetClass.Fex0 + values[node];
    }
    return classes;
  }
}
