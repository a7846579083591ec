// The syntax of the Berkeley Logic Interchange Format, with the additions of SIS, ABC, VTR and Yosys.
import { InputError, type Problem, quoted, suggestion } from '../../base/errors.ts';
import { advice, counted, listed } from '../../base/wording.ts';
import type { CellCover } from '../../circuit/cells/cover.ts';
import { parameterText } from '../cells/models.ts';
import type { SourceFile } from '../source.ts';

export interface Names {
  readonly kind: 'names';
  readonly line: number;
  readonly inputs: readonly string[];
  readonly output: string;
  readonly cover: CellCover;
}

const LATCH_TYPES = ['re', 'fe', 'ah', 'al', 'as'] as const;

export interface Latch {
  readonly kind: 'latch';
  readonly line: number;
  readonly input: string;
  readonly output: string;
  /** Rising or falling edge, active high or low, or asynchronous. */
  readonly type?: (typeof LATCH_TYPES)[number];
  readonly control?: string;
  /** 0, 1, or 2 for unknown. */
  readonly initial: number;
}

/** A `.subckt` or `.gate`. */
export interface Instance {
  readonly kind: 'instance';
  readonly line: number;
  readonly type: string;
  readonly pins: ReadonlyMap<string, string>;
  name?: string;
  /** From `.param`, each as a Verilog constant. */
  parameters?: Map<string, string>;
}

export interface Model {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  /** Each port, with the line that lists it. */
  readonly inputs: Map<string, number>;
  readonly outputs: Map<string, number>;
  readonly clocks: Map<string, number>;
  readonly items: (Names | Latch | Instance)[];
  blackBox: boolean;
}

/** Directives about delay, area and provenance, which change no value. */
const ANNOTATIONS = `area delay wire_load_slope wire input_arrival default_input_arrival output_required
  default_output_required input_drive default_input_drive output_load default_output_load max_input_load
  default_max_input_load and_gate_delay cycle clock_event attr attrib latch_order code`.split(/\s+/);

const DIRECTIVES = 'model inputs outputs clock names latch subckt gate conn cname param blackbox exdc search end'.split(
  ' ',
);

/** Calls `visit` for each statement, with continued lines joined and comments gone. */
function forEachStatement(text: string, visit: (words: string[], line: number) => void): void {
  let words: string[] = [];
  let [line, first] = [0, 0];
  for (const raw of text.split('\n')) {
    line++;
    if (words.length === 0) first = line;
    const content = raw.split('#', 1)[0].trim();
    const continues = content.endsWith('\\');
    for (const word of (continues ? content.slice(0, -1) : content).split(/\s+/)) if (word) words.push(word);
    if (continues || words.length === 0) continue;
    visit(words, first);
    words = [];
  }
  if (words.length > 0) visit(words, first);
}

class Parser {
  readonly models: Model[] = [];
  readonly warnings: Problem[] = [];
  private line = 0;
  /** What statements go to: a model, or its `.exdc` network, which is checked and not kept. */
  private model?: Model;
  /** The `.names` whose rows come next. */
  private table?: { readonly line: number; readonly nets: string[]; readonly cubes: string[]; value: 0 | 1 };
  /** A mapped netlist repeats a few covers a million times, so equal ones are one object. */
  private readonly covers = new Map<string, CellCover>();
  private stateTableLine = 0;
  private inStateTable = false;
  private readonly annotations = new Map<string, number>();

  constructor(private readonly file: string) {}

  statement(words: string[], line: number): void {
    this.line = line;
    const directive = words[0].startsWith('.') ? words[0].slice(1).toLowerCase() : undefined;
    if (this.inStateTable) this.inStateTable = directive !== 'end_kiss';
    else if (directive === undefined) this.row(words);
    else {
      this.closeTable();
      this.directive(directive, words.slice(1));
    }
  }

  finish(): void {
    this.closeTable();
    if (this.inStateTable) this.fail('This .start_kiss has no .end_kiss.', this.stateTableLine);
    if (this.model) this.warn('The file stops without .end, so it may be cut off.');
    this.close();
    const [line] = this.annotations.values();
    if (line) this.warn(`Ignored, since values do not depend on it: ${listed([...this.annotations.keys()])}.`, line);
  }

  private directive(directive: string, words: string[]): void {
    const { line } = this;
    switch (directive) {
      case 'model':
        this.close();
        this.models.push(this.open(words.join(' ')));
        break;
      case 'end':
        this.close();
        break;
      case 'inputs':
      case 'outputs':
      case 'clock': {
        const ports = this.current()[directive === 'clock' ? 'clocks' : directive];
        for (const name of words) {
          if (directive === 'inputs' && ports.has(name)) this.fail(`Input ${quoted(name)} is listed twice.`);
          ports.set(name, line);
        }
        break;
      }
      case 'names':
        this.names(words);
        break;
      case 'conn':
      case 'barbuf':
        if (words.length !== 2) this.fail(`Expected .${directive} FROM TO.`);
        this.names(words);
        this.row(['1', '1']);
        this.closeTable();
        break;
      case 'latch':
        this.latch(words);
        break;
      case 'subckt':
      case 'gate':
        this.instance(words);
        break;
      case 'cname': {
        const last = this.current().items.at(-1);
        if (last?.kind === 'instance') last.name = words.join(' ');
        break;
      }
      case 'param':
        this.parameter(words);
        break;
      case 'blackbox':
        this.current().blackBox = true;
        break;
      case 'exdc':
        this.open(this.current().name);
        this.warn("The .exdc network says where outputs do not matter; they keep the values of the model's logic.");
        break;
      case 'search':
        this.warn(
          `.search opens no file: ${quoted(words.join(' '))} counts only if it is ${advice('given with --liberty', 'opened too')}.`,
        );
        break;
      case 'start_kiss':
        this.current();
        [this.inStateTable, this.stateTableLine] = [true, line];
        break;
      default:
        if (!ANNOTATIONS.includes(directive))
          this.fail(`The directive ${quoted(`.${directive}`)} is not supported.${suggestion(directive, DIRECTIVES)}`);
        if (!this.annotations.has(`.${directive}`)) this.annotations.set(`.${directive}`, line);
    }
  }

