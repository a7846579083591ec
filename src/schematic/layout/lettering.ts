// Which nets of a drawing are labelled, and where.
import { isExpression } from '../../circuit/generated.ts';
import type { Part } from '../parts.ts';
import { type Lettering, labelOf } from '../symbols/glyph.ts';

/** A longer expression is left off its wire, for it only repeats what the gates show. */
const LONGEST_EXPRESSION = 14;

export function readOnlyByOutputs(parts: readonly Part[]): Set<string> {
  const nets = new Set(parts.filter(({ symbol }) => symbol === 'output').map(({ inputs }) => inputs[0].net));
  for (const { symbol, inputs } of parts) if (symbol !== 'output') for (const { net } of inputs) nets.delete(net);
  // Nets that are gathered only to enter a block are labelled where they come from.
  for (const { symbol, outputs } of parts) if (symbol === 'join' && !outputs[0].bundle?.of) nets.add(outputs[0].net);
  return nets;
}

/** Where room is short, no expression is written out, and neither is a bus's name that its bits or an output give. */
export function levelLettering(parts: readonly Part[], given: Pick<Lettering, 'size' | 'path' | 'compact'>): Lettering {
  const bundles = new Map(
    parts.flatMap(({ outputs }) => outputs.flatMap(({ net, bundle }) => (bundle ? [[net, bundle] as const] : []))),
  );
  const lettering = { ...given, bundles, unlabelled: readOnlyByOutputs(parts) };
  const leaving = new Set(parts.flatMap(({ symbol, inputs }) => (symbol === 'output' ? inputs[0].net : [])));
  const isSpared = ({ symbol }: Part, net: string): boolean => {
    const label = labelOf(net, lettering);
    if (!given.compact) return isExpression(label) && label.length > LONGEST_EXPRESSION;
    return isExpression(label) || symbol === 'join' || (bundles.has(net) && leaving.has(net));
  };
  const nameless = parts
    .filter(({ inputs }) => inputs.length > 0)
    .flatMap((part) => part.outputs.flatMap(({ net }) => (isSpared(part, net) ? net : [])));
  return { ...lettering, nameless: new Set(nameless) };
}
