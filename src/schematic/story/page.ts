// An exported picture that explains itself: paragraphs and drawings, one below the other.
import { text } from '../figure/figure.ts';
import { type Shape, shape, toMarkup } from '../figure/markup.ts';
import { FIGURE_STYLE } from '../figure/style.ts';
import { printed, type SvgFile } from '../figure/svg.ts';
import { textWidth } from '../geometry.ts';

const MARGIN = 24;
const NUMBERS = 28;

/** `share` is of `textWidth`, which is generous for plain prose with its many narrow letters, but not for bold. */
const STYLES = { answer: { size: 16, share: 1.04 }, prose: { size: 14, share: 0.92 } };

const PROSE_STYLE = `
.figure .answer{fill:var(--ink);font-size:${STYLES.answer.size}px;font-weight:600}
.figure .prose{fill:var(--ink);font-size:${STYLES.prose.size}px}`;

function wrapped(words: string, fits: (line: string) => boolean): string[] {
  const lines: string[] = [];
  for (const word of words.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

export class Page {
  private readonly shapes: Shape[] = [];
  private y = MARGIN + 8;

  /** `room` is the width between the margins. */
  constructor(readonly room: number) {}

  paragraph(style: keyof typeof STYLES, words: string, number?: number): void {
    const { size, share } = STYLES[style];
    const indent = number === undefined ? 0 : NUMBERS;
    if (indent) this.shapes.push(text('prose end', MARGIN + indent - 8, this.y, `${number}.`));
    for (const line of wrapped(words, (longer) => share * textWidth(longer, size) <= this.room - indent)) {
      this.shapes.push(text(style, MARGIN + indent, this.y, line));
      this.y += size + 6;
    }
    this.y += 3;
  }

  /** `left` counts from the margin. */
  drawing(left: number, height: number, ...shapes: Shape['children']): void {
    this.shapes.push(shape('g', { transform: `translate(${MARGIN + Math.round(left)} ${this.y + 10})` }, ...shapes));
    this.y += height;
  }

  toFile(title: string, className: string, style: string, zoom = 1): SvgFile {
    const [right, bottom] = [Math.ceil(this.room + 2 * MARGIN), Math.ceil(this.y + MARGIN - 8)];
    const [width, height] = [Math.ceil(right * zoom), Math.ceil(bottom * zoom)];
    const root = shape(
      'svg',
      { xmlns: 'http://www.w3.org/2000/svg', class: className, width, height, viewBox: `0 0 ${right} ${bottom}` },
      shape('title', {}, title),
      shape('style', {}, printed(`${FIGURE_STYLE}\n${style}${PROSE_STYLE}`)),
      shape('rect', { width: right, height: bottom, fill: printed('var(--paper)') }),
      ...this.shapes,
    );
    return { text: `${toMarkup(root)}\n`, width, height };
  }
}
