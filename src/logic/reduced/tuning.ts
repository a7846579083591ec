import { DEFAULT_CONFLICTS } from '../../solvers/aig/constants.ts';

/** All that trades the exact engine's time, memory and completeness. No value here can make a verdict wrong. */
export const DEFAULT_TUNING = {
  /** The conflicts that one goal may take. */
  conflicts: DEFAULT_CONFLICTS,
  /** The pool has 128 assignments in each block. It needs at least 2. */
  sampleBlocks: 16,
  /** The archive keeps so many witnesses as true runs, or as many as fit in so many bytes. */
  archivedWitnesses: 128,
  archiveBytes: 2 ** 24,
  /** It takes those whose search took so many steps for each gate of the netlist. */
  archivingSteps: 2,
  /** The conflicts that a search may take to show that a new node is constant, and its assignments without a conflict. */
  constantConflicts: 20,
  constantPatience: 100,
  /** The same, to show that it equals an older node. */
  twinConflicts: 10,
  twinPatience: 30,
  /** The kernel's search may spend so many conflicts on a goal, or one for so many nodes, as the portfolio must copy them. */
  quickConflicts: 50,
  nodesPerQuickConflict: 128,
  /** Once the portfolio has learnt clauses about a frame, it answers most questions at once. */
  conflictsBesidePortfolio: 3,
  /** After so many questions in a row that BDDs have not answered, they get a smaller share of the work. */
  bddMisses: 16,

  /** Each witness is simulated over the whole graph, so dead nodes go once they are this share of the live ones. */
  garbageShare: 0.5,
  garbageAllowance: 8192,
  /** Collecting loses the clauses that the portfolio has learnt, so its work buys the dead nodes more room, up to a limit. */
  workPerSparedNode: 10,
  mostSparedNodes: 100_000,
  /** The inputs of the graph that one source of unknowns takes turns with. */
  inputsPerSource: 4,

  /** A smaller graph is not worth rewriting. A larger one is tried again each time that it has grown by this factor. */
  smallGraph: 2000,
  rewriteGrowth: 2,
  /** An unknown is worth splitting on if its two values together make this share of the nodes constant. */
  promisingShare: 0.15,
  /** Each split may double the work of a gate. The kernel allows 31. */
  mostSplits: 6,

  /** A graph of more nodes is cut. The newest quarter of them stay, and at first also those that are this shallow. */
  mostNodes: 1_000_000,
  shallowDepth: 64,
  /** From a quarter of that size, the proofs of all nets share an allowance: these steps for each conflict of the budget. */
  firstAllowance: 1000,
  allowancePerFrame: 25,
  /** A run is swamped if its allowance is spent while its graph grows so fast as to need a cut within so many frames. */
  swampedFrames: 64,
  /** Its pool then keeps so many blocks, for each costs a pass over the graph in every frame. */
  swampedBlocks: 4,
};

export type Tuning = Readonly<typeof DEFAULT_TUNING>;

/** The defaults, with those of `given` that are defined. */
export function tuned(given: Partial<Tuning>): Tuning {
  const keys = Object.keys(DEFAULT_TUNING) as (keyof Tuning)[];
  return Object.fromEntries(keys.map((key) => [key, given[key] ?? DEFAULT_TUNING[key]])) as Tuning;
}
