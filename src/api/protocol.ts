import type { ProtocolResult as Verdicts } from '../analyses/protocol/check.ts';
import { CHECKS, type Check, cellsNamed, RULES, type Rules as SymbolRules } from '../analyses/protocol/protocol.ts';
import { InputError } from '../base/errors.ts';
import { counted } from '../base/wording.ts';
import type { Netlist } from '../circuit/netlist.ts';
import type { Environment } from './common/environment.ts';
import { type BudgetOptions, flag, type List, listOf, oneOf, type Rules, texts, whole } from './common/options.ts';
import { loadTests, TEST_RULES, type TestOptions } from './common/tests.ts';

export interface ProtocolOptions extends TestOptions, BudgetOptions {
  /** What the protocol is meant to do; by default `init`. */
  readonly check?: Check;
  /** The rules for named unknowns; by default `refined`. */
  readonly rules?: SymbolRules;
  /** Flip-flops, registers or memories, or `all`. By default they are the memories, or else all. */
  readonly cells?: List;
  /** Play this many frames, repeating the last vector if need be. */
  readonly frames?: number;
  /** Whether to ask the exact engine about bits that the rules leave X; by default it is asked. */
  readonly exact?: boolean;
}

export const PROTOCOL_RULES: Rules<ProtocolOptions> = {
  ...TEST_RULES,
  budget: whole(0),
  check: oneOf(CHECKS),
  rules: oneOf(RULES),
  cells: texts,
  frames: whole(1, 100_000),
  exact: flag,
};

type BitReport = Verdicts['cells'][number];

export interface ProtocolResult extends Omit<Verdicts, 'cells'> {
  readonly cells: Readonly<Record<string, BitReport>>;
}

interface Checked {
  readonly result: Verdicts;
  readonly named: readonly (readonly [name: string, report: BitReport])[];
}

export async function checkProtocol(
  netlist: Netlist,
  options: ProtocolOptions,
  environment: Environment,
): Promise<Checked> {
  const { check = 'init', rules = 'refined', frames, exact, budget, patterns } = options;
  const cells = cellsNamed(netlist, options.cells === undefined ? undefined : listOf(options.cells));
  const file = patterns === undefined ? undefined : environment.openPatterns(patterns);
  const tests = loadTests(netlist, options, environment, file);
  if (tests.length > 1)
    throw new InputError(`A protocol is one test, but there are ${counted(tests.length, 'test')}.`, file?.name);
  const result = await environment.run('protocol.check', netlist, {
    test: tests[0],
    check,
    rules,
    cells,
    frames,
    exact,
    budget,
  });
  return { result, named: result.cells.map((report, i) => [netlist.flipFlops.names[cells[i]], report]) };
}

export const protocolResult = ({ result, named }: Checked): ProtocolResult => ({
  ...result,
  cells: Object.fromEntries(named),
});

export async function runProtocol(
  netlist: Netlist,
  options: ProtocolOptions,
  environment: Environment,
): Promise<ProtocolResult> {
  return protocolResult(await checkProtocol(netlist, options, environment));
}
