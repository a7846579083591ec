/** What a circuit that was drawn in another tool brings besides its logic. No engine reads it. */
export interface AuthorsDrawing {
  readonly tool: 'Digital' | 'Logisim';
  readonly file: string;
  readonly places: readonly PartPlace[];
  /** The ports and probes of the top sheet, by the names that tests use. */
  readonly signals: readonly DrawnSignal[];
  readonly tests: readonly DrawnTest[];
  /** The files of sub-circuits that were not given, and so are black boxes. */
  readonly missing: readonly string[];
  /** Says why, where the circuit works only by gate delays. It is among the warnings too. */
  readonly delayNotice?: string;
}

/** Where the author put a part on its sheet. A gate is about 60 units wide, and y grows downward. */
export interface PartPlace {
  /** The sheet that the part is on. */
  readonly scope: number;
  /** A `gate` is whatever drives a net: a gate, a flip-flop or a cell. */
  readonly kind: 'gate' | 'input' | 'output' | 'block';
  /** For a block, its index in `scopes`. Otherwise a net: a part with several has a place for each. */
  readonly id: number;
  /** The middle of the part's pins. */
  readonly x: number;
  readonly y: number;
}

export interface DrawnSignal {
  readonly name: string;
  readonly isInput: boolean;
  /** The names of its nets, lowest bit first. */
  readonly nets: readonly string[];
  /** What an input is while no test sets it. */
  readonly idle?: bigint | 'Z';
  /** For an input that can let go of its wire: the input that makes it do so. */
  readonly release?: string;
  /** A flip-flop or a memory reads it, with no gate between. */
  readonly isCaptured?: boolean;
  /** It times a memory's writes as a clock would. */
  readonly isStrobe?: boolean;
  /** Its number on a chip's package. */
  readonly pinNumber?: string;
}

/** A test in Digital's language. */
export interface DrawnTest {
  readonly name: string;
  readonly text: string;
  /** The line of the file on which the text starts. */
  readonly line: number;
}
