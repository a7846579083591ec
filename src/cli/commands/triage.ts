import { type Command, Option } from 'commander';
import { type Cause, hasFailed, type TriageReport } from '../../analyses/triage/report.ts';
import { adviceOf, asideOf, detailOf, extentOf, hiddenRows, verdictRows } from '../../analyses/triage/summary.ts';
import type { TriageOptions as JobOptions } from '../../analyses/triage/triage.ts';
import type { Environment } from '../../api/common/environment.ts';
import { markedNetlist } from '../../api/common/names.ts';
import { type TriageOptions, triageJob } from '../../api/triage.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { listedNames } from '../../circuit/buses.ts';
import { findNet } from '../../circuit/lookup.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { withResets } from '../../circuit/run.ts';
import { storedDocument } from '../../document/document.ts';
import { linkTo } from '../../document/link.ts';
import { otherTops } from '../../formats/hierarchy.ts';
import { loadNetlist } from '../../formats/read.ts';
import { DoubtError, MisfitError } from '../../formats/vcd/binding.ts';
import { DEFAULT_CONFLICTS } from '../../solvers/aig/constants.ts';
import { type CircuitFlags, circuitCommand, loadCircuit } from '../circuit.ts';
import { integer, list, withBudgetOption } from '../options.ts';
import { printJson, printTable } from '../print/print.ts';
import { terminal } from '../run.ts';
import { withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, TriageOptions {
  readonly all?: boolean;
  readonly share?: number;
  readonly base: string;
}

/** Of each verdict, unless `--all` is given. */
const MOST_CAUSES = 5;
const MOST_ROWS = 12;

export function register(program: Command): void {
  const command = circuitCommand(
    program,
    'triage',
    "find which X's of a recorded run are real, why, and what to reset",
  );
  withBudgetOption(withTestOptions(command), 'the conflicts for one proof', DEFAULT_CONFLICTS)
    .option('--watch <list>', 'nets, buses or wildcards, each perhaps as "data if valid" (default: outputs)', list)
    .option('--ignore <list>', 'nets, buses or wildcards not to watch', list)
    .option('--from <frame>', 'the first frame to watch (default: the first after reset)', integer(1))
    .addOption(new Option('--engine <engine>', 'how to reason about X').choices(['ternary', 'exact']).default('exact'))
    .option('--reset <list>', 'try the run with these flip-flops or registers started at 0', list)
    .option('--all', 'print every cause and every watched bus')
    .option('--share <n>', 'also print a link to cause n, cut out as a small circuit', integer(1))
    .option('--base <url>', 'with --share: where the page is hosted', 'http://127.0.0.1:4173/')
    .action(async (file: string, flags: Flags) => {
      if (!URL.canParse(flags.base)) throw new InputError('--base needs a whole URL.');
      const environment = terminal({ workers: 1 });
      const { netlist, options } = await prepare(file, flags, environment);
      const report = await environment.run('triage.triage', netlist, options);
      let link: string | undefined;
      if (flags.share !== undefined) {
        const cause = report.causes[flags.share - 1];
        if (!cause)
          throw new InputError(
            `There is no cause ${flags.share}: the run has ${counted(report.causes.length, 'cause')}.`,
          );
        const run = withResets(netlist, options.recording.run, options.resets ?? []);
        const place = { net: findNet(netlist, cause.net), frame: cause.frame - 1 };
        const { document } = await environment.run('triage.excerpt', netlist, { ...place, run, cause });
        link = linkTo(flags.base, storedDocument(document));
        if (!link) throw new InputError(`Cause ${flags.share} has too many gates to fit a link.`);
      }
      if (flags.json) printJson({ ...report, link });
      else printReport(report, flags, link);
      if (hasFailed(report)) process.exitCode = 1;
    });
}

/** Reads the circuit and the run. Where a file has several modules that could be the top one, the dump chooses. */
async function prepare(
  file: string,
  flags: Flags,
  environment: Environment,
): Promise<{ netlist: Netlist; options: JobOptions }> {
  const { source, netlist } = await loadCircuit(file, flags);
  try {
    return { netlist, options: await triageJob(netlist, flags, environment) };
  } catch (misfit) {
    for (const top of misfit instanceof MisfitError ? otherTops(netlist) : [])
      try {
        const other = markedNetlist(await loadNetlist({ ...source, top }), flags.xNets);
        const options = await triageJob(other, flags, environment);
        environment.warn(`The dump fits module ${quoted(top)}, so that is the top one instead.`);
        return { netlist: other, options };
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof DoubtError) throw error;
      }
    throw misfit;
  }
}

/** Names come from files, so control characters must not reach the terminal. */
const say = (...lines: string[]): void =>
  console.log(lines.map((line) => line.replace(/\p{Cc}/gu, '\ufffd')).join('\n'));

function printCauses(title: string, causes: readonly Cause[], first: number, all?: boolean): void {
  if (causes.length === 0) return;
  const shown = all ? causes : causes.slice(0, MOST_CAUSES);
  say(
    '',
    title,
    ...shown.flatMap((cause, i) => [`${`${first + i}.`.padStart(4)} ${cause.sentence}`, `     ${detailOf(cause)}`]),
  );
  if (shown.length < causes.length) say(`     … and ${causes.length - shown.length} more, which --all prints.`);
}

function printReport(report: TriageReport, { all, engine }: Flags, link?: string): void {
  const { causes, mismatch, laterMismatch } = report;
  say(report.sentence, '', extentOf(report));
  if (mismatch) say('', mismatch.sentence);
  if (laterMismatch) say('', laterMismatch.sentence);
  const real = causes.filter(({ verdict }) => verdict === 'real');
  printCauses("Real X's", real, 1, all);
  printCauses("False X's", causes.slice(real.length), real.length + 1, all);
  const hidden = hiddenRows(report).map(({ name, sentence }) => `  ${name} ${sentence}`);
  if (hidden.length > 0) say('', 'Hidden from a Verilog simulator', ...hidden.slice(0, all ? Infinity : MOST_ROWS));
  if (!all && hidden.length > MOST_ROWS) say(`  … and ${hidden.length - MOST_ROWS} more, which --all prints.`);
  if (report.hiddenUndecided)
    say(
      '',
      `The budget ran out before it was known whether a simulator hides an X on ${listedNames(report.hiddenUndecided)}.`,
    );
  const rows = verdictRows(report).filter(({ verdict }) => all || verdict !== 'clean');
  if (rows.length > 0) {
    say('');
    printTable([
      ['watched', 'verdict', 'frame', report.fromTime ? 'time' : ''],
      ...rows
        .slice(0, all ? Infinity : MOST_ROWS)
        .map(({ name, verdict, frame = '', time = '' }) => [name, verdict, frame, time]),
    ]);
    if (!all && rows.length > MOST_ROWS) say(`… and ${rows.length - MOST_ROWS} more, which --all prints.`);
  }
  const closing = [asideOf(report), ...adviceOf(report, engine), link].filter((line) => line !== undefined);
  if (closing.length > 0) say('', ...closing);
}
