// What each check watches for while its protocol plays. The same code serves the 2Z+3 rules and the exact engine.
import { variableOf } from '../../base/literal.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { BoundTest } from '../../circuit/test.ts';
import type { Analysis } from '../analysis.ts';
import { LazySimulator } from './lazy-simulator.ts';
import { Blur, type Check, type Content } from './protocol.ts';
import type { Reader } from './readers.ts';

export interface Finding {
  /**
   * To initialise, what the cell ends up with. To hold, the first other thing that it takes. To read out, the output
   * that shows it, or else the blur that may hide it. Absent where a cell holds, or is sure not to be read out.
   */
  readonly content?: Content;
  /** In which frame that came about, from 0. */
  readonly frame?: number;
  readonly output?: number;
}

type Findings = Analysis<never, Map<number, Finding>>;

interface Play {
  readonly run: LazySimulator;
  readonly test: BoundTest;
  readonly reader: Reader;
  readonly cells: readonly number[];
}

const OUT_OF_ROOM: Finding = { content: Blur.Undecided };

function* initialisation({ run, test, reader, cells }: Play): Findings {
  const changedIn = new Int32Array(run.state.length).fill(-1);
  for (let frame = 0; frame < test.frames.length; frame++) {
    if (reader.isFull()) return new Map(cells.map((cell) => [cell, OUT_OF_ROOM]));
    run.apply();
    for (const cell of run.capture()) changedIn[cell] = frame;
    yield { progress: frame / test.frames.length };
  }
  const findings = new Map<number, Finding>();
  for (const cell of cells) {
    const frame = changedIn[cell] < 0 ? undefined : changedIn[cell];
    findings.set(cell, { content: yield* reader.read(run.state[cell]), frame });
  }
  return findings;
}

function* readOut({ run, test, reader, cells }: Play): Findings {
  const unseen = new Map(cells.map((cell) => [variableOf(test.init[cell]), cell]));
  const findings = new Map<number, Finding>();
  let hiding: Finding = {};
  for (let frame = 0; frame < test.frames.length && unseen.size > 0; frame++) {
    if (reader.isFull()) {
      hiding = OUT_OF_ROOM;
      break;
    }
    run.apply();
    for (const output of run.netlist.outputs) {
      const content = yield* reader.read(run.evaluate(output));
      if (content === Blur.X || content === Blur.Undecided) hiding = { content };
      const cell = unseen.get(variableOf(content));
      if (cell === undefined) continue;
      findings.set(cell, { content, frame, output });
      unseen.delete(variableOf(content));
    }
    run.capture();
    yield { progress: frame / test.frames.length };
  }
  for (const cell of unseen.values()) findings.set(cell, hiding);
  return findings;
}

function* holding({ run, test, reader, cells }: Play): Findings {
  const held = run.state.slice();
  const watched = new Set(cells);
  const findings = new Map<number, Finding>();
  let frame = 0;
  for (; frame < test.frames.length && watched.size > 0 && !reader.isFull(); frame++) {
    run.apply();
    for (const cell of run.capture()) {
      if (!watched.has(cell)) continue;
      const content = yield* reader.read(run.state[cell]);
      // Going on from the plain unknown keeps the next frame's proof as small as this one's.
      if (content === test.init[cell]) run.store(cell, held[cell]);
      else {
        findings.set(cell, { content, frame });
        watched.delete(cell);
      }
    }
    yield { progress: frame / test.frames.length };
  }
  for (const cell of watched) findings.set(cell, frame < test.frames.length ? OUT_OF_ROOM : {});
  return findings;
}

const WATCHERS: Readonly<Record<Check, (play: Play) => Findings>> = {
  init: initialisation,
  readout: readOut,
  hold: holding,
};

/** Plays the protocol, and gives a finding for each of `cells`. */
export function watch(
  netlist: Netlist,
  test: BoundTest,
  check: Check,
  cells: readonly number[],
  reader: Reader,
): Findings {
  return WATCHERS[check]({ run: new LazySimulator(netlist, reader.system, test), test, reader, cells });
}