  private open(name: string): Model {
    const ports = { inputs: new Map(), outputs: new Map(), clocks: new Map() };
    this.model = { name, file: this.file, line: this.line, ...ports, items: [], blackBox: false };
    return this.model;
  }

  /** The first model may go without `.model`. */
  private current(): Model {
    if (this.model) return this.model;
    if (this.models.length > 0) this.fail('This comes after .end, so it needs a .model before it.');
    this.models.push(this.open(''));
    return this.models[0];
  }

  private close(): void {
    if (this.stateTableLine && this.models.at(-1)?.items.length === 0)
      this.fail('The model is a state table without logic. Encode its states first.', this.stateTableLine);
    if (this.stateTableLine)
      this.warn("The state table is ignored in favour of the model's logic.", this.stateTableLine);
    [this.model, this.stateTableLine] = [undefined, 0];
  }

  private names(words: string[]): void {
    if (words.length === 0) this.fail('.names needs at least the name of its output.');
    this.current();
    this.table = { line: this.line, nets: words, cubes: [], value: 1 };
  }

  private closeTable(): void {
    if (!this.table) return;
    const { line, nets, cubes, value } = this.table;
    const key = `${value} ${nets.length} ${cubes.length} ${cubes.join('')}`;
    const cover = this.covers.get(key) ?? { cubes, value };
    this.covers.set(key, cover);
    this.current().items.push({ kind: 'names', line, inputs: nets.slice(0, -1), output: nets[nets.length - 1], cover });
    this.table = undefined;
  }

  private row(words: string[]): void {
    if (!this.table) this.fail(`Expected a directive such as .names, but found ${quoted(words.join(' '))}.`);
    const [cover, width] = [this.table, this.table.nets.length - 1];
    const [cube, value] = [words.slice(0, -1).join(''), words[words.length - 1]];
    if (cube.length !== width || (value !== '0' && value !== '1'))
      this.fail(
        `Expected ${counted(width, 'input value')}, a space and an output of 0 or 1, but found ${quoted(words.join(' '))}.`,
      );
    const wrong = /[^01xX-]/.exec(cube);
    if (wrong) this.fail(`${quoted(wrong[0])} in column ${wrong.index + 1} is not 0, 1 or -.`);
    if (cover.cubes.length > 0 && cover.value !== Number(value))
      this.fail('The rows of one .names must all end in 1 or all in 0.');
    cover.value = value === '1' ? 1 : 0;
    cover.cubes.push(cube.replace(/x/gi, '-'));
  }

  private latch(words: string[]): void {
    if (words.length < 2 || words.length > 5) this.fail('Expected .latch INPUT OUTPUT [TYPE CONTROL] [INITIAL].');
    const [input, output] = words;
    const initial = words.length % 2 === 1 ? words[words.length - 1] : '3';
    if (!/^[0-3]$/.test(initial)) this.fail(`A latch starts as 0, 1, or 2 or 3 for unknown, not ${quoted(initial)}.`);
    const type = LATCH_TYPES.find((known) => known === words[2]?.toLowerCase());
    if (words.length > 3 && !type)
      this.fail(`A latch's type is one of ${LATCH_TYPES.join(', ')}, not ${quoted(words[2])}.`);
    const control = type && words[3] !== 'NIL' ? words[3] : undefined;
    const { line } = this;
    this.current().items.push({ kind: 'latch', line, input, output, type, control, initial: Math.min(+initial, 2) });
  }

  private instance([type, ...connections]: string[]): void {
    if (type === undefined || type.includes('='))
      this.fail('Expected the name of a model or cell, then PIN=NET pairs.');
    const pins = new Map<string, string>();
    for (const connection of connections) {
      const equals = connection.indexOf('=');
      const [pin, net] = [connection.slice(0, equals), connection.slice(equals + 1)];
      if (equals < 1 || net === '') this.fail(`Expected PIN=NET, but found ${quoted(connection)}.`);
      if (pins.has(pin)) this.fail(`Pin ${quoted(pin)} is connected twice.`);
      pins.set(pin, net);
    }
    this.current().items.push({ kind: 'instance', line: this.line, type, pins });
  }

  private parameter([name, ...words]: string[]): void {
    const [last, value] = [this.current().items.at(-1), words.join(' ')];
    if (value === '') this.fail('Expected .param NAME VALUE.');
    if (last?.kind !== 'instance') {
      if (!this.annotations.has('.param')) this.annotations.set('.param', this.line);
      return;
    }
    last.parameters ??= new Map();
    last.parameters.set(name, parameterText(value));
  }

  private warn(reason: string, line = this.line): void {
    this.warnings.push({ reason, file: this.file, line });
  }

  private fail(reason: string, line = this.line): never {
    throw new InputError(reason, this.file, line);
  }
}

export function parseBlif({ name, text }: SourceFile): { models: Model[]; warnings: Problem[] } {
  const parser = new Parser(name);
  forEachStatement(text, (words, line) => parser.statement(words, line));
  parser.finish();
  return parser;
}
