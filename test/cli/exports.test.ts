import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseXml } from '@rgrove/parse-xml';
import { expect, test } from 'vitest';
import { finish } from '../../src/analyses/analysis.ts';
import { practiceDocument } from '../../src/analyses/exercises/variant.ts';
import { scratch, xlens } from '../support/cli.ts';
import { falseNets } from '../support/homework.ts';

const child = (element, name) => element.children.find((each) => each.name === name);

test.for([2, 3])(
  'a Moodle bank of level %i has pictures, and credits the nets that enumeration finds false',
  (level) => {
    const path = scratch('bank.xml');
    xlens('practice', '--level', `${level}`, '--seed', '5', '--count', '3', '--title', '<b>a/b]]>', '--moodle', path);
    const [category, ...questions] = parseXml(readFileSync(path, 'utf8')).root.children.filter(({ name }) => name);
    expect(category.text).toBe(`$course$/top/&lt;b&gt;a//b]]&gt;, level ${level}`);
    expect(questions).toHaveLength(3);
    for (const [at, question] of questions.entries()) {
      const credited = question.children.filter(({ name, attributes }) => name === 'answer' && attributes.fraction > 0);
      expect(credited.map((answer) => child(answer, 'text').text)).toEqual(
        falseNets(finish(practiceDocument(undefined, { level, seed: 5 + at }))),
      );
      expect(credited.reduce((sum, { attributes }) => sum + Number(attributes.fraction), 0)).toBeCloseTo(100, 3);
      const picture = Buffer.from(child(child(question, 'questiontext'), 'file').text, 'base64').toString();
      expect(parseXml(picture).root.name).toBe('svg');
      expect(picture).not.toMatch(/class="(fex|rex)|X→/);
    }
  },
);

function awkwardTikz() {
  const [one, other] = ['\\\\input{a}%', '$#&_^~é雪'];
  const path = scratch('figure.tex');
  const circuit = scratch(
    'c.bench',
    `INPUT("${one}")\nOUTPUT("${other}")\nn = NOT("${one}")\n"${other}" = OR(n, "${one}")`,
  );
  expect(xlens('render', circuit, '--pattern', 'X', '-o', path).status).toBe(0);
  return path;
}

test('names stay text in TikZ', () => {
  const labels = readFileSync(awkwardTikz(), 'utf8')
    .match(/^\\node.*/gm)
    .join('\n');
  expect(labels).toContain('{\\ttfamily\\upshape\\char92}input{\\ttfamily\\upshape\\char123}a');
  expect(labels).toContain('X$\\rightarrow$1');
  expect(labels).not.toMatch(/\\input|[%#&_^~]/);
});

// LaTeX is too large to install for every run, so even .ci/run leaves this one to machines that have it.
test.skipIf(spawnSync('kpsewhich', ['tikz.sty']).status !== 0)('LaTeX compiles the TikZ, alone and in a sheet', () => {
  const cwd = dirname(awkwardTikz());
  writeFileSync(
    join(cwd, 'sheet.tex'),
    '\\documentclass{article}\\usepackage{tikz}\\begin{document}\\input{figure}\n\n\\input{figure}\\end{document}',
  );
  for (const name of ['figure', 'sheet']) {
    const { stdout } = spawnSync('pdflatex', ['-halt-on-error', '-interaction=nonstopmode', name], {
      cwd,
      encoding: 'utf8',
    });
    expect(stdout).toContain(`Output written on ${name}.pdf`);
  }
});
