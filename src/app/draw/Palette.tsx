import { memo, type ReactNode } from 'react';
import { addPart, GATE_INPUTS, type GateType } from '../../formats/bench/edit.ts';
import type { PartSymbol } from '../../schematic/parts.ts';
import { textSize } from '../../schematic/symbols/glyph.ts';
import { glyphOf } from '../../schematic/symbols/symbols.ts';
import { commit } from './commit.ts';

export const GATE_TYPES = Object.keys(GATE_INPUTS) as GateType[];

export const symbolOf = (type: GateType): PartSymbol =>
  type === 'DFF' ? 'flip-flop' : (type.toLowerCase() as PartSymbol);

function GateIcon({ type }: { readonly type: GateType }): ReactNode {
  const inputs = Array.from({ length: GATE_INPUTS[type] }, () => ({ net: '' }));
  const part = { id: '', symbol: symbolOf(type), inputs, outputs: [{ net: '' }] };
  const { body, lines, outlets, height } = glyphOf(part, { size: textSize(), unlabelled: new Set() });
  const [{ x, y }] = outlets;
  const middle = type === 'DFF' ? height / 2 : y;
  const half = type === 'MUX' || type === 'DFF' ? 35 : 26;
  return (
    <svg viewBox={`${x / 2 - 36} ${middle - half} 72 ${2 * half}`} aria-hidden="true">
      <path d={`${body}${lines ?? ''}`} />
    </svg>
  );
}

const PORTS = [
  ['INPUT', 'Input', 'M4 12h34v28H4ZM38 26h30'],
  ['OUTPUT', 'Output', 'M4 26h30M34 14h16l14 12l-14 12H34Z'],
] as const;

export const Palette = memo(function Palette(): ReactNode {
  const button = (type: GateType | 'INPUT' | 'OUTPUT', label: string, icon: ReactNode): ReactNode => (
    <button
      key={type}
      type="button"
      className="quiet"
      aria-label={`Add ${label}`}
      onClick={() => commit((text) => addPart(text, type))}
    >
      {icon}
      {label}
    </button>
  );
  return (
    <fieldset className="draw-palette" aria-label="Parts">
      {PORTS.map(([type, label, path]) =>
        button(
          type,
          label,
          <svg viewBox="0 0 72 52" aria-hidden="true">
            <path d={path} />
          </svg>,
        ),
      )}
      {GATE_TYPES.map((type) => button(type, type === 'DFF' ? 'Flip-flop' : type, <GateIcon type={type} />))}
    </fieldset>
  );
});
