/** Figures for other programs: TikZ for exam sheets, and question banks for Moodle. */
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import svgpath from 'svgpath';
import type { SvgFile } from '../figure/svg.ts';
import { rulesOf, type Style, styleOf } from './cascade.ts';
import { toTex } from './tex.ts';

/** In points: the text block of LaTeX's article class, and the largest size of one unit of the figure. */
const PAGE = { width: 340, height: 520 };
const LARGEST_UNIT = 0.75;

const ANCHORS: Readonly<Record<string, string>> = { start: 'base west', middle: 'base', end: 'base east' };

const number = (text: string | undefined, fallback = 0): number =>
  text === undefined ? fallback : Number.parseFloat(text);
const rounded = (value: number): number => Number(value.toFixed(2));

function colour(value: string): string {
  const digits = value.length === 4 ? value.replace(/\w/g, '$&$&') : value;
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16));
  return `{rgb,255:red,${red};green,${green};blue,${blue}}`;
}

const isColour = (value = ''): boolean => /^#([\da-f]{3}){1,2}$/i.test(value);

/** A place on the sheet, and how much a group has been enlarged. */
interface Origin {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
}

function moved({ x, y, scale }: Origin, transform = ''): Origin {
  const [dx = 0, dy = 0] =
    /translate\(([^)]*)\)/
      .exec(transform)?.[1]
      .split(/[\s,]+/)
      .map(Number) ?? [];
  return { x: x + scale * dx, y: y + scale * dy, scale: scale * number(/scale\(([^)]*)\)/.exec(transform)?.[1], 1) };
}

function paintOptions(style: Style, { scale }: Origin): string[] {
  const { fill = '#000', stroke } = style;
  const opacity = (kind: string): number => rounded(number(style.opacity, 1) * number(style[`${kind}-opacity`], 1));
  const options = isColour(fill) ? [`fill=${colour(fill)}`, `fill opacity=${opacity('fill')}`] : [];
  if (!stroke || !isColour(stroke)) return options;
  const length = (text?: string): string => `${rounded(scale * number(text, 1))}\\xlensunit`;
  options.push(
    `draw=${colour(stroke)}`,
    `draw opacity=${opacity('stroke')}`,
    `line width=${length(style['stroke-width'])}`,
  );
  const [on, off = on] = style['stroke-dasharray']?.match(/[\d.]+/g) ?? [];
  if (on) options.push(`dash pattern=on ${length(on)} off ${length(off)}`);
  if (style['stroke-dashoffset']) options.push(`dash phase=${length(style['stroke-dashoffset'])}`);
  if (style['stroke-linecap'] === 'round') options.push('line cap=round');
  if (style['stroke-linejoin'] === 'round') options.push('line join=round');
  return options;
}

function outline(data: string, { x, y, scale }: Origin): string {
  const point = (across: number, down: number): string =>
    `(${rounded(x + scale * across)},${rounded(y + scale * down)})`;
  const steps: string[] = [];
  svgpath(data)
    .abs()
    .unshort()
    .unarc()
    .iterate((segment, _, atX, atY) => {
      const [command, ...at] = segment as [string, ...number[]];
      const third = (from: number, control: number): number => (from + 2 * control) / 3;
      if (command === 'M') steps.push(point(at[0], at[1]));
      else if (command === 'L') steps.push(`-- ${point(at[0], at[1])}`);
      else if (command === 'H') steps.push(`-- ${point(at[0], atY)}`);
      else if (command === 'V') steps.push(`-- ${point(atX, at[0])}`);
      else if (command === 'C')
        steps.push(`.. controls ${point(at[0], at[1])} and ${point(at[2], at[3])} .. ${point(at[4], at[5])}`);
      else if (command === 'Q')
        steps.push(
          `.. controls ${point(third(atX, at[0]), third(atY, at[1]))} and ${point(third(at[2], at[0]), third(at[3], at[1]))} .. ${point(at[2], at[3])}`,
        );
      else steps.push('-- cycle');
    });
  return steps.join(' ');
}

