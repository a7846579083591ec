import constants from './constants.generated.ts';
import type { PackedCircuit } from './packed.ts';
import { Arena, instantiate } from './wasm.ts';

/** The kernel keeps the unknowns that reach a node in one word. */
export const MOST_UNKNOWNS = 32;

/** kernel/constants.ts says what the arguments are. */
interface Kernel {
  firstFreeAddress(): number;
  configure(paddedSize: number, ...addresses: number[]): void;
  transpose(packed: number, addresses: number, count: number): void;
  classify(lane: number): number;
  pexCount(): number;
  fexCount(): number;
}

/**
 * Finds the false X's in the lanes of a `PackedCircuit`, by hashing and truth tables in WebAssembly SIMD. Each source
 * that is X counts as an unknown of its own.
 */
export class PackedConstants {
  /** By node, after `classify`: 0 or 1 for a known value or a false X, and more for a real X. */
  readonly values: Uint16Array;
  private readonly kernel = instantiate<Kernel>(constants);
  private readonly addresses: number;
  private readonly copy: Int32Array;

  constructor(private readonly circuit: PackedCircuit) {
    const { kernel } = this;
    const { size, op, role, faninStart, fanin } = circuit.netlist;
    const padded = (size + 15) & ~15;
    const arena = new Arena(kernel.memory, kernel.firstFreeAddress());
    const stored = [op, role, faninStart, fanin].map((array) => arena.store(array));
    this.addresses = arena.store(circuit.addresses);
    const [planes, literals, unknownNodes, copy] = [32, 2, 4, 64].map((bytes) => arena.allocate(bytes * padded));
    kernel.configure(padded, ...stored, planes, literals, unknownNodes);
    this.values = new Uint16Array(kernel.memory.buffer, literals, size);
    this.copy = new Int32Array(kernel.memory.buffer, copy, 16 * size);
  }

  /** Takes the circuit's settled lanes. */
  load(): void {
    this.copy.set(this.circuit.words.subarray(0, this.copy.length));
    this.kernel.transpose(this.copy.byteOffset, this.addresses, this.values.length);
  }

  /** Counts the nets of a lane that are X, and the false ones among them; `undefined` if the lane is too hard. */
  classify(lane: number): { pex: number; fex: number } | undefined {
    const { kernel } = this;
    return kernel.classify(lane) ? { pex: kernel.pexCount(), fex: kernel.fexCount() } : undefined;
  }
}
