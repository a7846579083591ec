import type { AigLiteral } from '../../solvers/aig/aig.ts';
import reduced from '../packed/reduced.generated.ts';
import { instantiate } from '../packed/wasm.ts';

/** kernel/reduced/ says what each function does. Whatever is not a literal, a count or a verdict is a byte address. */
export interface ReducedKernel {
  readonly memory: WebAssembly.Memory;
  firstFreeAddress(): number;
  reset(address: number, sampleBlocks: number): void;
  tuneSearches(constantConflicts: number, constantPatience: number, twinConflicts: number, twinPatience: number): void;
  nodeCount(): number;
  workDone(): number;
  scratch(): number;

  input(): AigLiteral;
  and(a: AigLiteral, b: AigLiteral): AigLiteral;
  xor(a: AigLiteral, b: AigLiteral): AigLiteral;
  mux(select: AigLiteral, low: AigLiteral, high: AigLiteral): AigLiteral;
  split(rank: number, low: AigLiteral, high: AigLiteral): AigLiteral;
  leftOf(literal: AigLiteral): AigLiteral;
  rightOf(literal: AigLiteral): AigLiteral;
  isInput(literal: AigLiteral): number;
  rankOf(literal: AigLiteral): number;
  replacementOf(literal: AigLiteral): AigLiteral;

  verdict(literal: AigLiteral): number;
  setVerdict(literal: AigLiteral, verdict: number): void;
  nextGoal(literal: AigLiteral): AigLiteral;
  pursue(goal: AigLiteral, conflicts: number): number;
  addWitness(cube: number, count: number): void;
  support(roots: number, count: number): number;
  probe(inputs: number, count: number, counts: number): void;

  rollback(nodes: number): void;
  keep(literal: AigLiteral): void;
  collect(): void;
  moved(literal: AigLiteral): AigLiteral;
  cut(nodes: number, depth: number, frame: number): void;
  narrowPool(mostBlocks: number): void;
  carrySamples(pairs: number, count: number): void;
  resample(): void;
  isFrozen(): number;

  sourceOf(input: AigLiteral): number;
  frameOf(input: AigLiteral): number;
  setOrigin(input: AigLiteral, source: number, frame: number): void;
  sampleInput(input: AigLiteral): void;
  sampleWord(literal: AigLiteral, word: number): number;
  setSamples(input: AigLiteral, ...words: number[]): void;
  copySamples(input: AigLiteral, from: AigLiteral): void;

  configureSlots(firstGate: number, gatesEnd: number, firstCapture: number, flipFlops: number): void;
  configureGates(...addresses: number[]): void;
  configureFrame(...addresses: number[]): void;
  restart(): void;
  setState(flipFlop: number, value: number): void;
  latch(): void;
  setSource(slot: number, value: number): void;
  propagateFrame(most: number): number;
  capture(): number;
  reopen(): void;
  simplify(): void;
  classify(list: number): number;
  gatherClasses(operands: number, count: number, target: number): void;
  isRemembered(input: AigLiteral): number;
  keepValues(): void;
  moveValues(): void;
  gatesEvaluated(): number;

  configureArchive(rows: number, witnesses: number, stepsPerGate: number): void;
  advanceArchive(): void;
  clearArchive(): void;
}

export const newReducedKernel = (): ReducedKernel => instantiate<ReducedKernel>(reduced);

/** Writes literals to the kernel's scratch memory, and gives their address. */
export function toScratch(kernel: ReducedKernel, literals: ArrayLike<AigLiteral>): number {
  new Int32Array(kernel.memory.buffer, kernel.scratch()).set(literals);
  return kernel.scratch();
}
