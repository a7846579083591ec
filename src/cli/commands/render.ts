import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import type { FrameResult } from '../../analyses/unknowns/engines/frames.ts';
import { SIMULATORS, type SimEngine } from '../../analyses/unknowns/engines/simulators.ts';
import { portsAndState, throughLastEdge, waveRecorder } from '../../analyses/unknowns/waves.ts';
import { fitterOf, listRun } from '../../api/common/memories.ts';
import { hasTests, type LoadedRun, type TestOptions } from '../../api/common/tests.ts';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import type { FrameOrTime } from '../../circuit/moment.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { bindTest, type Test } from '../../circuit/test.ts';
import { writeVcd } from '../../formats/waves/write-vcd.ts';
import { DEFAULT_NODE_LIMIT, isFex, type NetClass } from '../../logic/values/classes.ts';
import { symbolName, unknownNames } from '../../logic/values/names.ts';
import { foldsSmall } from '../../schematic/blocks/tree.ts';
import { growWindow, isLarge, MAX_GATES } from '../../schematic/cone.ts';
import { timingDiagram } from '../../schematic/export/timing-diagram.ts';
import { questionOnly } from '../../schematic/figure/exam.ts';
import type { Painter } from '../../schematic/figure/paint.ts';
import { type SvgFile, toSvg } from '../../schematic/figure/svg.ts';
import { layOutFor, PAGE } from '../../schematic/layout/room.ts';
import type { FrameRange } from '../../schematic/layout/sheet.ts';
import { partsToDraw } from '../../schematic/parts.ts';
import { layOutPlaced } from '../../schematic/placed/view.ts';
import { storyToSvg } from '../../schematic/story/svg.ts';
import { type Circuit, type CircuitFlags, circuitCommand, loadSparse } from '../circuit.ts';
import { loadElk } from '../elk.ts';
import { writeOutputFile } from '../files/files.ts';
import { foldingOf, netsCalled, rowsOf } from '../folding.ts';
import { frameOrTime, integer, list } from '../options.ts';
import { printJson } from '../print/print.ts';
import { explainNet } from '../print/why.ts';
import { terminal } from '../run.ts';
import { withFrameNumber, withTestOptions } from '../tests.ts';

interface GivenFlags extends CircuitFlags, TestOptions {
  readonly output: string;
  readonly engine: SimEngine;
  readonly nodeLimit: number;
  readonly test?: number;
  readonly frame?: FrameOrTime;
  readonly unroll?: number | true;
  readonly fold?: number | true;
  readonly net?: string[];
  readonly why?: string;
  readonly gates: number;
  readonly open?: string[];
  readonly inside?: string;
  readonly split?: string[];
  readonly hideClasses?: boolean;
  readonly large?: boolean;
}

type Flags = Omit<GivenFlags, 'frame'> & { readonly frame?: number };

const FORMATS: Readonly<Record<string, string>> = { '.svg': 'svg', '.tex': 'tikz', '.vcd': 'vcd', '.json': 'wavedrom' };
const MAX_UNROLLED = 64;
const LARGE_STORY = 1.35;

const isPicture = (format: string): boolean => format === 'svg' || format === 'tikz';

const pictureText = async (picture: SvgFile, format: string): Promise<string> =>
  format === 'svg' ? picture.text : (await import('../../schematic/export/tikz.ts')).toTikz(picture);

export function register(program: Command): void {
  withTestOptions(circuitCommand(program, 'render', 'draw the schematic as SVG or TikZ, or write the waveforms'))
    .requiredOption('-o, --output <file>', 'a schematic (.svg or .tex), a value change dump (.vcd) or WaveDrom (.json)')
    .addOption(new Option('--engine <name>', 'how X is simulated').choices(Object.keys(SIMULATORS)).default('exact'))
    .option('--node-limit <n>', 'for the bdd engine: the largest local BDD', integer(1), DEFAULT_NODE_LIMIT)
    .option('--test <n>', 'which test to show (default: 1)', integer(1))
    .option(
      '--frame <when>',
      'which frame or time to show; without flip-flops, which pattern (default: 1)',
      frameOrTime,
    )
    .option('--unroll [count]', 'frames side by side, from --frame on (default: all)', integer(1, MAX_UNROLLED))
    .option('--fold [frame]', 'with --unroll: fold all frames into boxes but this one (default: the first)', integer(1))
    .option('--net <list>', 'only the cones of these nets, or only their waveforms', list)
    .option('--gates <n>', 'with --net: the most gates of each cone', integer(1, MAX_GATES), 100)
    .addOption(
      new Option('--why <net>', 'draw the story of this net; --frame is then the last by default').conflicts([
        'net',
        'unroll',
        'hideClasses',
      ]),
    )
    .option('--open <list>', 'the blocks to open in place, or all, or none (default: as many as stay legible)', list)
    .option('--inside <block>', 'draw only the inside of this block')
    .option('--split <list>', 'the buses to draw bit by bit, or all', list)
    .option('--hide-classes', 'for exam sheets: show only the inputs and the initial state')
    .option('--large', 'for slides: large labels and thick wires')
    .action(render);
}

