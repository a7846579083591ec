import { strFromU8, strToU8 } from 'fflate';
import { finish } from '../../analyses/analysis.ts';
import { ExerciseSetting } from '../../analyses/exercises/setting.ts';
import { practiceDocument } from '../../analyses/exercises/variant.ts';
import { Op } from '../../circuit/op.ts';
import { readBench } from '../../formats/bench/read.ts';
import { isFex, NetClass } from '../../logic/values/classes.ts';
import { type Shape, shape, toMarkup } from '../figure/markup.ts';
import type { Painter } from '../figure/paint.ts';
import { toSvg } from '../figure/svg.ts';
import { layOut } from '../layout/layout.ts';
import { partsToDraw } from '../parts.ts';

type RunElk = Parameters<typeof layOut>[1];

/** Practice exercises of one level, which Moodle files in a category of their own and can draw from at random. */
export interface BankSection {
  readonly level: number;
  readonly seeds: readonly number[];
}

const plain = (tag: string, text: string): Shape => shape(tag, {}, shape('text', {}, text));

/** Moodle shows this text as HTML, so it is escaped once for that and once more for the file. */
const html = (tag: string, content: readonly Shape[], ...files: Shape[]): Shape =>
  shape(tag, { format: 'html' }, shape('text', {}, content.map(toMarkup).join('')), ...files);

const paragraph = (text: string): Shape => shape('p', {}, text);

/** Moodle accepts only the shares on its list, which has one in n for every n up to 10, to five places. */
const share = (count: number): number => Number((100 / Math.min(count, 10)).toFixed(5));

async function questionOf(level: number, seed: number, runElk: RunElk): Promise<Shape> {
  const document = finish(practiceDocument(undefined, { level, seed }));
  const netlist = readBench(document.circuit);
  const setting = new ExerciseSetting(netlist, { ...document, question: { kind: 'mark', target: 'fex', prompt: '' } });
  const [shown, truth] = [finish(setting.classes('ternary')), finish(setting.truth())];
  const { frame } = setting;
  const painter: Painter = (net, at) => ({
    netClass: shown[at][net] as NetClass,
    label: shown[at][net] === NetClass.Pex ? 'X' : undefined,
  });
  const unrolled = frame > 0 ? { range: { first: 0, count: frame + 1 } } : undefined;
  const drawing = await layOut(partsToDraw(netlist, { unrolled: frame > 0 }), runElk, {});
  const picture = toSvg(drawing, {
    title: 'Circuit',
    netlist,
    painter,
    frame,
    unrolled,
    legend: false,
  });

  const open = [...netlist.nets].filter((net) => netlist.op[net] !== Op.Input && shown[frame][net] === NetClass.Pex);
  const falseCount = open.filter((net) => isFex(truth[net])).length;
  const answers = open.map((net) =>
    shape(
      'answer',
      { fraction: isFex(truth[net]) ? share(falseCount) : -share(open.length - falseCount), format: 'plain_text' },
      shape('text', {}, netlist.names[net]),
      html('feedback', [paragraph(finish(setting.why(net)).sentence)]),
    ),
  );
  const inputs = Array.from(
    netlist.inputs,
    (net) => `${netlist.names[net]} is ${shown.map((classes) => '01X'[classes[net]]).join(', ')}`,
  );
  const wording = [
    paragraph(
      `A three-valued simulator shows these X's. Which of them are false X's${frame > 0 ? ` in frame ${frame + 1}` : ''}, with the same value whatever the unknowns are?`,
    ),
    shape('img', {
      src: '@@PLUGINFILE@@/circuit.svg',
      alt: `${document.circuit.text.trim().replaceAll('\n', '; ')}. ${inputs.join('; ')}.`,
      style: 'max-width:100%',
    }),
  ];
  const file = shape(
    'file',
    { name: 'circuit.svg', path: '/', encoding: 'base64' },
    btoa(strFromU8(strToU8(picture.text), true)),
  );
  const settings = { defaultgrade: '1', single: 'false', shuffleanswers: 'false', answernumbering: 'none' };
  return shape(
    'question',
    { type: 'multichoice' },
    plain('name', `False X's, level ${level}, no. ${seed}`),
    html('questiontext', wording, file),
    ...Object.entries(settings).map(([tag, value]) => shape(tag, {}, value)),
    ...answers,
  );
}

/** A question bank in Moodle XML: for each exercise, its picture and a choice among the nets that show X. */
export async function questionBank(title: string, sections: readonly BankSection[], runElk: RunElk): Promise<string> {
  const entries: Shape[] = [];
  // A slash would start a subcategory, and Moodle shows a category's name as HTML.
  const name = title.replaceAll('/', '//').replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  for (const { level, seeds } of sections) {
    entries.push(shape('question', { type: 'category' }, plain('category', `$course$/top/${name}, level ${level}`)));
    for (const seed of seeds) entries.push(await questionOf(level, seed, runElk));
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n<quiz>\n${entries.map(toMarkup).join('\n')}\n</quiz>\n`;
}
