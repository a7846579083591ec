// Krieger, Becker and Keim, section III: ID_X-red, which finds the faults that three-valued simulation need not try.
import { counted } from '../../base/wording.ts';
import { faultName, faultNet } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { observationsOf } from '../../circuit/observations.ts';
import type { Test } from '../../circuit/test.ts';
import { Seen } from '../../logic/packed/packed.ts';
import { NetClass } from '../../logic/values/classes.ts';
import { type Analysis, quietly } from '../analysis.ts';
import { simulateBatch, survey } from '../faults/batch.ts';
import { xRedundancy } from '../faults/engines/x-redundant.ts';
import { faultsOf, packFaults } from '../faults/list.ts';
import { table } from './common/figures.ts';
import { allNamed, withMark } from './common/looks.ts';
import { obstacleTo, type Painter, Walk, type Walkthrough } from './common/walk.ts';

const METHOD = { title: 'Skipping hopeless faults (ID_X-red)', credit: 'Krieger et al.', sample: 'paper-x-red' };

export function* xRedundant(
  netlist: Netlist,
  { tests, scan, uncollapsed }: { tests: readonly Test[]; scan: readonly number[]; uncollapsed?: boolean },
): Analysis<never, Walkthrough> {
  const walk = new Walk(netlist, METHOD);
  const obstacle = obstacleTo(netlist, netlist.nets.length);
  if (obstacle) return walk.refuse(obstacle);
  const faults = faultsOf(netlist, uncollapsed);
  const seen = yield* survey(netlist, { scan, tests });
  const passes: Uint8Array[] = [];
  const isRedundant = xRedundancy(netlist, observationsOf(netlist, scan), seen, (useful) =>
    passes.push(useful.slice()),
  );
  const [open, observable] = passes;
  const nets = (test: (net: number) => boolean): string =>
    allNamed(Array.from(netlist.nets.filter(test), (net) => netlist.names[net]));
  const values: Painter = (net) => ({
    netClass: seen[net] === Seen.X ? NetClass.Pex : undefined,
    label: [...'01X'].filter((_, bit) => seen[net] & [Seen.Zero, Seen.One, Seen.X][bit]).join(),
  });
  const struckOut = (before: (net: number) => boolean, now: (net: number) => boolean): Painter =>
    withMark(withMark(values, 'focus', now), 'faded', before);
  const isAlwaysX = (net: number): boolean => seen[net] === Seen.X;

  walk.chapter = 'values';
  walk.step(
    `Fault simulation runs the tests once for each of ${counted(faults.length, 'fault')}. Many are hopeless in three values, and one run of the good circuit tells which. Each wire notes the values that it ever takes.`,
    values,
  );
  const dark = nets(isAlwaysX);
  walk.step(
    `A fault shows only where the good circuit has a 0 or a 1, so a wire that is always X is ruled out. ${dark ? `That is ${dark}` : 'There is none here'}.`,
    struckOut(() => false, isAlwaysX),
  );
  walk.chapter = 'paths';
  const cutOff = nets((net) => !open[net] && !isAlwaysX(net));
  walk.step(
    `A pass backwards from the outputs rules out each wire that has no path to one, except through wires that are always X. ${cutOff ? `That is ${cutOff}` : 'There is none here'}.`,
    struckOut(isAlwaysX, (net) => !open[net]),
  );
  const blocked = nets((net) => open[net] > observable[net]);
  walk.step(
    `A wire with a single reader is also ruled out if it cannot get past a gate: another input always holds that AND at 0, or that OR at 1. ${blocked ? `That is ${blocked}` : 'There is none here'}.`,
    struckOut(
      (net) => !open[net],
      (net) => !observable[net],
    ),
  );

  walk.chapter = 'faults';
  const skipped = faults.filter(isRedundant);
  const reasons = skipped.map((fault) => {
    const net = faultNet(netlist, fault);
    const reason = isAlwaysX(net)
      ? 'always X'
      : seen[net] & (fault.value ? Seen.Zero : Seen.One)
        ? 'no way out'
        : `never ${1 - fault.value}`;
    return [faultName(netlist, fault), reason];
  });
  const figure = skipped.length > 0 ? table('Skipped faults', reasons, 'none') : undefined;
  const rest = struckOut(
    (net) => !observable[net],
    () => false,
  );
  walk.step(
    `A fault is skipped if its wire is ruled out, or never takes the opposite of the stuck value. That is ${skipped.length} of the ${counted(faults.length, 'fault')}, which are called X-redundant.`,
    rest,
    figure,
  );
  const tried = faults.filter((fault) => !isRedundant(fault));
  const batch = {
    engine: 'ternary',
    strategy: 'sot',
    possible: true,
    scan,
    tests,
    faults: packFaults(tried),
    knownPossible: new Uint8Array(tried.length),
  } as const;
  const detected = (yield* quietly(simulateBatch(netlist, batch))).detectedBy.filter((test) => test >= 0).length;
  walk.step(
    `Three-valued simulation tries the other ${tried.length}, and detects ${detected}. The sharper engines then try every fault that is left, the skipped ones too.`,
    rest,
    figure,
  );
  return walk.end(`${skipped.length} skipped, ${detected} detected`);
}