async function render(file: string, given: GivenFlags): Promise<void> {
  const format = FORMATS[extname(given.output).toLowerCase()];
  if (!format) throw new InputError('Expected a name that ends in .svg, .tex, .vcd or .json.', given.output);
  if (!isPicture(format) && given.hideClasses)
    throw new InputError('--hide-classes is for schematics (.svg or .tex) only.');
  if (given.fold && !(given.unroll && isPicture(format)))
    throw new InputError('--fold is for a schematic with --unroll.');
  const circuit = await loadSparse(file, given);
  const needsTests = !isPicture(format) || hasTests(given) || given.why !== undefined;
  const read = needsTests
    ? listRun(circuit.netlist, given, terminal())
    : { netlist: circuit.netlist, stub: circuit.netlist, listed: [], tests: [] };
  const withWords = fitterOf(read.stub, read);
  const loaded = { ...read, netlist: withWords(read.stub) };
  const { netlist } = loaded;
  const flags = withFrameNumber(loaded, given, true);
  if (flags.why !== undefined) return renderStory(loaded, flags.why, format, flags);
  const nets = flags.net?.flatMap((name) => netsCalled(netlist, name));
  const tests = needsTests ? shownTests(loaded, flags) : [];
  const frames = tests.reduce((sum, test) => sum + test.frames.length, 0);
  const first = (flags.frame ?? 1) - 1;
  const rest = tests.length > 0 ? frames - first : undefined;
  const count = typeof flags.unroll === 'number' ? flags.unroll : flags.unroll || !isPicture(format) ? (rest ?? 2) : 1;
  if (rest !== undefined && Math.max(count, 1) > rest)
    throw new InputError(
      `There is no frame ${first + Math.max(count, 1)}: the patterns give ${counted(frames, 'frame')}.`,
    );

  let text: string;
  if (isPicture(format))
    text = await pictureText(
      await schematic(
        { ...circuit, original: withWords(circuit.original), netlist },
        tests,
        nets,
        { first, count },
        flags,
      ),
      format,
    );
  else {
    const lanes = nets ?? (format === 'vcd' ? netlist.nets : portsAndState(netlist));
    const { waves, record } = waveRecorder(netlist, lanes, first, count);
    const run = format === 'vcd' ? throughLastEdge(netlist, tests) : { tests, added: 0 };
    await simulate(netlist, run.tests, { first, count: count + run.added }, flags, ({ classes }) => record(classes));
    text = format === 'vcd' ? writeVcd(waves) : timingDiagram(netlist, rowsOf(netlist, lanes, flags), waves);
  }
  writeOutputFile(flags.output, text);
  if (flags.json) printJson({ file: flags.output, format, frame: first + 1, frames: count });
}

async function renderStory({ netlist, tests }: LoadedRun, name: string, format: string, flags: Flags): Promise<void> {
  if (!isPicture(format)) throw new InputError('--why is for schematics (.svg or .tex) only.');
  // Without state --frame counts the patterns, here as everywhere in this command.
  const byPattern = netlist.flipFlops.state.length === 0 && flags.test === undefined;
  const asked = byPattern ? { ...flags, test: flags.frame, frame: undefined } : flags;
  const { test, explanation } = await explainNet(netlist, tests, name, asked);
  const { story, sentence, frame } = explanation;
  if (!story) throw new InputError(`There is no story to draw. ${sentence}`);
  const told = { netlist, story, sentence, timed: test.frames.length > 1 };
  writeOutputFile(flags.output, await pictureText(storyToSvg(told, flags.large ? LARGE_STORY : 1), format));
  if (flags.json) printJson({ file: flags.output, format, frame: flags.frame ?? frame + 1, frames: 1 });
}

