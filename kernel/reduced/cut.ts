// Forgetting the past, when the graph has grown too large. An old AND becomes an input that keeps its samples. So a
// proof still holds, as it holds for any value of that input, and the samples are still true runs. Only a search's
// witness may be impossible, if it assigns such an input.
import { CUT, isInput, LEFT, leftOf, rankOf, recordOf, replacementOf, rightOf, setOrigin, trail } from './nodes';
import { freezeSamples } from './samples';

/** Cuts each AND among the first `nodes` that lies more than `depth` gates above the inputs. `collect` must follow. */
export function cut(nodes: u32, depth: u32, frame: u32): void {
  const depths = trail + 32;
  store<u32>(depths, 0);
  for (let literal: u32 = 2; literal < 2 * nodes; literal += 2) {
    const below = max(load<u32>(depths + 2 * (leftOf(literal) & ~1)), load<u32>(depths + 2 * (rightOf(literal) & ~1)));
    store<u32>(depths + 2 * literal, isInput(literal) ? 0 : below + 1);
    if (below < depth || isInput(literal) || rankOf(literal) || replacementOf(literal) !== literal) continue;
    store<u64>(recordOf(literal), 0, LEFT);
    setOrigin(literal, CUT, frame);
    freezeSamples();
  }
}
