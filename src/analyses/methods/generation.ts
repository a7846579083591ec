// Erb et al., "Accurate Multi-Cycle ATPG in Presence of X-Values". For each length of test in turn: a structural
// search, then SAT over three values, then 2QBF.
import { counted, listed } from '../../base/wording.ts';
import type { Fault } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { Op } from '../../circuit/op.ts';
import { X } from '../../circuit/test.ts';
import { type TestCube, unrolled } from '../../logic/encode/unrolled.ts';
import type { Analysis } from '../analysis.ts';
import { type Proposal, proverFor } from '../atpg/formal/prover.ts';
import { type AtpgOptions, DEFAULT_CONFLICTS } from '../atpg/options.ts';
import { type SearchOutcome, type TargetObserver, targetFaults } from '../atpg/target.ts';
import { REASONS } from '../atpg/verdict.ts';
import { named } from '../phrases.ts';
import { type Cell, type Figure, lit, table } from './common/figures.ts';
import { blank, faultWords, netAt, withMark, withSite } from './common/looks.ts';
import { type Assignment, assignmentOf, D_BAR, FaultyFrames, isError, type Pair } from './common/pairs.ts';
import { obstacleTo, Walk, type Walkthrough } from './common/walk.ts';
import { followPodem } from './podem.ts';

const METHOD = { title: 'Test generation', credit: 'Erb et al.', sample: 'paper-erb' };

/** Longer tests are sought without steps. */
const MOST_FRAMES_SHOWN = 4;
const MOST_ROUNDS = 8;

const NOTHING: Assignment = new Map();
const TWO_BITS = ['00', '11', '01'];

const SEARCH_VALUES = table(
  'The values of the search',
  [
    ['', 'good', 'faulty'],
    ['0', '0', '0'],
    ['1', '1', '1'],
    ['D', '1', '0'],
    [D_BAR, '0', '1'],
    ['1/X', '1', 'unknown'],
  ],
  'both',
);

const allInputsAt = ({ model: { circuit } }: FaultyFrames, value: number): Assignment =>
  new Map([...circuit.op.keys()].filter((node) => circuit.op[node] === Op.Input).map((node) => [node, value]));

/** Whether 2QBF can find a test that three values miss. */
const meetsUnknowns = ({ model, fault }: FaultyFrames): boolean =>
  proverFor.ternary(model.circuit).meetsUnknowns(model.sites(fault));

function openSearch(walk: Walk, frames: FaultyFrames): void {
  const { netlist, circuit } = frames.model;
  const step = (sentence: string): void => walk.step(sentence, frames.painter(frames.simulate(NOTHING)), SEARCH_VALUES);
  if (frames.model.frames > 1) {
    step(
      `So the search starts again on ${frames.length}, side by side. Flip-flops become wires from one frame to the next, and the fault is present in each.`,
    );
    return;
  }
  step(
    `A test for ${faultWords(netlist, frames.fault)} must make an output differ between a good and a faulty circuit. The search simulates both at once. D means 1 in the good circuit and 0 in the faulty one, and ${D_BAR} means the reverse.`,
  );
  const red = circuit.op.includes(Op.Unknown) ? ' A red X is an unknown, which no test can set.' : '';
  step(
    `The search sets the empty inputs one by one. A grey X only means "no value so far", and setting an input may give it one.${red}`,
  );
}

function explainEncoding(walk: Walk, frames: FaultyFrames): void {
  const { netlist } = frames.model;
  const pairAt = frames.simulate(allInputsAt(frames, 1));
  const look = frames.painter((node) => [pairAt(node)[0], pairAt(node)[0]]);
  walk.step(
    'A SAT solver knows only 0 and 1, so each wire becomes two bits: "is surely 1" and "may be 1". An X is 01. An AND or OR works on each bit by itself, and a NOT swaps and inverts them. Here is the good circuit with all inputs at 1.',
    (net, frame) => ({ ...look(net, frame), tag: undefined, label: TWO_BITS[pairAt(frame * netlist.size + net)[0]] }),
    table(
      'The two-bit encoding',
      [['', 'surely 1', 'may be 1'], ...[0, 1, X].map((value) => ['01X'[value], ...TWO_BITS[value]])],
      'both',
    ),
  );
}

interface SolverObserver extends TargetObserver {
  /** The output at which the last proposal was to show the fault. */
  watchedPin(): number | undefined;
}

