// The patterns that xlens makes up for a circuit that comes without any.
import type { Netlist } from '../circuit/netlist.ts';
import { randomTests } from '../circuit/random-tests.ts';
import { bindTest, X } from '../circuit/test.ts';
import { Evaluator } from '../logic/values/evaluator.ts';
import { ternary } from '../logic/values/ternary.ts';
import { hasState, type Stimulus, stimulusOf } from './stimulus.ts';

const RANDOM_FRAMES = 4;
const MOST_X_INPUTS = 16;
/** Enough for a reset that passes a synchroniser of two flip-flops. */
const MOST_RESET_FRAMES = 3;
/** The node visits that the search for a reset may take. */
const SEARCH_WORK = 4_000_000;
/** An input whose name says nothing is a reset if it alone sets this share of the flip-flops. */
const RESET_SHARE = 0.75;

const RESET_NAME = /(^|[^a-z])(n|[aphs]|sys|async|sync)?(reset|rst|clear|clr)(n|b|l|ni|i|in)?($|[^a-z])/i;
const ACTIVE_LOW_NAME = /(^|[^a-z])n_?(reset|rst|clear|clr)|(reset|rst|clear|clr)_?(n|b|l|ni)($|[^a-z])/i;

interface Reset {
  /** A position among the inputs. */
  readonly input: number;
  readonly active: number;
  /** How many flip-flops it makes known, and how many frames that takes. */
  readonly known: number;
  readonly frames: number;
}

/** What holding one input does to an unknown state, while all other inputs are unknown. */
function effectOf(netlist: Netlist, input: number, active: number): Reset {
  const vector = netlist.inputs.map((_, position) => (position === input ? active : X));
  const { next } = netlist.flipFlops;
  const test = {
    init: new Int32Array(netlist.flipFlops.names.length).fill(X),
    frames: Array(MOST_RESET_FRAMES).fill(vector),
    names: [],
  };
  const counts = Array.from(new Evaluator(netlist, ternary).frames(bindTest(netlist, test)), (values) =>
    next.reduce((count, node) => count + Number(values[node] < X), 0),
  );
  const known = Math.max(...counts);
  return { input, active, known, frames: counts.indexOf(known) + 1 };
}

/** The inputs that are named like a reset or, failing those, one that acts as one. What they do gives their polarity. */
function resetsOf(netlist: Netlist): Reset[] {
  const names = Array.from(netlist.inputs, (net) => netlist.names[net].replace(/([a-z])([A-Z])/g, '$1_$2'));
  const affordable = Math.max(1, Math.floor(SEARCH_WORK / (2 * MOST_RESET_FRAMES * netlist.size)));
  const better = (input: number): Reset => {
    const usual = ACTIVE_LOW_NAME.test(names[input]) ? 0 : 1;
    const [expected, other] = [effectOf(netlist, input, usual), effectOf(netlist, input, 1 - usual)];
    return other.known > expected.known ? other : expected;
  };
  const named = [...names.keys()].filter((input) => RESET_NAME.test(names[input]) && !names[input].endsWith(']'));
  if (named.length > 0) return named.slice(0, affordable).map(better);
  const [best] = [...names.keys()]
    .slice(0, affordable)
    .map(better)
    .sort((a, b) => b.known - a.known);
  // Anything that is wired straight to the one flip-flop of a circuit would pass for its reset.
  return best && best.known >= Math.max(MOST_RESET_FRAMES + 1, RESET_SHARE * netlist.flipFlops.state.length)
    ? [best]
    : [];
}

/** Something to look at: a reset if there is one and then random frames, or without state a few X inputs. */
export function startingStimulus(netlist: Netlist): Stimulus {
  const sequential = hasState(netlist);
  const resets = sequential ? resetsOf(netlist) : [];
  const resetFrames = Math.max(0, ...resets.map(({ frames }) => frames));
  const xInputs = sequential ? 0 : Math.min(MOST_X_INPUTS, Math.ceil(netlist.inputs.length / 4));
  const tests = randomTests(netlist, { tests: 1, frames: resetFrames + RANDOM_FRAMES, xInputs, seed: 1 });
  for (const [frame, vector] of tests[0].frames.entries())
    for (const { input, active } of resets) vector[input] = frame < resetFrames ? active : 1 - active;
  const applied = resets.map(({ input, active }) => `\`${netlist.names[netlist.inputs[input]]}\` = ${active}`);
  const reset = resetFrames > 1 ? `frames 1 to ${resetFrames}` : 'frame 1';
  const invented =
    resets.length > 0
      ? `a reset (${applied.join(', ')}) in ${reset}, then random inputs`
      : sequential
        ? 'random inputs, with no reset'
        : `random inputs, ${xInputs} of them X`;
  return { ...stimulusOf(netlist, tests), invented: netlist.inputs.length > 0 ? invented : undefined };
}
