// The first part of test generation: Goel's PODEM in three values, on the frames side by side.

import { counted } from '../../base/wording.ts';
import { type Fault, faultNet } from '../../circuit/faults.ts';
import { faninOf } from '../../circuit/netlist.ts';
import { X } from '../../circuit/test.ts';
import type { TestCube } from '../../logic/encode/unrolled.ts';
import { FAULTY, GOOD } from '../atpg/structural/pair-simulation.ts';
import { Podem } from '../atpg/structural/podem.ts';
import { named } from '../phrases.ts';
import { type Figure, lit, table } from './common/figures.ts';
import { allNamed, blank, withMark } from './common/looks.ts';
import { D_BAR, type FaultyFrames, isError, type Pair } from './common/pairs.ts';
import type { Walk } from './common/walk.ts';

/** Later decisions are folded into the step that ends the search. */
const MOST_DECISIONS = 16;

interface Decision {
  readonly node: number;
  readonly value: number;
  /** Whether its other value has failed. */
  readonly isSecond: boolean;
}

/** Gives the test that the search finds, if any. */
export function followPodem(walk: Walk, frames: FaultyFrames): TestCube | undefined {
  const { model, fault } = frames;
  const { circuit, netlist } = model;
  const sites = model.sites(fault);
  const name = (node: number): string => named(frames.nameOf(node));
  const decisions: Decision[] = [];
  let [made, backtracks] = [0, 0];
  let goal = { node: 0, value: 0, gate: 0 };
  let frontier: number[] = [];
  let move = '';
  let shown = blank;
  const stack = (): Figure | undefined =>
    decisions.length === 0
      ? undefined
      : table('Decisions', [
          ['input', 'value', 'other value'],
          ...decisions.map(({ node, value, isSecond }, at) => [
            frames.nameOf(node),
            lit(`${value}`, at === decisions.length - 1),
            isSecond ? 'failed' : 'untried',
          ]),
        ]);

  const podem = new Podem(circuit, {
    aimed(node, value, gate) {
      goal = { node, value, gate };
    },
    assigned(literal) {
      const [node, value] = [literal >> 1, literal & 1];
      const earlier = decisions.findIndex((decision) => decision.node === node);
      const setting = `${name(node)} to ${value}`;
      if (earlier >= 0) {
        backtracks++;
        const undone = decisions.splice(earlier).length - 1;
        const why =
          frontier.length > 0
            ? 'No free input can get the error from there to an output'
            : 'No way is left to bring an error to an output';
        move = `${why}, so the search backtracks: it ${undone > 0 ? `takes back ${counted(undone, 'decision')} and ` : ''}changes ${setting}.`;
      } else {
        const purpose = frontier.includes(goal.gate)
          ? `To get the error through ${name(goal.gate)}`
          : 'To make the fault show';
        const aim =
          frontier.includes(goal.gate) && name(goal.node) === name(goal.gate)
            ? ''
            : `, ${name(goal.node)} should be ${goal.value}`;
        move =
          goal.node === node
            ? `${purpose}, the search sets ${setting}.`
            : `${purpose}${aim}${aim ? '. The' : ', the'} search traces back to a free input, and sets ${setting}.`;
      }
      decisions.push({ node, value, isSecond: earlier >= 0 });
      made++;
    },
    looked(states, open, detected) {
      const seen = states.slice();
      const half = (node: number, copy: number): number => [X, 0, 1][(seen[node] >> copy) & 3];
      const pairAt = (node: number): Pair => [half(node, GOOD), half(node, FAULTY)];
      const isActive = (site: Fault): boolean => half(faultNet(circuit, site), GOOD) === 1 - site.value;
      const hasError = (gate: number): boolean =>
        faninOf(circuit, gate).some((read) => isError(pairAt(read))) ||
        sites.some((site) => site.node === gate && isActive(site));
      frontier = detected ? [] : open.filter(hasError);
      const gates = new Set(frontier.map((node) => node - (node % netlist.size) + netlist.owner[node % netlist.size]));
      shown = frames.painter(pairAt);
      const state = detected
        ? ''
        : gates.size > 0
          ? ` The D-frontier, the gates where the error waits to pass, is ${allNamed([...gates].map((gate) => frames.nameOf(gate)))}.`
          : sites.some(isActive)
            ? ' The D-frontier is empty: no gate can pass the error on.'
            : ' There is no error yet.';
      const paint = withMark(shown, 'focus', (net, frame) => gates.has(frame * netlist.size + net));
      if (made > 0 && made <= MOST_DECISIONS) walk.step(move + state, paint, stack());
    },
  });
  const found = podem.extend(sites) === 'found';
  if (found && made > MOST_DECISIONS)
    walk.step(`The search goes on in this way for ${counted(made - MOST_DECISIONS, 'more decision')}.`, shown, stack());
  if (found) return podem.takeCube();
  const effort = `After ${counted(made, 'decision')} and ${counted(backtracks, 'backtrack')}, the search gives up`;
  walk.step(
    `${made > 0 ? effort : 'The search gives up at once'}: in three values it sees no way to bring a D or ${D_BAR} to an output. A short search proves nothing, so a solver takes over.`,
    shown,
    stack(),
  );
  return undefined;
}
