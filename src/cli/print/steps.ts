// `--steps` and `--draw-steps`, which several commands have.
import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { type Cell, cellText, type Figure } from '../../analyses/methods/common/figures.ts';
import { type Backdrop, headingOf, type Walkthrough } from '../../analyses/methods/common/walk.ts';
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { type Fault, findFaults } from '../../circuit/faults.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import type { Test } from '../../circuit/test.ts';
import type { Drawing } from '../../schematic/layout/drawing.ts';
import { loadElk } from '../elk.ts';
import { writeOutputFile } from '../files/files.ts';
import { printJson, printTable } from './print.ts';

export interface StepFlags {
  readonly steps?: boolean;
  readonly drawSteps?: string;
  readonly json?: boolean;
}

/** `conflicts` are the command's options that ask for something which the steps do not give. */
export const withStepOptions = (command: Command, subject: string, conflicts: string[] = []): Command =>
  command
    .addOption(new Option('--steps', `print how ${subject} is found, step by step`).conflicts(conflicts))
    .addOption(
      new Option('--draw-steps <file>', 'as --steps, and draw each in a numbered .svg or .tex file')
        .implies({ steps: true })
        .conflicts(conflicts),
    );

export function onlyFault(netlist: Netlist, names: string | readonly string[] = []): Fault {
  const faults = findFaults(netlist, [names].flat());
  if (faults.length !== 1) throw new InputError('--steps follows one fault: name it with --fault.');
  return faults[0];
}

/** The test that `--test` names, from 1. */
export function testNumbered(tests: readonly Test[], number = 1): Test {
  if (number > tests.length)
    throw new InputError(`There is no test ${number}: only ${counted(tests.length, 'test')} given.`);
  return tests[number - 1];
}

const plain = (cell: Cell): string =>
  typeof cell !== 'string' && cell.tone === 'lit'
    ? `[${cell.text}]`
    : cellText(cell) || (typeof cell === 'string' ? '' : '.');

function rowsOf(figure: Figure): string[][] {
  if (figure.kind === 'table') return figure.rows.map((row) => row.map(plain));
  const { bdd, names } = figure;
  const node = (id: number): string => (id < 2 ? `${id}` : `n${id - 1}`);
  if (bdd.root < 2) return [[node(bdd.root)]];
  return bdd.nodes.map(({ source, low, high }, at) => [
    `${node(at + 2)} = ${names[source]} ? ${node(high)} : ${node(low)}`,
  ]);
}

async function draw(netlist: Netlist, found: Walkthrough, file: string): Promise<void> {
  const suffix = extname(file);
  if (!/^\.(svg|tex)$/i.test(suffix)) throw new InputError('Expected a name that ends in .svg or .tex.', file);
  const { layOutFor, PAGE } = await import('../../schematic/layout/room.ts');
  const { partsToDraw } = await import('../../schematic/parts.ts');
  const { stepToSvg } = await import('../../schematic/story/method.ts');
  const { toTikz } = await import('../../schematic/export/tikz.ts');
  const engine = await loadElk();
  const drawings = new Map<Backdrop, Drawing>();
  const count = found.steps.length;
  for (const [index, step] of found.steps.entries()) {
    const { netlist: drawn = netlist, window, frames } = step.backdrop;
    const unrolled = frames !== undefined;
    const drawing =
      drawings.get(step.backdrop) ??
      (await layOutFor(PAGE, partsToDraw(drawn, { window, unrolled }), engine, { unrolled }));
    drawings.set(step.backdrop, drawing);
    const picture = stepToSvg({ netlist: drawn, method: found, step, index, count }, drawing);
    const number = `${index + 1}`.padStart(`${count}`.length, '0');
    writeOutputFile(
      `${file.slice(0, -suffix.length)}-${number}${suffix}`,
      /svg/i.test(suffix) ? picture.text : toTikz(picture),
    );
  }
}

export async function printSteps(netlist: Netlist, work: Promise<Walkthrough>, flags: StepFlags): Promise<void> {
  const found = await work;
  const { title, credit, steps, verdict, refusal, sample } = found;
  if (refusal) throw new InputError(`${refusal} The sample ${sample} shows this method.`);
  if (flags.drawSteps !== undefined) await draw(netlist, found, flags.drawSteps);
  if (flags.json) {
    const told = steps.map(({ chapter, frame, phrases, figures }) => ({
      part: chapter || undefined,
      frame: frame === undefined ? undefined : frame + 1,
      sentence: phrases.join(''),
      figures: figures.map((figure) => ({ title: figure.title, rows: rowsOf(figure) })),
    }));
    return printJson({ method: title, credit, verdict, steps: told });
  }
  console.log(headingOf(found));
  let shown = '';
  for (const [index, { phrases, figures, frame }] of steps.entries()) {
    console.log(frame === undefined || frame === steps[index - 1]?.frame ? '' : `\nFrame ${frame + 1}\n`);
    printTable([[`${index + 1}.`.padStart(3), phrases.join('')]]);
    if (JSON.stringify(figures) === shown) continue;
    shown = JSON.stringify(figures);
    for (const figure of figures) {
      printTable([['    ', figure.title]]);
      printTable(rowsOf(figure).map((row) => ['      ', ...row]));
    }
  }
}
