import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A path in the benchmark folder that lies beside the project. */
export const shared = (...parts) => join(root, '..', 'shared', ...parts);

/** Tests skip without what they need, except under .ci/run, which has installed everything. */
function demand(found, what) {
  if (!found && process.env.XLENS_REQUIRE_ALL) throw new Error(`${what} is missing`);
  return found;
}

/** For `describe.skipIf(!hasShared())`. A checkout may lack the folder even under .ci/run, which then says so. */
export const hasShared = () => existsSync(shared('circuits'));

/** The path of a program on PATH, for `describe.skipIf(!tool('cadical'))`. */
export function tool(name) {
  const paths = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
  return demand(paths.find(existsSync), name);
}

/** For `test.skipIf(!sweep)`: .ci/run also runs the long sweeps, which `npm test` leaves out. */
export const sweep = Boolean(process.env.XLENS_REQUIRE_ALL);

/** How many cases a property test tries. */
export const cases = (quick, long) => (sweep ? long : quick);
