/**
 * Holds a circuit to the values that its tests expect. An engine classifies each frame, and a false X that it resolves
 * counts as its true value. `outcomes` compares one frame, `conditions` finds what the unknowns must be for a row that meets a
 * real X to pass, and `wording` says so.
 */
import { InputError } from '../../base/errors.ts';
import { listedNames } from '../../circuit/buses.ts';
import { findNet, netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import { type Analysis, isFork } from '../analysis.ts';
import { classify } from '../unknowns/classify.ts';
import type { SimEngine } from '../unknowns/engines/simulators.ts';
import { conditionsOf } from './conditions.ts';
import { type CheckSummary, compare, type Miss, type Outcome } from './outcomes.ts';
import { describeCondition, describeMisses } from './wording.ts';

export interface CheckOptions {
  readonly tests: readonly Test[];
  /** By default `exact`. */
  readonly engine?: SimEngine;
  readonly conflicts?: number;
}

/** A row that does not surely pass. Rows are the frames that expect something, and count from 0 through all tests. */
export interface OpenRow {
  readonly row: number;
  readonly test: number;
  readonly frame: number;
  readonly outcome: Exclude<Outcome, 'passed'>;
  readonly misses: readonly Miss[];
  /** What follows "Row 3", such as "passes only if count happens to start at 0". */
  readonly reason: string;
}

/** Later unknown rows are reported without their conditions. */
const MOST_CONDITIONS = 256;

export function* check(
  netlist: Netlist,
  { tests, engine = 'exact', conflicts }: CheckOptions,
): Analysis<never, { summary: CheckSummary; open: OpenRow[] }> {
  const named = new Set([...new Set(tests.map(({ expected }) => expected?.nets ?? []))].flat());
  const lost = [...named].filter((name) => !netsByName(netlist).has(name));
  if (lost.length > 0)
    throw new InputError(
      `No row passes, because the tests expect values of ${listedNames(lost)}, which the circuit lacks.`,
    );
  const open: OpenRow[] = [];
  const netsOf = new Map<readonly string[], number[]>();
  let rows = 0;
  const run = classify(netlist, { tests, engine, conflicts });
  for (let step = run.next(); !step.done; ) {
    const report = isFork(step.value) ? undefined : step.value;
    const { test = 0, frame = 0, classes } = report?.chunk ?? {};
    const { nets: names = [], frames } = tests[test].expected ?? {};
    if (classes && frames?.[frame]) {
      const nets = netsOf.get(names) ?? names.map((name) => findNet(netlist, name));
      netsOf.set(names, nets);
      const { outcome, misses } = compare(netlist, classes, nets, frames[frame]);
      if (outcome !== 'passed') {
        const reason = describeMisses(netlist, outcome, misses, nets, frames[frame], engine);
        open.push({ row: rows, test, frame, outcome, misses, reason });
      }
      rows++;
    }
    step = run.next(yield isFork(step.value) ? step.value : report && { progress: report.progress });
  }
  const unknown = open.filter(({ outcome }) => outcome === 'unknown');
  const explained = unknown
    .filter(({ misses }) => misses.every(({ found }) => found === 'X'))
    .slice(0, MOST_CONDITIONS);
  const reasons = new Map<OpenRow, string>();
  for (const test of new Set(explained.map((row) => row.test))) {
    const own = explained.filter((row) => row.test === test);
    for (const [index, condition] of (yield* conditionsOf(netlist, tests[test], own)).entries())
      if (condition) reasons.set(own[index], describeCondition(netlist, condition));
  }
  return {
    summary: { rows, passed: rows - open.length, failed: open.length - unknown.length, unknown: unknown.length },
    open: open.map((row) => ({ ...row, reason: reasons.get(row) ?? row.reason })),
  };
}
