// Kinds of file that users bring and that we do not read, so that each is refused by its own name.
import { InputError } from '../base/errors.ts';
import { formatByContent } from './detect.ts';
import type { SourceFile } from './source.ts';

interface Kind {
  /** Ends the sentence "This is …". */
  readonly is: string;
  readonly advice: string;
  /** Follows "does not read", for a kind that is read in another role. */
  readonly where?: string;
  /** Matches the start of the file: its bytes as Latin-1 for a binary kind, and else its text without comments. */
  readonly start?: RegExp;
  readonly suffixes?: string;
}

const AS_VERILOG = 'Export the design as Verilog';
const AS_VCD = 'Write the run as a VCD';
const WITH_GZIP = 'Unpack it, or pack it with gzip';
const NO_CIRCUIT = 'Open the netlist that it belongs to';

/** Bytes are compared as text, in which `\xNN` stands for itself. */
const magic = (pattern: string): RegExp => new RegExp(`^(?:${pattern})`, 's');

const BINARY: readonly Kind[] = [
  { is: 'a zip archive or a spreadsheet', advice: 'Unpack it, or save it as CSV', start: magic('PK\x03\x04') },
  { is: 'an Office document', advice: 'Save it as plain text or CSV', start: magic('\xd0\xcf\x11\xe0') },
  { is: 'packed with bzip2', advice: WITH_GZIP, start: magic('BZh\\d1AY') },
  { is: 'packed with xz', advice: WITH_GZIP, start: magic('\xfd7zXZ') },
  { is: 'packed with zstd', advice: WITH_GZIP, start: magic('[(]\xb5/\xfd') },
  { is: 'an archive', advice: 'Unpack it', start: magic('7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]') },
  { is: 'a PDF document', advice: 'Copy the text out of it', start: magic('%PDF-') },
  { is: 'rich text', advice: 'Save it as plain text', start: magic('\\{\\\\rtf') },
  {
    is: 'an image',
    advice: 'Draw or type the circuit that it shows',
    start: magic('\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|II\\*\0|MM\0\\*|BM.{4}\0{4}|.{4}ftyp(heic|avif)'),
  },
  {
    is: 'an FST waveform',
    advice: 'Give it as the patterns of a circuit',
    where: ' here',
    start: magic('\0{7}\x01\x49|\xfe\0\0\0'),
    suffixes: 'fst',
  },
  {
    is: "a simulator's own waveform",
    advice: AS_VCD,
    start: magic('GHDLwave'),
    suffixes: 'fsdb wlf vpd ghw lxt lxt2 vzt',
  },
  { is: 'a layout', advice: NO_CIRCUIT, start: magic('\0\x06\0\x02|%SEMI-OASIS') },
  { is: 'a compiled library or design', advice: 'Open its Liberty or Verilog text', suffixes: 'db ddc dcp' },
];