/** Tells what the solvers do for one length. Each of their ideas is explained when it first comes up. */
function solverObserver(walk: Walk, frames: FaultyFrames, explained: Set<string>): SolverObserver {
  const isNew = (idea: string): boolean => !explained.has(idea) && Boolean(explained.add(idea));
  const turnTo = (part: string): void => {
    walk.chapter = frames.model.netlist.flipFlops.state.length > 0 ? `${frames.length}: ${part}` : part;
  };
  const unset = frames.painter(frames.simulate(NOTHING));
  const rounds: [test: string, defeat: string][] = [];
  const game = (): Figure =>
    table('The game', [
      ['proposal', 'defeated by'],
      ...rounds.map((round, at): Cell[] => round.map((text) => lit(text, at === rounds.length - 1))),
    ]);
  const short = (assignment: Assignment): string => frames.settings(assignment).join(' ');
  let proposal: Proposal | undefined;
  return {
    watchedPin: () => proposal?.pins[0],
    answered(logic, answer) {
      if (logic === 'ternary') {
        turnTo('SAT');
        if (isNew('encoding')) explainEncoding(walk, frames);
        const outcome =
          typeof answer !== 'string'
            ? 'It finds some.'
            : answer === 'unsat'
              ? 'It proves that there are none: three-valued logic has no test of this length.'
              : 'Its budget runs out.';
        walk.step(
          `The good and the faulty circuit become one formula over those bits. The solver is asked for inputs that make an output surely 1 in one and surely 0 in the other. ${outcome}`,
          typeof answer === 'string' ? unset : frames.painter(frames.simulate(assignmentOf(answer))),
        );
        if (answer === 'unsat' && !meetsUnknowns(frames))
          walk.step(
            `Three values can miss a test only at an output that both the fault and an unknown reach. Here there is no such output, so SAT alone proves that there is no test of ${frames.length}.`,
            unset,
          );
      } else if (answer === 'unsat')
        walk.step(
          `No proposal survives ${rounds.length > 1 ? 'all the values that the opponent has played' : 'those values'}. The opponent wins, which proves that there is no test of ${frames.length}.`,
          unset,
          game(),
        );
      else if (answer !== 'undecided') {
        const inputs = assignmentOf(proposal?.inputs ?? []);
        rounds.push([short(inputs), 'nothing']);
        walk.step(
          `${frames.words(inputs)} is proposed. The opponent's solver proves that no values of the unknowns defeat it, so the proposer wins.`,
          frames.painter(frames.simulate(inputs)),
          game(),
        );
      }
    },
    proposed(given) {
      proposal = given;
    },
    countered(literals) {
      const unknowns = assignmentOf(literals);
      if (!proposal) {
        turnTo('2QBF');
        if (isNew('game'))
          walk.step(
            'Three values miss a test in which an X cancels. 2QBF asks exactly: is there a test that works for all values of the unknowns? It is played as a game, in which one solver proposes tests and an opponent picks the unknowns.',
            unset,
          );
        rounds.push(['(opening)', short(unknowns)]);
        walk.step(
          `The opponent opens with ${unknowns.size > 0 ? frames.words(unknowns) : 'any values'}. From now on, each proposal must work for all the values that the opponent has played.`,
          frames.painter(frames.simulate(unknowns)),
          game(),
        );
        return;
      }
      const inputs = assignmentOf(proposal.inputs);
      rounds.push([short(inputs), short(unknowns)]);
      if (rounds.length > MOST_ROUNDS) return;
      const played = new Map([...inputs, ...unknowns]);
      // Sources that the formula does not read cannot change its outputs, so any value will do for them.
      const pairAt = frames.simulate(played, 0);
      const { pins, expected } = proposal;
      const pin = pins.find((one) => !isError(pairAt(one)) || pairAt(one)[0] !== expected) ?? pins[0];
      const [good, faulty] = pairAt(pin);
      const spoilt =
        good === faulty
          ? 'is then the same in both circuits'
          : `still differs, but a good circuit now gives ${good}, and before it gave ${expected}. A tester cannot see the unknowns, so it would not know which to expect`;
      walk.step(
        `${frames.words(inputs)} is proposed, and ${frames.words(unknowns)} defeats it: ${named(frames.nameOf(pin))} ${spoilt}.`,
        frames.painter(frames.simulate(played)),
        game(),
      );
    },
  };
}

/** What became of one length without a test: the solver that proved it has none, or why nothing is proved. */
type Failure = 'SAT' | '2QBF' | 'no-test' | 'aborted';

