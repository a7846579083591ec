import type { Wave, Waves, WaveValue } from './waves.ts';

/** Each class's brick, and its label: a real X is hatched, a false X blue and an unresolved one yellow. */
const BRICKS: Readonly<Record<WaveValue, readonly [brick: string, label?: string]>> = {
  0: ['0'],
  1: ['1'],
  rex: ['x'],
  pex: ['3', 'X?'],
  fex0: ['5', 'X→0'],
  fex1: ['5', 'X→1'],
};

/** A bus needs a brick with a label, so one with a real X is red and not hatched. */
const WORD_BRICKS: Partial<Record<WaveValue, string>> = { rex: '9', pex: '3', fex0: '5', fex1: '5' };

/** WaveDrom reads tags in text, and its JSON is often pasted into a page, so markup's signs become look-alikes. */
const plain = (text: string): string => text.replaceAll('<', '‹').replaceAll('>', '›').replaceAll('&', '＆');

function lane({ name, values, words }: Wave): object {
  const data: string[] = [];
  const bricks = values.map((value, frame) => {
    if (value === values[frame - 1] && words?.[frame] === words?.[frame - 1]) return '.';
    const [brick, label] = words ? [WORD_BRICKS[value] ?? '=', words[frame]] : BRICKS[value];
    if (label) data.push(label);
    return brick;
  });
  return { name: plain(name), wave: bricks.join(''), data: data.length > 0 ? data : undefined };
}

export function writeWaveDrom({ title, first, waves }: Waves): string {
  const lanes = waves.map((wave) => `    ${JSON.stringify(lane(wave))}`).join(',\n');
  const head = JSON.stringify({ text: plain(title), tock: first + 1 });
  return `{\n  "signal": [\n${lanes}\n  ],\n  "head": ${head}\n}\n`;
}