const TEXT: readonly Kind[] = [
  {
    is: 'VHDL',
    advice: 'Convert it with "ghdl synth --out=verilog"',
    start: /^(library\s+\w+\s*[;,]|use\s+\w+\.\w+|(entity|package)\s+\w+\s+is\b|architecture\s+\w+\s+of\b)/i,
    suffixes: 'vhd vhdl vho vht',
  },
  {
    is: "a chip in nand2tetris's HDL",
    advice: 'Write it as Verilog, or draw it',
    start: /^CHIP\s+\w+\s*\{/,
    suffixes: 'hdl',
  },
  {
    is: 'a CircuitVerse project',
    advice: 'Export it as Verilog',
    start: /^\{(?=[\s\S]*"scopes"\s*:\s*\[)(?=[\s\S]*"(timePeriod|clockEnabled|focussedCircuit|allNodes)")/,
    suffixes: 'cv',
  },
  { is: 'an EDIF netlist', advice: AS_VERILOG, start: /^\(\s*edif\s/i, suffixes: 'edf edif edn' },
  { is: 'an SDF file of delays', advice: NO_CIRCUIT, start: /^\(\s*DELAYFILE\b/i, suffixes: 'sdf' },
  { is: 'a SAIF file of switching activity', advice: NO_CIRCUIT, start: /^\(\s*SAIFILE\b/i, suffixes: 'saif' },
  { is: 'a KiCad file', advice: AS_VERILOG, start: /^\((kicad_|export\s*\(version)/ },
  {
    is: 'a SPICE netlist',
    advice: 'Open the gate-level Verilog',
    start:
      /^\.(subckt\s+\S+(\s+[^\s=]+){2}\s|(global|include|lib|options?|title|temp|tran)\s|model\s+\S+\s+[np]mos\b)/i,
    suffixes: 'sp spi spice cir ckt cdl scs',
  },
  {
    is: 'a LEF or DEF layout',
    advice: NO_CIRCUIT,
    start: /^(VERSION\s+\d\.\d+\s*;|MACRO\s+\S+\s+CLASS)/,
    suffixes: 'lef def',
  },
  { is: 'a SPEF file of parasitics', advice: NO_CIRCUIT, suffixes: 'spef' },
  { is: 'a script or a file of constraints', advice: NO_CIRCUIT, suffixes: 'sdc xdc ucf pcf qsf upf tcl ys sh py' },
  {
    is: "Yosys's RTLIL",
    advice: 'Write it with write_json',
    start: /^(autoidx \d|attribute \\|module \\\S+\s+(attribute|wire))/,
    suffixes: 'il rtlil',
  },
  { is: 'FIRRTL or Chisel', advice: AS_VERILOG, start: /^(FIRRTL version|circuit \w+ :)/, suffixes: 'fir scala' },
  { is: 'a WGL file', advice: 'Write the patterns as STIL', start: /^waveform\s+\S+\s+signal\b/, suffixes: 'wgl' },
  {
    is: 'a CNF formula',
    advice: 'Open the circuit as AIGER',
    start: /^(c\b.*\r?\n)*p cnf \d/,
    suffixes: 'cnf qdimacs',
  },
  {
    is: 'an image',
    advice: 'Draw or type the circuit that it shows',
    start: /^(<\?xml[^>]*>\s*)?(<!DOCTYPE svg|<svg\b)/,
    suffixes: 'svg',
  },
  { is: 'a web page', advice: 'Download the raw file', start: /^<(!doctype html|html)\b/i, suffixes: 'html htm' },
  { is: 'a Git LFS pointer', advice: 'Fetch the file with "git lfs pull"', start: /^version https:\/\/git-lfs/ },
  { is: 'a list of files', advice: 'Give it with -f, or drop its folder on the page', suffixes: 'f' },
  { is: 'C or C++', advice: AS_VERILOG, suffixes: 'c cc cpp hpp' },
];

function bySuffix(kinds: readonly Kind[], name: string): Kind | undefined {
  const suffix = /\.(\w+?)(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
  return kinds.find(({ suffixes }) => suffixes?.split(' ').includes(suffix));
}

function refuse(kind: Kind | undefined, name: string): void {
  if (kind)
    throw new InputError(`This is ${kind.is}, which xlens does not read${kind.where ?? ''}. ${kind.advice}.`, name);
}

export function refuseForeignBytes(name: string, bytes: Uint8Array): void {
  const head = String.fromCharCode(...bytes.subarray(0, 512));
  const byContent = BINARY.find(({ start }) => start?.test(head));
  refuse(byContent ?? (head.includes('\0') ? bySuffix(BINARY, name) : undefined), name);
}

/** A suffix counts only where the text does not look like one of our formats. */
export function refuseForeignText({ name, text }: SourceFile): void {
  const head = text
    .slice(0, 1 << 16)
    .replace(/^(?:\s+|(?:#|\*|\/\/|--).*|\/\*[\s\S]*?\*\/)+/, '')
    .slice(0, 2000);
  const format = formatByContent(text);
  // SPICE and BLIF share some directives, and VHDL and SystemVerilog the word "package".
  const isDoubtful =
    format === undefined ||
    format === 'patterns' ||
    (format === 'blif' && !/^\s*\.(names|inputs|outputs|end\s*$)/m.test(text));
  refuse(TEXT.find(({ start }) => start?.test(head)) ?? (isDoubtful ? bySuffix(TEXT, name) : undefined), name);
}
