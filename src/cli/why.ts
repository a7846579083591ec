import type { Explanation, Place } from '../analyses/unknowns/why/explanation.ts';
import { counted } from '../base/words.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Test } from '../circuit/test.ts';
import { CLASS_NAMES } from '../logic/values/classes.ts';
import { printJson, printTable } from './print.ts';

const MOST_PATHS = 12;

/** What `sim --why` prints. */
export function printExplanation(netlist: Netlist, test: Test, explanation: Explanation, json = false): void {
  if (json) {
    printJson(documentOf(netlist, explanation));
    return;
  }
  const { sentence, paths, sources, assignments, truthTable, net } = explanation;
  const step = ({ net, frame }: Place): string => netlist.names[net] + (test.frames.length > 1 ? `@${frame + 1}` : '');
  printTable([[sentence]]);
  if (sources.length === 0) return;
  if (paths.length > 0) {
    console.log(`\n${assignments ? 'Sensitised' : 'Reconverging'} paths:`);
    printTable(paths.slice(0, MOST_PATHS).map((path) => ['', path.map(step).join(' → ')]));
    if (paths.length > MOST_PATHS)
      console.log(`  and ${counted(paths.length - MOST_PATHS, 'more path')}; --json has all`);
  }
  if (truthTable) {
    const bits = (row: number): number[] => sources.map((_, i) => (row >> (sources.length - 1 - i)) & 1);
    console.log();
    printTable([
      [...sources.map(({ name }) => name), '|', netlist.names[net]],
      ...truthTable.map((value, row) => [...bits(row), '|', value]),
    ]);
  } else if (assignments) {
    console.log('\nTwo assignments that disagree:');
    printTable([
      ...sources.map(({ name }, i) => ['', name, ...assignments.map(({ values }) => values[i])]),
      ['', `→ ${netlist.names[net]}`, ...assignments.map(({ result }) => result)],
    ]);
  }
}

function documentOf(netlist: Netlist, explanation: Explanation): object {
  const { engineClass, trueClass, settledBy, sentence, sources, doubtful, paths, assignments, cancelsAt } = explanation;
  const place = ({ net, frame }: Place): object => ({ net: netlist.names[net], frame: frame + 1 });
  return {
    ...place(explanation),
    class: CLASS_NAMES[engineClass],
    trueClass: CLASS_NAMES[trueClass],
    settledBy,
    sentence,
    sources: sources.map((source) => ({ name: source.name, kind: source.kind, ...place(source) })),
    doubtful,
    paths: paths.map((path) => path.map(place)),
    assignments,
    cancelsAt: cancelsAt && place(cancelsAt),
    truthTable: explanation.truthTable,
  };
}