function shorterWords(failures: readonly Failure[]): string {
  if (failures.length === 0 || failures.includes('aborted')) return '';
  if (failures.includes('no-test')) return ' Three-valued logic has no shorter one.';
  return ` ${listed([...new Set(failures)])} proved earlier that no shorter one exists.`;
}

/** `watched` is the output at which 2QBF has proved the test, if it has. */
function tellTest(walk: Walk, frames: FaultyFrames, cube: TestCube, shorter: string, watched?: number): void {
  const { netlist, circuit } = frames.model;
  let inputs = assignmentOf(cube);
  let pairAt = frames.simulate(inputs);
  // SAT leaves an input empty if it cancels itself, but three values need it set to show the error.
  if (watched === undefined && !circuit.outputPins.some((one) => isError(pairAt(one)))) {
    inputs = new Map([...allInputsAt(frames, 0), ...inputs]);
    pairAt = frames.simulate(inputs);
  }
  const ending = `So ${frames.words(inputs)} is a test of ${frames.length}.${shorter}`;
  const values = ([good, faulty]: Pair): string => `${good} in a good circuit and ${faulty} in a faulty one`;
  const shown = circuit.outputPins.find((one) => isError(pairAt(one)));
  if (shown !== undefined) {
    walk.step(
      `The error reaches ${named(frames.nameOf(shown))}, which is ${values(pairAt(shown))}. ${ending}`,
      frames.painter(pairAt),
    );
    return;
  }
  const pin = watched as number;
  // The test works for all values of the other sources, so any one of them gives the pair.
  const proved = frames.simulate(inputs, 0)(pin);
  walk.step(
    `${named(frames.nameOf(pin))} shows an X only because three values cannot see unknowns cancel. The game proved that it is always ${values(proved)}. ${ending}`,
    withMark(
      frames.painter(pairAt),
      'focus',
      (net, frame) => frame === Math.floor(pin / netlist.size) && net === netAt(netlist, pin % netlist.size),
    ),
  );
}

export function* generation(netlist: Netlist, options: AtpgOptions & { fault: Fault }): Analysis<never, Walkthrough> {
  const { access, engine, fault, conflicts = DEFAULT_CONFLICTS } = options;
  const hasState = netlist.flipFlops.state.length > 0;
  const longest = hasState ? options.frames : 1;
  const walk = new Walk(netlist, METHOD);
  const obstacle = obstacleTo(netlist, netlist.nets.length);
  if (obstacle) return walk.refuse(obstacle);
  const explained = new Set<string>();
  const failures: Failure[] = [];
  let outcome: SearchOutcome = { kind: 'aborted' };
  let length = 0;
  while (length < longest && outcome.kind !== 'test' && !outcome.reason) {
    const frames = new FaultyFrames(unrolled(netlist, access, ++length), fault);
    const isShown = length <= MOST_FRAMES_SHOWN && !obstacleTo(netlist, length * netlist.nets.length);
    let cube: TestCube | undefined;
    if (isShown) {
      walk.drawOn({ frames: hasState ? length : undefined });
      walk.chapter = hasState ? `${frames.length}: search` : 'search';
      openSearch(walk, frames);
      cube = followPodem(walk, frames);
    }
    const question = { access, engine, conflicts, frames: length, faults: [fault] };
    const observer = isShown ? solverObserver(walk, frames, explained) : undefined;
    [outcome] = cube ? [{ kind: 'test', cube, logic: 'ternary' }] : yield* targetFaults(netlist, question, observer);
    if (outcome.kind !== 'test') {
      failures.push(outcome.kind !== 'untestable' ? outcome.kind : meetsUnknowns(frames) ? '2QBF' : 'SAT');
      continue;
    }
    walk.chapter = 'verdict';
    if (isShown) tellTest(walk, frames, outcome.cube, shorterWords(failures), observer?.watchedPin());
    else
      walk.step(
        `The same steps go on for longer tests, and find one of ${frames.length}.`,
        withSite(netlist, fault, blank),
      );
  }
  if (outcome.kind === 'test') return walk.end(`detected in ${length}`);
  walk.chapter = 'verdict';
  const within = hasState ? ` within ${counted(longest, 'frame')}` : '';
  const sentence = outcome.reason
    ? `No test of any length exists: ${REASONS[outcome.reason]}.`
    : {
        aborted: 'The budget ran out, so the fault is undecided.',
        'no-test': `So three-valued logic finds no test${within}.`,
        untestable: `So no test exists${within}.`,
      }[outcome.kind];
  walk.step(sentence, withSite(netlist, fault, blank));
  return walk.end(outcome.kind);
}