/** One test; but without state, the patterns count as frames, as they do in the page. */
function shownTests({ netlist, tests }: LoadedRun, flags: Flags): Test[] {
  const { test = 1 } = flags;
  if (test > tests.length)
    throw new InputError(`There is no test ${test}: the patterns give ${counted(tests.length, 'test')}.`);
  return netlist.flipFlops.state.length === 0 && flags.test === undefined ? tests : [tests[test - 1]];
}

/** Gives each frame of the range, with the test that it belongs to. */
async function simulate(
  netlist: Netlist,
  all: Test[],
  { first, count }: FrameRange,
  { engine, nodeLimit }: Flags,
  onFrame: (frame: FrameResult, test: Test) => void,
): Promise<void> {
  const [skipped, shown] = all.length === 1 ? [first, all] : [0, all.slice(first, first + count)];
  const tests = shown.map((test) => ({ ...test, frames: test.frames.slice(0, skipped + count) }));
  await terminal().run('unknowns.classify', netlist, { tests, engine, nodeLimit, detail: 'symbols' }, (chunk) => {
    if (chunk.frame >= skipped) onFrame(chunk, shown[chunk.test]);
  });
}

async function schematic(
  { original, netlist, places }: Circuit,
  tests: Test[],
  roots: number[] | undefined,
  { first, count }: FrameRange,
  flags: Flags,
): Promise<SvgFile> {
  if (count > MAX_UNROLLED)
    throw new InputError(`At most ${MAX_UNROLLED} frames fit side by side, not ${count}: give --unroll a count.`);
  const frame = typeof flags.fold === 'number' ? flags.fold - 1 : first;
  if (frame < first || frame >= first + count)
    throw new InputError(`--fold ${flags.fold} is not among the unrolled frames, ${first + 1} to ${first + count}.`);
  const folding = foldingOf(original, flags);
  if (roots && Object.values(folding).some(Boolean))
    throw new InputError('A cone (--net) has no blocks or buses to open or split.');
  if (flags.unroll && folding.inside)
    throw new InputError('--unroll draws the whole circuit, so it cannot go with --inside.');
  if (!roots && isLarge(original) && !folding.inside && !foldsSmall(original))
    throw new InputError('The circuit is too large to draw whole: choose a cone with --net NAME.');
  const window = roots && new Set<number>();
  if (window) for (const root of roots) growWindow(original, window, root, flags.gates, !!flags.unroll);
  const frames: (FrameResult & { names: string[] })[] = [];
  if (tests.length > 0)
    await simulate(netlist, tests, { first, count }, flags, (frame, test) =>
      frames.push({ ...frame, names: unknownNames(netlist, bindTest(netlist, test)) }),
    );
  const marked = new Set(netlist.xSources.filter(({ kind }) => kind === 'marked').map(({ node }) => node));
  const values: Painter = (net, frame) => {
    if (frames.length === 0) return {};
    const { classes, symbols, names } = frames[frame - first];
    const label = symbols && !isFex(classes[net]) ? symbolName(symbols[net], names) : undefined;
    return { netClass: classes[net] as NetClass, label };
  };
  const shown = flags.hideClasses ? questionOnly(netlist, values) : values;
  const painter: Painter = (net, frame) => ({ ...shown(net, frame), tag: marked.has(net) ? 'X source' : undefined });
  const engine = await loadElk();
  const settings = { large: flags.large, unrolled: !!flags.unroll, room: PAGE };
  const drawing = await (window
    ? layOutFor(PAGE, partsToDraw(original, { window, unrolled: settings.unrolled }), engine, settings)
    : layOutPlaced(original, places, folding, engine, settings));
  const unrolled = flags.unroll ? { range: { first, count }, folds: !!flags.fold } : undefined;
  const legend = frames.length > 0 && !flags.hideClasses;
  return toSvg(drawing, { title: netlist.name, netlist: original, painter, frame, unrolled, legend });
}
