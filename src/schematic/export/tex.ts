const SIGNS: Readonly<Record<string, string>> = {
  '→': '$\\rightarrow$',
  '←': '$\\leftarrow$',
  '¬': '$\\neg$',
  '≥': '$\\geq$',
  '≤': '$\\leq$',
  '≠': '$\\neq$',
  '×': '$\\times$',
  '·': '$\\cdot$',
  '−': '$-$',
  '⊕': '$\\oplus$',
  '∨': '$\\vee$',
  '′': "$'$",
  '″': "$''$",
  '…': '\\ldots{}',
  '–': '--',
  '’': "'",
  '-': '{-}',
  ' ': '\\ ',
};

const BAR = '\u0305';
const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function texOf(letter: string): string {
  if (letter.length > 1 && letter[1] === BAR) return `\\={${letter[0]}}`;
  const code = letter.codePointAt(0) as number;
  if (/[A-Za-z0-9.,:;/()[\]=+*'@]/.test(letter)) return letter;
  if (SIGNS[letter]) return SIGNS[letter];
  if (SUBSCRIPTS.includes(letter)) return `\\textsubscript{${SUBSCRIPTS.indexOf(letter)}}`;
  if (SUPERSCRIPTS.includes(letter)) return `\\textsuperscript{${SUPERSCRIPTS.indexOf(letter)}}`;
  // Every TeX engine's typewriter font has all of ASCII in its place, whatever the document's encoding is.
  if (code > 32 && code < 127) return /[!?]/.test(letter) ? `{${letter}}` : `{\\ttfamily\\upshape\\char${code}}`;
  if (/[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/.test(letter)) return letter;
  const number = `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
  return /[\p{L}\p{N}\p{S}\p{P}]/u.test(letter) ? `\\ifdefined\\Umathcode ${letter}\\else${number}\\fi{}` : number;
}

/** Any text as LaTeX that prints it and does nothing else. pdfLaTeX shows a letter that it lacks by its number. */
export const toTex = (text: string): string => (text.match(/[A-Z]\u0305|./gsu) ?? []).map(texOf).join('');
