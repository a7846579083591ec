// What is watched, and from when.
import { InputError } from '../../base/errors.ts';
import { advice } from '../../base/wording.ts';
import { faninCone } from '../../circuit/graph.ts';
import { netsCalled } from '../../circuit/groups.ts';
import { findNet, namesOf, netsByName } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { type Run, readFrame } from '../../circuit/run.ts';
import { X } from '../../circuit/test.ts';
import { asWritten } from '../../circuit/written.ts';

export interface Condition {
  readonly net: number;
  readonly value: 0 | 1;
}

export interface Watch {
  readonly net: number;
  /** It is watched in every frame but those in which one of these surely fails. */
  readonly when: readonly Condition[];
}

function conditionOf(netlist: Netlist, text: string): Condition {
  const [, negated, name, value = '1'] = /^([!~]?)\s*(.*?)(?:\s*==?\s*([01]))?$/s.exec(text.trim()) as string[];
  return { net: findNet(netlist, name), value: (value === '1') === (negated === '') ? 1 : 0 };
}

/**
 * Reads items such as `data if valid & !stall`. Without any, the outputs are watched. `outputs` stands for them all, and
 * a later item replaces an earlier one for the same net, so `outputs, data if valid` narrows one bus.
 */
export function watchesOf(netlist: Netlist, items: readonly string[], ignored: readonly string[] = []): Watch[] {
  const watches = new Map<number, Watch>();
  for (const item of items.length > 0 ? items : ['']) {
    const [name, condition] = item.trim().split(/\s+if\s+/);
    const when = condition?.split(/&&?/).map((part) => conditionOf(netlist, part)) ?? [];
    const isAll = name === '' || (name === 'outputs' && !netsByName(netlist).has(name));
    for (const net of isAll ? netlist.outputs : netsCalled(netlist, name)) watches.set(net, { net, when });
  }
  for (const name of ignored) for (const net of netsCalled(netlist, name)) watches.delete(net);
  if (watches.size === 0)
    throw new InputError(
      `There is nothing to watch: name some nets ${advice('with --watch', 'under "What is watched"')}.`,
    );
  return [...watches.values()];
}

/** The nodes with a path to a watched net or to its condition, through any number of frames. */
export function reachingWatched(netlist: Netlist, watches: readonly Watch[]): Set<number> {
  const seen = watches.flatMap(({ net, when }) => [net, ...when.map((part) => part.net)]);
  // A loop or a clock's edge is computed by hidden copies of the gates, so the written circuit has paths of its own.
  return new Set([netlist, asWritten(netlist)].flatMap((one) => [...faninCone(one, seen, () => true)]));
}

const RESET_NAME =
  /(?:^|[_.]|^(?:sys|soft|hard|[ahps]))(n_?)?(?:rst|reset|clr|clear|por)(?:_?([nbl]))?(?:_?(?:i|in|\d+))?$/i;

export interface EndOfReset {
  /** The first frame after it, or 0 where no reset was found. */
  readonly frame: number;
  readonly input?: string;
}

/** Finds the inputs that are named like a reset, and the frame in which the last of them is first let go. */
export function endOfReset(netlist: Netlist, run: Run): EndOfReset {
  const named = namesOf(netlist, netlist.inputs).flatMap((name, column) => {
    const match = RESET_NAME.exec(name.replace(/([a-z])(?=[A-Z])/g, '$1_'));
    const isClear = /cl(ea)?r/i.test(name);
    return match ? [{ name, column, isClear, active: (match[1] ?? match[2]) ? 0 : 1 }] : [];
  });
  // A clear is often part of the work, so it counts only where there is no reset.
  const resets = named.some(({ isClear }) => !isClear) ? named.filter(({ isClear }) => !isClear) : named;
  const row = new Int32Array(run.width);
  let end: EndOfReset = { frame: 0 };
  for (const { name, column, active } of resets) {
    // The frames in which the input takes its first three known levels.
    const changes: number[] = [];
    let level = X;
    for (let frame = 0; frame < run.length && changes.length < 3; frame++) {
      const value = readFrame(run, frame, row)[column];
      if (value < X && value !== level) changes.push(frame);
      if (value < X) level = value;
      if (changes.length === 2 && level !== active && readFrame(run, changes[0], row)[column] === active) break;
    }
    // An input that changes once and for all was active before, whatever its name says. A late pulse is no power-up.
    const frame =
      changes.length < 3 ? changes[1] : changes[1] - changes[0] <= MOST_IDLE_FRAMES ? changes[2] : undefined;
    const isLateStop = changes.length === 2 && level === active && 2 * changes[1] > run.length;
    if (frame !== undefined && frame > end.frame && !isLateStop) end = { frame, input: name };
  }
  return end;
}

/** A test bench may idle for this long before it resets. */
const MOST_IDLE_FRAMES = 64;
