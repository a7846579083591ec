import { isFalseX, type Waves, type WaveValue } from './waves.ts';

const FRAME_NS = 10;

const LEVELS: Readonly<Record<WaveValue, string>> = { 0: '0', 1: '1', pex: 'x', rex: 'x', fex0: '0', fex1: '1' };

/** The short code by which a dump refers to a variable. Letters only, so that it never looks like a keyword. */
function codeOf(index: number): string {
  let code = '';
  for (let rest = index + 1; rest > 0; rest = Math.floor((rest - 1) / 26))
    code += String.fromCharCode(97 + ((rest - 1) % 26));
  return code;
}

/** One word that is no keyword: a Verilog identifier, escaped where need be. */
function identifier(name: string): string {
  return /^[A-Za-z_]\w*(\[\d+\])?$/.test(name)
    ? name
    : `\\${name.replace(/[\s\p{C}]/gu, '_').replaceAll('$end', '_end')}`;
}

/**
 * A value change dump (IEEE Std 1364). It has no value for a false X, so the net shows its true value, and a flag in
 * the scope `false_x` is 1 meanwhile.
 */
export function writeVcd({ title, first, count, waves }: Waves): string {
  const flagged = waves.filter(({ values }) => values.some(isFalseX));
  const variables = [
    ...waves.map(({ name, values }) => ({ name, levels: values.map((value) => LEVELS[value]) })),
    ...flagged.map(({ name, values }) => ({
      name: `${name}_is_false_x`,
      levels: values.map((value) => (isFalseX(value) ? '1' : '0')),
    })),
  ].map((variable, index) => ({ ...variable, code: codeOf(index) }));
  const declarations = variables.map(({ name, code }) => `$var wire 1 ${code} ${identifier(name)} $end`);
  const flags = declarations.splice(waves.length);
  const lines = [
    '$version xlens $end',
    '$timescale 1ns $end',
    `$scope module ${identifier(title || 'circuit')} $end`,
    ...declarations,
    ...(flags.length > 0 ? ['$scope module false_x $end', ...flags, '$upscope $end'] : []),
    '$upscope $end',
    '$enddefinitions $end',
  ];
  for (let frame = 0; frame < count; frame++) {
    lines.push(`#${(first + frame) * FRAME_NS}`);
    if (frame === 0) lines.push('$dumpvars');
    for (const { levels, code } of variables) if (levels[frame] !== levels[frame - 1]) lines.push(levels[frame] + code);
    if (frame === 0) lines.push('$end');
  }
  return `${lines.join('\n')}\n#${(first + count) * FRAME_NS}\n`;
}
