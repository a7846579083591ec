import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { listRun } from '../../api/common/memories.ts';
import { hasTests, type LoadedRun, type TestOptions } from '../../api/common/tests.ts';
import { InputError, quoted } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { newDocument, storedDocument } from '../../document/document.ts';
import { COMFORTABLE_LINK_LENGTH, LONGEST_LINK_IN_FIREFOX, linkTo } from '../../document/link.ts';
import { startingStimulus } from '../../document/starting.ts';
import { type Stimulus, stimulusOf } from '../../document/stimulus.ts';
import { withoutCommonFolder } from '../../formats/verilog/project/paths.ts';
import { type CircuitFlags, circuitCommand, loadSparse } from '../circuit.ts';
import { writeOutputFile } from '../files/files.ts';
import { printJson } from '../print/print.ts';
import { terminal } from '../run.ts';
import { withTestOptions } from '../tests.ts';

interface LinkFlags extends CircuitFlags, TestOptions {
  readonly base: string;
  readonly title?: string;
  readonly output?: string;
}

/** No browser has the recording, for the document holds all of it. */
function stimulusFor({ netlist, tests, isRecorded, shortfall }: LoadedRun, { patterns }: LinkFlags): Stimulus {
  const recording = isRecorded ? { id: '', name: basename(`${patterns}`), cut: shortfall } : undefined;
  return { ...stimulusOf(netlist, tests), recording };
}

export function register(program: Command): void {
  withTestOptions(circuitCommand(program, 'link', 'print a link that opens a circuit and its tests in the page'))
    .option('--base <url>', 'where the page is hosted', 'http://127.0.0.1:4173/')
    .option('--title <text>', "the document's title")
    .option('-o, --output <file>', 'write the document to a file (.xlens.json) and print no link')
    .action(async (file: string, flags: LinkFlags) => {
      if (!URL.canParse(flags.base)) throw new InputError(`--base needs a whole URL, not ${quoted(flags.base)}.`);
      const { source, netlist } = await loadSparse(file, flags);
      const stored = storedDocument(
        newDocument(withoutCommonFolder(source, resolve), {
          title: flags.title ?? '',
          stimulus: hasTests(flags)
            ? stimulusFor(listRun(netlist, flags, terminal()), flags)
            : startingStimulus(netlist),
          xSources: [...(flags.xNets ?? []), ...(netlist.lostSources ?? [])],
        }),
      );
      if (flags.output) return writeOutputFile(flags.output, JSON.stringify(stored, null, 2));
      const link = linkTo(flags.base, stored);
      const advice = 'write the document to a file with -o';
      if (!link) throw new InputError(`The link would be too long for a browser: ${advice}.`, file);
      if (link.length > LONGEST_LINK_IN_FIREFOX)
        console.error(`warning: Firefox cannot open a link of ${counted(link.length, 'character')}; ${advice}.`);
      else if (link.length > COMFORTABLE_LINK_LENGTH)
        console.error(`warning: mail and chat may cut a link of ${counted(link.length, 'character')}; ${advice}.`);
      if (flags.json) printJson({ link });
      else console.log(link);
    });
}
