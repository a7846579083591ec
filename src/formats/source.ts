import type { ClockMode } from '../circuit/clocking.ts';

/** A file as text, whatever its encoding or packing was. */
export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

/** All that it takes to read a circuit again. Documents store this. */
export interface CircuitSource extends SourceFile {
  /** The top module, where the file has several. */
  readonly top?: string;
  /** What a frame is. The default is `cycle`. */
  readonly clocks?: ClockMode;
  /** Leaves large memories, or `all`, as stubs (see `circuit/memories.ts`). It says how to read, so no document stores it. */
  readonly sparse?: boolean | 'all';
  /** Liberty files, or further Verilog files, that define the circuit's cells. */
  readonly libraries?: readonly SourceFile[];
  /** The other Verilog files of the design, which are read after this one. The top module may be in any of them. */
  readonly sources?: readonly SourceFile[];
  /** Files that are read only where the Verilog names them, by `include` or `$readmemh`. */
  readonly attachments?: readonly SourceFile[];
  /** Where to look for those, after the folder of the file that names them. */
  readonly includeFolders?: readonly string[];
  /** The text of each macro that is defined before the first file. */
  readonly defines?: Readonly<Record<string, string>>;
  /** Values for parameters of the top module, as Verilog constants. A name may start with the module's, as `top.WIDTH`. */
  readonly parameters?: Readonly<Record<string, string>>;
}