function boxData({ attributes }: XmlElement): string {
  const [x, y, width, height, round] = ['x', 'y', 'width', 'height', 'rx'].map((name) => number(attributes[name]));
  const r = Math.min(round, width / 2, height / 2);
  const corner = (dx: number, dy: number): string => (r > 0 ? `a${r} ${r} 0 0 1 ${dx * r} ${dy * r}` : '');
  const [across, down] = [width - 2 * r, height - 2 * r];
  return `M${x + r} ${y}h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}z`;
}

function label(
  element: XmlElement,
  style: Style,
  { x, y, scale }: Origin,
  styleIn: (child: XmlElement) => Style,
): string {
  const { attributes, children } = element;
  const size = number(style['font-size'], 16);
  const at = [x + scale * number(attributes.x), y + scale * (number(attributes.y) + size * number(attributes.dy))];
  const font = `${number(style['font-weight']) >= 600 ? '\\bfseries' : ''}${style['font-style'] === 'italic' ? '\\slshape' : ''}`;
  const words = children.map((child) => {
    if (!(child instanceof XmlElement)) return 'text' in child ? toTex(child.text) : '';
    const { fill = '' } = styleIn(child);
    if (child.name !== 'tspan') return '';
    return isColour(fill) ? `\\textcolor${colour(fill)}{${toTex(child.text)}}` : toTex(child.text);
  });
  const ink = isColour(style.fill) ? colour(style.fill as string) : 'black';
  const options = `scale=${rounded((scale * size) / 10)}*\\xlensunit, anchor=${ANCHORS[style['text-anchor'] ?? 'start']}, text=${ink}, opacity=${rounded(number(style.opacity, 1))}`;
  return `\\node[${options}] at (${at.map(rounded)}) {${font}{}${words.join('')}};`;
}

/** The same picture in TikZ. It can be given to `\input` in a document that loads TikZ, or be compiled as it is. */
export function toTikz({ text, width, height }: SvgFile): string {
  const root = parseXml(text).root as XmlElement;
  const sheets = root.children.flatMap((child) =>
    child instanceof XmlElement && child.name === 'style' ? child.text : [],
  );
  const rules = rulesOf(sheets.join('\n'));
  const lines: string[] = [];
  const draw = (path: readonly XmlElement[], inherited: Style, outer: Origin): void => {
    const element = path[path.length - 1];
    const style = styleOf(path, inherited, rules);
    const origin = moved(outer, element.attributes.transform);
    if (element.name === 'text')
      lines.push(label(element, style, origin, (child) => styleOf([...path, child], style, rules)));
    else if (element.name === 'path' || element.name === 'rect') {
      const options = paintOptions(style, origin).filter((option) => !option.endsWith('opacity=1'));
      if (options.length > 0)
        lines.push(`\\path[${options.join(', ')}] ${outline(element.attributes.d ?? boxData(element), origin)};`);
    } else for (const child of element.children) if (child instanceof XmlElement) draw([...path, child], style, origin);
  };
  const shown = number(root.attributes.viewBox?.split(' ')[2], width);
  draw([root], {}, { x: 0, y: 0, scale: width / shown });
  const unit = Math.min(LARGEST_UNIT, PAGE.width / width, PAGE.height / height).toFixed(4);
  return String.raw`% A schematic from xlens. Compile this file, or \input it in a document that has \usepackage{tikz}.
\ifdefined\tikzpicture\let\xlensfinish\relax\else
  \documentclass{article}\usepackage{tikz}\pagestyle{empty}\begin{document}\noindent\def\xlensfinish{\end{document}}%
\fi
\ifdefined\xlensunit\else\newdimen\xlensunit\fi
\xlensunit=${unit}pt% Change this to resize the picture.
\begin{tikzpicture}[x=\xlensunit, y=-\xlensunit, inner sep=0pt, font=\normalfont\sffamily\fontsize{10}{10}\selectfont]
${lines.join('\n')}
\end{tikzpicture}%
\xlensfinish
`;
}
