// Which jobs take a netlist that has only the touched words of its large memories.
import { loadDoubting } from '../analyses/unknowns/engines/large-memories.ts';
import { LIMITS, NEEDS_EVERY_BIT } from '../circuit/limits.ts';
import type { Memories } from '../circuit/memories.ts';
import type { Netlist } from '../circuit/netlist.ts';

/** These follow given runs. */
const FOLLOWING = /^(circuit|patterns|unknowns|ladder|pages|why|check|triage|memories)\./;
/** So do these, but they show an engine's own work, which must not rest on a word that is not kept. */
const STEPPING = /^methods\.(exact|bdds|names)$/;

/** Readies a job for such a netlist, or gives the reason why it cannot run. */
export async function refusalOf(job: string, netlist: Netlist): Promise<string | undefined> {
  const { list, fit } = netlist.memories as Memories;
  if (STEPPING.test(job) && fit !== 'exact')
    return 'The steps cannot be shown, because this run has more unknown addresses than xlens follows in a large memory.';
  if (FOLLOWING.test(job) || STEPPING.test(job)) return void (await loadDoubting(netlist));
  if (list.some(({ words, width }) => words * width > LIMITS.memoryBits)) return NEEDS_EVERY_BIT;
  return 'This needs every bit of a memory. The page has them, up to the limit of 1,048,576, only while a panel under Testing or Proofs is open.';
}
