/** A file as text, whatever its encoding or packing was. */
export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

/** All that it takes to read a circuit again. Documents store this. */
export interface CircuitSource extends SourceFile {
  /** The top module, where the file has several. */
  readonly top?: string;
  /** Liberty files, or further Verilog files, that define the circuit's cells. */
  readonly libraries?: readonly SourceFile[];
}
