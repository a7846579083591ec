import type { Netlist } from '../../circuit/netlist.ts';
import type { Analysis } from '../analysis.ts';
import { LazySimulator } from './lazy-simulator.ts';
import { bindProtocol, type Check, contentText, type Protocol, type Rules } from './protocol.ts';
import { exactReader, symbolicReader } from './readers.ts';
import { type CellReport, reportsOf } from './report.ts';
import { type Finding, watch } from './watch.ts';

export const DEFAULT_PROTOCOL_BUDGET = 100_000;

export interface ProtocolOptions extends Protocol {
  /** Whether to ask the exact engine where the only failures are X cells. By default it is asked. */
  readonly exact?: boolean;
  /** Conflicts for each of its proofs. */
  readonly budget?: number;
}

export interface ProtocolResult {
  readonly check: Check;
  readonly rules: Rules;
  readonly frames: number;
  /** What the 2Z+3 rules say by themselves, to which an X is a failure. */
  readonly byRules: 'pass' | 'fail';
  /** What is true of the protocol, as far as it was found out. */
  readonly verdict: 'pass' | 'fail' | 'undecided';
  /** For each of the protocol's cells. */
  readonly cells: readonly CellReport[];
}

const EXACT = { exact: true } as const;

function verdictOf(cells: readonly CellReport[]): ProtocolResult['verdict'] {
  const failures = cells.filter(({ status }) => status !== 'ok');
  if (failures.length === 0) return 'pass';
  return failures.every(({ status }) => status === 'x' || status === 'undecided') ? 'undecided' : 'fail';
}

export function* checkProtocol(netlist: Netlist, options: ProtocolOptions): Analysis<never, ProtocolResult> {
  const { check, rules, cells, exact = true, budget = DEFAULT_PROTOCOL_BUDGET } = options;
  const test = bindProtocol(netlist, options);
  const findings = yield* watch(netlist, test, check, cells, symbolicReader(test, rules));
  const judge = (): CellReport[] =>
    reportsOf(
      netlist,
      test,
      check,
      cells.map((cell) => [cell, findings.get(cell) as Finding]),
    );
  const first = judge();
  const verdict = verdictOf(first);
  const common = { check, rules, frames: test.frames.length, byRules: verdict === 'pass' ? verdict : 'fail' } as const;
  if (verdict !== 'undecided' || !exact) return { ...common, verdict, cells: first };

  yield { stage: 'the exact engine, on the X cells' };
  const doubtful = cells.filter((_, i) => first[i].status === 'x');
  const closer = yield* watch(netlist, test, check, doubtful, exactReader(test, budget));
  for (const [cell, finding] of closer) findings.set(cell, finding);
  const second = judge().map((report, i): CellReport => (closer.has(cells[i]) ? Object.assign(report, EXACT) : report));
  return { ...common, verdict: verdictOf(second), cells: second };
}

export interface Contents {
  /** For each of the protocol's cells: `0`, `1`, `X`, `a` or `~a`. */
  readonly symbols: readonly string[];
  /** The positions of those that the last frame changed. */
  readonly changed: readonly number[];
}

/** What the cells hold, under the protocol's rules, once `after` frames have passed. */
export function* contentsAfter(netlist: Netlist, protocol: Protocol & { after: number }): Analysis<never, Contents> {
  const test = bindProtocol(netlist, protocol);
  const reader = symbolicReader(test, protocol.rules);
  const run = new LazySimulator(netlist, reader.system, test);
  let written: number[] = [];
  for (let frame = 0; frame < Math.min(protocol.after, test.frames.length); frame++) {
    run.apply();
    written = run.capture();
    yield;
  }
  const symbols: string[] = [];
  for (const cell of protocol.cells) symbols.push(contentText(yield* reader.read(run.state[cell]), test));
  const isWritten = new Set(written);
  return { symbols, changed: [...protocol.cells.keys()].filter((i) => isWritten.has(protocol.cells[i])) };
}
