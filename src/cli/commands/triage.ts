import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import {
  LIST_NAMES,
  OPTION_NAMES,
  type OptionEntry,
  type WaiverFile,
  withFileOptions,
  writeWaiverFile,
} from '../../analyses/triage/ci/file.ts';
import { junitOf } from '../../analyses/triage/ci/junit.ts';
import { DRAFTED } from '../../analyses/triage/ci/waivers.ts';
import { asPartial, causeForStarts, type TriageReport } from '../../analyses/triage/report.ts';
import { type Environment, unlessInterrupted } from '../../api/common/environment.ts';
import { markedNetlist } from '../../api/common/names.ts';
import { openedTests } from '../../api/common/tests.ts';
import { type TriageJob, type TriageOptions, triageJob } from '../../api/triage.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { findNet } from '../../circuit/lookup.ts';
import { withResets } from '../../circuit/run.ts';
import { storedDocument } from '../../document/document.ts';
import { linkTo } from '../../document/link.ts';
import { otherTops } from '../../formats/hierarchy.ts';
import { loadNetlist } from '../../formats/read.ts';
import { DoubtError, MisfitError } from '../../formats/vcd/binding.ts';
import { DEFAULT_CONFLICTS } from '../../solvers/aig/constants.ts';
import { type CircuitFlags, circuitCommand, loadSparse } from '../circuit.ts';
import { writeOutputFile } from '../files/files.ts';
import { withWaiverFile } from '../files/waivers.ts';
import { frameOrTime, integer, list, withBudgetOption } from '../options.ts';
import { printJson } from '../print/print.ts';
import { printReport } from '../print/triage.ts';
import { INTERRUPTED, terminal } from '../run.ts';
import { withTestOptions } from '../tests.ts';

interface Flags extends CircuitFlags, TriageOptions {
  readonly define?: string[];
  readonly parameter?: string[];
  readonly waivers?: string;
  readonly draftWaivers?: boolean;
  readonly junit?: string;
  readonly writeInit?: string;
  readonly all?: boolean;
  readonly share?: number;
  readonly base: string;
}

/** After Ctrl-C during the reading of a dump, the frames that have been read get so long to be looked into. */
const GRACE_MS = 3000;

export function register(program: Command): void {
  const command = circuitCommand(
    program,
    'triage',
    "find which X's of a recorded run are real, why, and what to reset",
  );
  withBudgetOption(withTestOptions(command), 'the conflicts for one proof', DEFAULT_CONFLICTS)
    .option('--watch <list>', 'nets, buses or wildcards, each perhaps as "data if valid" (default: outputs)', list)
    .option('--ignore <list>', 'nets, buses or wildcards not to watch', list)
    .option(
      '--from <when>',
      'the first frame to watch, or a time such as 150ns (default: the end of reset)',
      frameOrTime,
    )
    .option('--to <when>', 'the last frame to watch, or a time (default: the end of the run)', frameOrTime)
    .addOption(new Option('--engine <engine>', 'how to reason about X').choices(['ternary', 'exact']).default('exact'))
    .option('--reset <list>', 'try the run with these flip-flops or registers started at 0', list)
    .option('--write-init <file>', 'write a Verilog module with initial values, to run the test bench again with')
    .option('--waivers <file>', 'options and waivers (default: DESIGN.waivers.json beside the design, if it is there)')
    .option('--draft-waivers', 'take this run for good, and add what it needs to that file')
    .option('--junit <file>', 'also write the report as JUnit XML')
    .option('--all', 'print every cause, every mismatch and every watched bus')
    .option('--share <n>', 'also print a link to cause n, cut out as a small circuit', integer(1))
    .option('--base <url>', 'with --share: where the page is hosted', 'http://127.0.0.1:4173/')
    .action(run);
}

