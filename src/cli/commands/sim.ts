/**
 * Each file in this folder is the command of its name, which `main.ts` loads only when it is run. A command declares
 * its flags, calls `api/`, and prints the result.
 */

import { type Command, Option } from 'commander';
import type { ClassifiedFrame } from '../../analyses/unknowns/classify.ts';
import { addToTally, emptyTally, summaryOf, type Tally } from '../../analyses/unknowns/engines/frames.ts';
import { SIMULATORS, type SimEngine } from '../../analyses/unknowns/engines/simulators.ts';
import { unlessInterrupted } from '../../api/common/environment.ts';
import { loadFitted } from '../../api/common/memories.ts';
import { countClasses, type SimOptions, shownNets, streamFrames } from '../../api/sim.ts';
import { InputError } from '../../base/errors.ts';
import { counted, listed } from '../../base/wording.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { FrameOrTime } from '../../circuit/moment.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import {
  CLASS_NAMES,
  DEFAULT_NODE_LIMIT,
  ENGINES,
  isRung,
  NetClass,
  type Summary,
} from '../../logic/values/classes.ts';
import { symbolName, unknownNames } from '../../logic/values/names.ts';
import { DEFAULT_CONFLICTS } from '../../solvers/aig/constants.ts';
import { type CircuitFlags, circuitCommand, loadSparse } from '../circuit.ts';
import { frameOrTime, integer, list, withBudgetOption } from '../options.ts';
import { covered, printJson, printTable } from '../print/print.ts';
import { printSteps, type StepFlags, withStepOptions } from '../print/steps.ts';
import { explainNet, momentOf, printExplanation } from '../print/why.ts';
import { INTERRUPTED, type RunFlags, terminal, withWorkersOption } from '../run.ts';
import { withFrameNumber, withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, SimOptions, RunFlags, StepFlags {
  readonly engine: SimEngine;
  readonly nodeLimit: number;
  readonly why?: string;
  readonly test?: number;
  readonly frame?: number;
}

/** The frames, or one-frame tests, that stand side by side in one table. */
const COLUMNS = 10;

export function register(program: Command): void {
  const command = circuitCommand(program, 'sim', "simulate tests, and tell the real X's from the false ones");
  withStepOptions(withWorkersOption(withTestOptions(command)), "the engine's verdict on the net of --why", [
    'summary',
    'nets',
  ]);
  withBudgetOption(command, "the exact engine's conflicts for one net in one frame", DEFAULT_CONFLICTS)
    .addOption(
      new Option('--engine <engine>', 'how to reason about X').choices(Object.keys(SIMULATORS)).default('exact'),
    )
    .option('--node-limit <n>', 'with --engine bdd: cut any larger BDD', integer(1), DEFAULT_NODE_LIMIT)
    .option('--summary', 'print only the counts')
    .addOption(new Option('--nets <list>', 'show only these nets').argParser(list).conflicts('summary'))
    .addOption(new Option('--why <net>', "explain one net's value").conflicts(['summary', 'nets']))
    .option('--test <n>', 'with --why: in this test (default: the first)', integer(1))
    .option('--frame <when>', 'with --why: in this frame, or at a time such as 150ns (default: the last)', frameOrTime)
    .action(async (file: string, given: Omit<Flags, 'frame'> & { readonly frame?: FrameOrTime }) => {
      if (given.why === undefined && !given.steps && (given.test ?? given.frame))
        throw new InputError('--test and --frame need --why.');
      const { netlist: design } = await loadSparse(file, given);
      if (given.summary) return count(design, { ...given, frame: undefined });
      const loaded = loadFitted(design, given, terminal());
      const { netlist, tests } = loaded;
      const flags = withFrameNumber(loaded, given);
      if (flags.steps) return steps(netlist, tests, flags);
      await (flags.why === undefined ? simulate(netlist, tests, flags) : why(netlist, tests, flags.why, flags));
    });
}

async function count(netlist: Netlist, flags: Flags): Promise<void> {
  let tally = emptyTally();
  const counting = countClasses(netlist, flags, terminal(flags), (latest) => {
    tally = latest;
  });
  const outcome = outcomeOf(await unlessInterrupted(counting), tally);
  if (flags.json) printJson(outcome);
  else printOutcome(outcome, flags.engine);
}

async function simulate(netlist: Netlist, tests: Test[], flags: Flags): Promise<void> {
  const nets = shownNets(netlist, flags);
  const detail = flags.json ? 'classes' : 'symbols';
  const writer = flags.json ? jsonWriter(netlist, nets) : tableWriter(netlist, tests, nets);
  const tally = emptyTally();
  const streaming = streamFrames(netlist, tests, { ...flags, detail }, terminal(flags), (frame) => {
    addToTally(tally, summaryOf(netlist, frame.classes));
    writer.write(frame);
  });
  const outcome = outcomeOf(await unlessInterrupted(streaming), tally);
  writer.end();
  if (flags.json) console.log(`,${JSON.stringify(covered(outcome)).slice(1)}`);
  else printOutcome(outcome, flags.engine);
}

/** An interrupted run is `partial`, and its counts cover only the first `frames` frames. */
interface Outcome {
  readonly summary: Summary;
  readonly partial?: true;
  readonly frames?: number;
}

function outcomeOf(summary: Summary | undefined, soFar: Tally): Outcome {
  if (summary) return { summary };
  process.exitCode = INTERRUPTED;
  return { ...soFar, partial: true };
}

interface Writer {
  write(frame: ClassifiedFrame): void;
  /** Finishes what has been begun, after the last frame or an interruption. */
  end(): void;
}

/** Writes frames as they come, because the whole document can be longer than the longest string. */
function jsonWriter(netlist: Netlist, nets: readonly number[]): Writer {
  const keys = nets.map((net) => JSON.stringify(netlist.names[net]));
  let begun = false;
  return {
    write({ test, frame, classes }) {
      const before = frame > 0 ? ',' : `${test > 0 ? ']},' : '{"tests":['}{"frames":[`;
      const entries = nets.map((net, i) => `${keys[i]}:"${CLASS_NAMES[classes[net]]}"`);
      process.stdout.write(`${before}{${entries.join(',')}}`);
      begun = true;
    },
    end: () => process.stdout.write(begun ? ']}]' : '{"tests":[]'),
  };
}

function tableWriter(netlist: Netlist, tests: readonly Test[], nets: readonly number[]): Writer {
  const byTest = tests.length > 1 && tests.every(({ frames }) => frames.length === 1);
  let columns: string[][] = [];
  let names: string[] = [];
  let corner = 'net';
  const end = (): void => {
    if (columns.length === 0) return;
    const labels = [corner, ...nets.map((net) => netlist.names[net])];
    printTable(labels.map((label, row) => [label, ...columns.map((column) => column[row])]));
    console.log();
    columns = [];
  };
  const write = ({ test, frame, classes, symbols }: ClassifiedFrame): void => {
    if (symbols && frame === 0) names = unknownNames(netlist, bindTest(netlist, tests[test]));
    const text = (net: number): string => {
      const open = classes[net] === NetClass.Pex || classes[net] === NetClass.Rex;
      return CLASS_NAMES[classes[net]] + (symbols && open ? ` ${symbolName(symbols[net], names)}` : '');
    };
    columns.push([byTest ? `test ${test + 1}` : `frame ${frame + 1}`, ...nets.map(text)]);
    const last = byTest ? test === tests.length - 1 : frame === tests[test].frames.length - 1;
    if (!byTest && tests.length > 1) corner = `test ${test + 1}`;
    if (last || columns.length === COLUMNS) end();
  };
  return { write, end };
}

function printOutcome({ summary, partial, frames = 0 }: Outcome, engine: SimEngine): void {
  const { pex, rex, fex, undecided } = summary;
  if (engine === 'verilog') {
    printTable([["X's that a Verilog simulator shows", pex]]);
    console.log("Its 0's and 1's prove nothing: triage lists those that hide an X.");
  } else
    printTable([
      ["X's in three-valued simulation", pex],
      ['  real (rex)', rex],
      ['  false (fex0, fex1)', fex],
      ['  undecided (pex)', undecided],
    ]);
  if (partial) console.log(`Stopped early: these counts cover the first ${counted(frames, 'frame')}.`);
  if (undecided > 0 && engine === 'exact') console.log('A larger --budget may settle the undecided ones.');
}

async function why(netlist: Netlist, tests: Test[], name: string, flags: Flags): Promise<void> {
  printExplanation(netlist, (await explainNet(netlist, tests, name, flags)).explanation, flags.json);
}

function steps(netlist: Netlist, tests: Test[], flags: Flags): Promise<void> {
  const { engine, nodeLimit, budget: conflicts, why: name } = flags;
  if (!isRung(engine)) throw new InputError(`--steps follows the engines ${listed(ENGINES)}.`);
  const { run } = terminal(flags);
  const question = { ...momentOf(tests, flags), net: name === undefined ? undefined : findNet(netlist, name) };
  if (engine === 'exact') return printSteps(netlist, run('methods.exact', netlist, { ...question, conflicts }), flags);
  if (engine === 'bdd') return printSteps(netlist, run('methods.bdds', netlist, { ...question, nodeLimit }), flags);
  return printSteps(netlist, run('methods.names', netlist, { ...question, engine }), flags);
}
