import { memo, type ReactNode, useMemo } from 'react';
import { addPart, GATE_INPUTS, type GateType, type PartType } from '../../formats/bench/edit.ts';
import { addUse, blockTypes } from '../../formats/bench/edit-blocks.ts';
import { shortened } from '../../schematic/geometry.ts';
import type { PartSymbol } from '../../schematic/parts.ts';
import { textSize } from '../../schematic/symbols/glyph.ts';
import { glyphOf } from '../../schematic/symbols/symbols.ts';
import { useStore } from '../state/store.ts';
import { PartButton } from './PartButton.tsx';

export const GATE_TYPES = Object.keys(GATE_INPUTS) as GateType[];

export const symbolOf = (type: GateType): PartSymbol =>
  type === 'DFF' ? 'flip-flop' : (type.toLowerCase() as PartSymbol);

function GateIcon({ type }: { readonly type: GateType }): ReactNode {
  const inputs = Array.from({ length: GATE_INPUTS[type] }, () => ({ net: '' }));
  const part = { id: '', symbol: symbolOf(type), inputs, outputs: [{ net: '' }] };
  const { body, lines, outlets } = glyphOf(part, { size: textSize(), unlabelled: new Set() });
  const [{ x, y }] = outlets;
  const half = type === 'MUX' ? 35 : 26;
  return (
    <svg viewBox={`${x / 2 - 36} ${y - half} 72 ${2 * half}`} aria-hidden="true">
      <path d={`${body}${lines ?? ''}`} />
    </svg>
  );
}

const WEDGE = 'M18 4h36v44H18ZM18 32l8 6l-8 6';
const LETTER_D = 'M33 12v18h3a9 9 0 0 0 0 -18Z';

/** A part with its label and, unless it is a gate, the strokes of its icon. */
type Entry = readonly [type: PartType, label: string, strokes?: string];

const GATES = GATE_TYPES.filter((type) => type !== 'DFF').map((type): Entry => [type, type]);

const ENTRIES: readonly Entry[] = [
  ['INPUT', 'Input', 'M4 12h34v28H4ZM38 26h30'],
  ['OUTPUT', 'Output', 'M4 26h30M34 14h16l14 12l-14 12H34Z'],
  ['CLOCK', 'Clock', 'M6 38h15V14h15v24h15V14h15'],
  ['ZERO', '0', 'M16 12h26l14 14l-14 14H16Z'],
  ['ONE', '1', 'M16 12h26l14 14l-14 14H16Z'],
  ...GATES,
  ['TRI', 'Tri-state', 'M20 6l34 17l-34 17ZM37 32v18'],
  ['LATCH', 'Latch', 'M18 4h36v44H18ZM8 15h10M8 37h10M54 15h10'],
  ['DFF', 'D per frame', `${WEDGE}${LETTER_D}`],
  ['D', 'D', `${WEDGE}M6 38h12${LETTER_D}`],
  ['T', 'T', `${WEDGE}M6 38h12M30 13h16M38 13v17`],
  ['JK', 'JK', `${WEDGE}M6 38h12M31 11v13q0 5 -6 4M38 11v18M48 11l-10 9l10 9`],
];

/** What a short label leaves unsaid. */
const FULL_NAMES: Partial<Record<PartType, string>> = {
  ZERO: 'constant 0',
  ONE: 'constant 1',
  D: 'D flip-flop',
  T: 'T flip-flop',
  JK: 'JK flip-flop',
};

const TITLES: Partial<Record<PartType, string>> = {
  DFF: 'A D flip-flop that captures once in every frame, with no clock to wire',
  D: 'A D flip-flop with a clock pin to wire',
  T: 'A T flip-flop with a clock pin to wire',
  JK: 'A JK flip-flop with a clock pin to wire',
};

const Icon = ({ strokes }: { readonly strokes: string }): ReactNode => (
  <svg viewBox="0 0 72 52" aria-hidden="true">
    <path d={strokes} />
  </svg>
);

/** The circuit's own blocks, to use again. */
export function Blocks(): ReactNode {
  const text = useStore((state) => state.document.circuit.text);
  const types = useMemo(() => {
    try {
      return blockTypes(text);
    } catch {
      // The text is being typed, and the stage is about to say what is wrong with it.
      return [];
    }
  }, [text]);
  return types.map((type) => (
    <PartButton
      key={type}
      aria-label={`Add ${type}`}
      icon={<Icon strokes="M14 6h44v40H14ZM14 17h44M4 26h10M4 37h10M58 26h10" />}
      add={(before) => addUse(before, type)}
    >
      {shortened(type, 14)}
    </PartButton>
  ));
}

export const Palette = memo(function Palette(): ReactNode {
  return (
    <fieldset className="draw-palette" aria-label="Parts">
      {ENTRIES.map(([type, label, strokes]) => (
        <PartButton
          key={type}
          className="quiet"
          aria-label={`Add ${FULL_NAMES[type] ?? label}`}
          title={TITLES[type]}
          icon={strokes ? <Icon strokes={strokes} /> : <GateIcon type={type as GateType} />}
          add={(text) => addPart(text, type)}
        >
          {label}
        </PartButton>
      ))}
    </fieldset>
  );
});
