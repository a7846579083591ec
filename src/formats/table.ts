/**
 * Every format that xlens reads or writes. Detection, opening a folder, the editor, Export and the help texts all follow
 * this table. It is plain data, because the page's first view holds it and the readers themselves consult it. `read.ts`
 * and `write.ts` load the code on demand, and do not compile while a row lacks its reader or a writer.
 */

export interface FormatRow {
  /** What help texts call a circuit's format. They pass over one without a title. */
  readonly title?: string;
  /** Whether a file is to be opened, added to the circuit's libraries, or read as tests. */
  readonly kind: 'circuit' | 'library' | 'patterns';
  /** In lower case, without the dot. */
  readonly suffixes: readonly string[];
  /** Further suffixes, which are too common to get a file picked out of a folder. */
  readonly looseSuffixes?: readonly string[];
  /** A header that the text begins with, after its comments. These are tried before any `start`. */
  readonly signature?: RegExp;
  /** How the text may begin, for a format without a header. These are tried in the order of the table. */
  readonly start?: RegExp;
  /** Whether a pattern file may begin in the same way, and so is not refused for it. */
  readonly resemblesPatterns?: boolean;
  /** Whether a file is a drawing, whose sub-circuits may be in the files beside it. */
  readonly isDrawing?: boolean;
  /** How the editor colours it, where the colours that all netlists share will not do. */
  readonly syntax?: 'verilog';
  /** The forms in which a circuit can be written, by suffix. */
  readonly writes?: Readonly<Record<string, WrittenForm>>;
}

export interface WrittenForm {
  readonly title: string;
  /** Whether the form can say that something is X. */
  readonly keepsXSources: boolean;
}

const ROWS = {
  bench: {
    title: '.bench',
    kind: 'circuit',
    suffixes: ['bench'],
    start: /^(INPUT|OUTPUT)\s*\(|^[^\s=`]+ *= *\w+ *(0x\w+ *)?\(/i,
    resemblesPatterns: true,
    writes: { bench: { title: '.bench', keepsXSources: true } },
  },
  verilog: {
    title: 'Verilog',
    kind: 'circuit',
    suffixes: ['v', 'vh', 'sv', 'svh', 'vg', 'vm', 'gv', 'vqm', 'verilog'],
    start: /^(`\w|\(\*|(macro)?module\s|primitive\s|package\s|interface\s|typedef\s|import\s|timeunit\s)/,
    resemblesPatterns: true,
    syntax: 'verilog',
    writes: { v: { title: 'Verilog', keepsXSources: true } },
  },
  blif: {
    title: 'BLIF',
    kind: 'circuit',
    suffixes: ['blif', 'eblif'],
    start: /^\.(model|inputs|outputs|names|latch|subckt|gate|search)\b/i,
    writes: { blif: { title: 'BLIF', keepsXSources: false } },
  },
  pla: { title: 'PLA', kind: 'circuit', suffixes: ['pla'], start: /^\.(i|o|mv|type|ilb|ob|p)\s/i },
  aiger: {
    title: 'AIGER',
    kind: 'circuit',
    suffixes: ['aag', 'aig'],
    signature: /^a[ai]g\s+\d+\s+\d/i,
    writes: {
      aag: { title: 'AIGER, ASCII', keepsXSources: false },
      aig: { title: 'AIGER, binary', keepsXSources: false },
    },
  },
  'yosys-json': {
    title: 'Yosys JSON',
    kind: 'circuit',
    suffixes: [],
    looseSuffixes: ['json'],
    signature: /^\{/,
    resemblesPatterns: true,
  },
  digital: {
    title: 'Digital',
    kind: 'circuit',
    suffixes: ['dig'],
    signature: /^(<\?xml[^>]*>\s*)?<circuit>/,
    isDrawing: true,
  },
  logisim: {
    title: 'Logisim',
    kind: 'circuit',
    suffixes: ['circ'],
    signature: /^(<\?xml[^>]*>\s*)?<project\s[^>]*source=/,
    isDrawing: true,
  },
  isc: { kind: 'circuit', suffixes: ['isc'], start: /^\d+\s+\S+\s+inpt\s/i, resemblesPatterns: true },
  liberty: { kind: 'library', suffixes: ['lib', 'liberty'], signature: /^(library|cell)\s*\([^()]*\)\s*\{/ },
  stil: { kind: 'patterns', suffixes: ['stil'], signature: /^STIL\s+\d/ },
  vcd: {
    kind: 'patterns',
    suffixes: [],
    looseSuffixes: ['vcd'],
    signature: /^\$(date|version|timescale|comment|scope|var|enddefinitions)\s/,
  },
  // Last, because its rows may stand on any line.
  patterns: {
    kind: 'patterns',
    suffixes: ['pat'],
    looseSuffixes: ['vec', 'test', 'csv', 'tsv'],
    start: /^(inputs|outputs|init)\s|^[01xX][01xX \t]*(\||[-=]>)|^ *(test\s+)?\d+\s*:|^"?[01xX][01xX \t,;"]*$/im,
  },
} as const satisfies Record<string, FormatRow>;

type Rows = typeof ROWS;

export type Format = keyof Rows;

export type CircuitFormat = { [F in Format]: Rows[F]['kind'] extends 'circuit' ? F : never }[Format];

export type WrittenSuffix = { [F in Format]: Rows[F] extends { writes: infer Forms } ? keyof Forms : never }[Format];

export const FORMATS: Readonly<Record<Format, FormatRow>> = ROWS;

type Test = (row: FormatRow) => unknown;

export const formatWhere = (test: Test): Format | undefined =>
  (Object.keys(FORMATS) as Format[]).find((format) => test(FORMATS[format]));

export const titlesWhere = (test: Test): string[] =>
  Object.values(FORMATS)
    .filter(test)
    .flatMap(({ title }) => title ?? []);

/** Whether a file's name ends in one of the `suffixes` of a format that passes `test`. */
export const hasSuffixWhere = (name: string, test: Test): boolean =>
  formatWhere((row) => test(row) && row.suffixes.some((suffix) => name.toLowerCase().endsWith(`.${suffix}`))) !==
  undefined;
