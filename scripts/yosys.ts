import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';

const RESOURCES = 'import("./resources-yosys.js")';

/** Ships Yosys with the one data file that our script needs, in place of 9 MB of FPGA libraries. */
export function leanYosys(): Plugin {
  return {
    name: 'lean-yosys',
    enforce: 'pre',
    transform(code, id) {
      if (!/@yowasp[\\/]yosys[\\/]gen[\\/]bundle\.js$/.test(id)) return undefined;
      const resources = readFileSync(join(dirname(id), 'resources-yosys.js'), 'utf8');
      const modules = /modules = (\{[^}]*\})/.exec(resources)?.[1];
      const techmap = /^ {8}("techmap\.v": ".*"),$/m.exec(resources)?.[1];
      if (!modules || !techmap || !code.includes(RESOURCES)) this.error('The layout of @yowasp/yosys has changed.');
      return code
        .replace(RESOURCES, () => `Promise.resolve({ modules: ${modules}, filesystem: { share: { ${techmap} } } })`)
        .replace('await import("fs/promises")', '{}');
    },
  };
}