async function run(file: string | undefined, given: Flags): Promise<void> {
  if (!URL.canParse(given.base)) throw new InputError('--base needs a whole URL.');
  const { path, kept, flags } = withWaiverFile(file, given);
  refuseOverwriting(flags, [file, path, ...flags.project.files, ...flags.project.libraries, flags.patterns]);
  const stop = new AbortController();
  const environment = terminal({ workers: 1 }, stop.signal);
  const job = await prepare(file, flags, environment);
  const { netlist, options } = job;
  if (flags.writeInit !== undefined && options.recording.scope === undefined)
    throw new InputError("--write-init needs a dump as the patterns, for the design's path in the test bench.");
  if (job.isInterrupted) setTimeout(() => stop.abort(), GRACE_MS).unref();
  let latest: TriageReport | undefined;
  const drafts = flags.draftWaivers;
  const whole = await unlessInterrupted(
    environment.run('triage.triage', netlist, { ...options, waivers: kept?.waivers, drafts }, ({ report }) => {
      latest = report;
    }),
  );
  const isInterrupted = !whole || job.isInterrupted;
  const found = whole ?? (latest && asPartial(latest, 'Interrupted, so this is only what was known by then.'));
  process.exitCode = isInterrupted ? INTERRUPTED : found?.passed ? 0 : 1;
  if (!found) return;
  const { waivers, ...report } = isInterrupted ? { ...found, passed: false } : found;
  const link = isInterrupted ? undefined : await share(job, report, flags, environment);
  const init = isInterrupted ? undefined : await writeInit(job, report, flags, environment);
  let waiverNote = kept && `Options and waivers are from ${path}.`;
  if (waivers && !isInterrupted) {
    writeOutputFile(path, writeWaiverFile({ options: draftedOptions(given, kept), waivers }));
    const added = counted(waivers.length - (kept?.waivers.length ?? 0), 'new waiver');
    waiverNote = `Wrote ${added} to ${path}. Review each, and put its reason in place of the drafted one.`;
  }
  if (flags.junit !== undefined) writeOutputFile(flags.junit, junitOf(report, netlist.name, isInterrupted));
  if (flags.json) printJson({ ...report, link, init });
  else printReport(report, flags, [waiverNote, init && `Wrote ${init.file}. ${init.sentence}`, link]);
}

/** The file's options, and those of this command line that it lacks. A later run then needs only the file. */
function draftedOptions(given: Flags, kept?: WaiverFile): OptionEntry[] {
  const options = [...(kept?.options ?? [])];
  const stored: Partial<OptionEntry> = kept ? withFileOptions({}, kept) : {};
  for (const name of OPTION_NAMES) {
    const isNew = (item: unknown): boolean => item !== undefined && ![stored[name]].flat().includes(item as string);
    const items = [given[name]].flat().filter(isNew);
    const value = LIST_NAMES.includes(name) ? items : items[0];
    if (items.length > 0) options.push({ [name]: value, reason: `${DRAFTED} given on the command line.` });
  }
  return options;
}

function refuseOverwriting({ junit, writeInit }: Flags, inputs: readonly unknown[]): void {
  const read = new Set(inputs.flatMap((path) => (typeof path === 'string' ? resolve(path) : [])));
  const output = [junit, writeInit].find((path) => path !== undefined && read.has(resolve(path)));
  if (output) throw new InputError('This command reads that file, so it will not write over it.', output);
}

/** Reads the circuit and the run. Where a file has several modules that could be the top one, the dump chooses. */
async function prepare(file: string | undefined, flags: Flags, environment: Environment): Promise<TriageJob> {
  const { source, netlist } = await loadSparse(file, flags);
  const opened = openedTests(flags, environment, netlist.memories !== undefined);
  try {
    return await triageJob(netlist, flags, environment, opened);
  } catch (misfit) {
    for (const top of misfit instanceof MisfitError ? otherTops(netlist) : [])
      try {
        const other = markedNetlist(await loadNetlist({ ...source, top, sparse: true }), flags.xNets);
        const job = await triageJob(other, flags, environment, opened);
        environment.warn(`The dump fits module ${quoted(top)}, so that is the top one instead.`);
        return job;
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof DoubtError) throw error;
      }
    throw misfit;
  }
}

async function share(
  { netlist, options }: TriageJob,
  { causes }: TriageReport,
  flags: Flags,
  environment: Environment,
): Promise<string | undefined> {
  if (flags.share === undefined) return undefined;
  const cause = causes[flags.share - 1];
  if (!cause) throw new InputError(`There is no cause ${flags.share}: the run has ${counted(causes.length, 'cause')}.`);
  const run = withResets(netlist, options.recording.run, options.resets ?? []);
  const place = { net: findNet(netlist, cause.net), frame: cause.frame - 1 };
  const { document } = await environment.run('triage.excerpt', netlist, { ...place, run, cause });
  const link = linkTo(flags.base, storedDocument(document));
  if (!link) throw new InputError(`Cause ${flags.share} has too many gates to fit a link.`);
  return link;
}

async function writeInit(
  { netlist, options: { recording, resets = [] } }: TriageJob,
  { causes, scope = '' }: TriageReport,
  { writeInit: file }: Flags,
  environment: Environment,
): Promise<{ file: string; sentence: string; differs?: string } | undefined> {
  if (file === undefined) return undefined;
  const run = withResets(netlist, recording.run, resets);
  const { text, ...facts } = await environment.run('triage.initFile', netlist, {
    run,
    scope,
    cause: causeForStarts(causes),
  });
  writeOutputFile(file, text);
  return { file, ...facts };
}
