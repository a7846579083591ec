import type { Netlist } from '../../circuit/netlist.ts';
import { type BoundTest, bindTest, type Test, unknownOfEntry } from '../../circuit/test.ts';
import type { Analysis } from '../analysis.ts';
import type { FrameResult } from './engines/frames.ts';
import { SIMULATORS, type SimEngine } from './engines/simulators.ts';

/** Fixes an unknown, as `bindTest` numbers them. */
export type Pin = readonly [unknown: number, value: 0 | 1];

export interface LadderOptions {
  readonly test: Test;
  readonly engines: readonly SimEngine[];
  readonly nodeLimit: number;
  readonly pins?: readonly Pin[];
}

export interface LadderChunk extends FrameResult {
  readonly engine: SimEngine;
}

/** Runs one test under `ternary` and then under each of `engines`, streaming the frames. */
export function* ladder(netlist: Netlist, options: LadderOptions): Analysis<LadderChunk, void> {
  const test = pinned(bindTest(netlist, options.test), options.pins ?? []);
  const engines = [...new Set<SimEngine>(['ternary', ...options.engines])];
  for (const [rung, engine] of engines.entries()) {
    const simulation = SIMULATORS[engine](netlist, { nodeLimit: options.nodeLimit, symbols: true, drafts: true });
    for (const result of simulation(test))
      yield result && {
        progress: (rung + (result.frame + Number(result.done)) / test.frames.length) / engines.length,
        stage: `${engine}, frame ${result.frame + 1}`,
        chunk: { engine, ...result },
      };
  }
}

/** The other unknowns keep their numbers, and so their names. */
function pinned(test: BoundTest, pins: readonly Pin[]): BoundTest {
  if (pins.length === 0) return test;
  const values = new Map(pins);
  const fix = (entries: Int32Array): Int32Array =>
    entries.map((entry) => {
      const value = values.get(unknownOfEntry(entry));
      return entry < 2 || value === undefined ? entry : value ^ (entry & 1);
    });
  return { ...test, init: fix(test.init), frames: test.frames.map(fix) };
}
