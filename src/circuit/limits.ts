/** What a reader accepts at most; docs/reference/formats.md states the same figures. */
export const LIMITS = {
  /** Bytes of text in one file, packed or not. A string of much more than this cannot exist in V8. */
  textBytes: 400 * 2 ** 20,
  /** Gates, cells and flip-flops, with the hierarchy flattened. */
  gates: 8_000_000,
  /** Nets together with the primitives inside cells. */
  nodes: 32_000_000,
  hierarchyDepth: 500,
  busWidth: 2 ** 20,
  /** Of one memory: the bits that may exist at once, and the words that it may have. */
  memoryBits: 2 ** 20,
  memoryWords: 2 ** 32,
  /** Brackets and operators inside one another, in one expression. */
  nesting: 1000,
  /** What buses, operators and loops in Verilog may come to, beyond what the text spells out. */
  expandedGates: 1_000_000,
  expansionSteps: 40_000_000,
  loopRounds: 100_000,
  /** Functions and tasks that call one another. */
  callDepth: 200,
  tableInputs: 16,
  /** In a loop whose stable states are searched: its gates, the nets that cut all its cycles, and those of them that must be tried together. */
  loopGates: 1000,
  loopFeedback: 32,
  loopTangle: 10,
} as const;

/** Reads an untrusted file within tighter limits. `read` must not wait for anything, or other readers would get them too. */
export function withLimits<T>(limits: Partial<Record<keyof typeof LIMITS, number>>, read: () => T): T {
  const usual = { ...LIMITS };
  Object.assign(LIMITS, limits);
  try {
    return read();
  } finally {
    Object.assign(LIMITS, usual);
  }
}

/** The message for something past a limit, such as `The bus is wider than the limit of 1,048,576 bits.` */
export function pastLimit(what: string, limit: number, unit: string): string {
  return `${what} than the limit of ${limit.toLocaleString('en')} ${unit}.`;
}

export const NEEDS_EVERY_BIT = `${pastLimit('The memory is larger', LIMITS.memoryBits, 'bits')} This needs every bit of it, which sim, check and triage do not.`;
