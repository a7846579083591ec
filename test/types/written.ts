// Checked by `tsc`, and never run: the user's gates reach lookups, and no engine.
import type { Analyser } from '../../src/analyses/analysis.ts';
import { levels } from '../../src/circuit/graph.ts';
import { findNet } from '../../src/circuit/lookup.ts';
import { type AnyNetlist, faninOf, type Netlist, type WrittenNetlist } from '../../src/circuit/netlist.ts';
import { asWritten } from '../../src/circuit/written.ts';
import type { Pool } from '../../src/jobs/pool.ts';
import { Evaluator } from '../../src/logic/values/evaluator.ts';

declare const netlist: Netlist;
declare const either: AnyNetlist;
declare const system: Evaluator['system'];
declare const analyse: Analyser<object, never, void>;
declare const pool: Pool;
declare function draw(gates: WrittenNetlist): void;

const written = asWritten(netlist);

for (const one of [netlist, written]) faninOf(one, findNet(one, 'y'));
draw(written);
new Evaluator(netlist, system);
analyse(netlist, {});
void pool.run('circuit.info', netlist, {});

// @ts-expect-error: the evaluator needs the nodes in order.
new Evaluator(written, system);
// @ts-expect-error: a copy is no way round.
new Evaluator({ ...written }, system);
// @ts-expect-error: nor is the type for both.
new Evaluator(either, system);
// @ts-expect-error: an analysis evaluates.
analyse(written, {});
// @ts-expect-error: so does a job.
void pool.run('circuit.info', written, {});
// @ts-expect-error: a loop has no levels.
levels(written);
// @ts-expect-error: lowered gates are not the user's.
draw(netlist);
