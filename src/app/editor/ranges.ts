import type { Problem } from '../../base/errors.ts';

const isInWord = (char = ''): boolean => /[\w$]/.test(char);

/** Where `piece` stands in `text` as a whole token. */
function placesOf(piece: string, text: string): number[] {
  const places: number[] = [];
  for (let at = text.indexOf(piece); at >= 0; at = text.indexOf(piece, at + 1))
    if (
      !(isInWord(piece[0]) && isInWord(text[at - 1])) &&
      !(isInWord(piece.at(-1)) && isInWord(text[at + piece.length]))
    )
      places.push(at);
  return places;
}

/**
 * The part of a line that a problem is about: its token, or else the name that it quotes, or else all the line's code.
 * A macro may have moved the token, so its column only chooses among its occurrences.
 */
export function rangeIn(text: string, { reason, token }: Problem): [from: number, to: number] {
  const code = text.replace(/\s*\/\/.*/, '');
  const quoted = token ? [] : Array.from(reason.matchAll(/"([^"]+)"/g), ([, piece]) => piece);
  // A message gives a bit with its index, and a net with the path of its instance.
  const pieces = quoted.flatMap((piece) => [piece, piece.replace(/^.*\.(?=.)/, '').replace(/(?<=.)\[.*/, '')]);
  for (const piece of token ? [token.text] : pieces) {
    const distance = (at: number): number => Math.abs(at + 1 - (token?.column ?? 0));
    const [from] = piece ? placesOf(piece, code).sort((a, b) => distance(a) - distance(b)) : [];
    if (from !== undefined) return [from, from + piece.length];
  }
  return [Math.max(0, code.search(/\S/)), code.length];
}
