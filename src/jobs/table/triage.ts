import type { Analysis } from '../../analyses/analysis.ts';
import { type ComparedRecording, readAndCompare } from '../../analyses/triage/compare.ts';
import { problemOf } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { otherTops } from '../../formats/hierarchy.ts';
import { type Doubt, DoubtError, MisfitError } from '../../formats/vcd/binding.ts';
import { type Dump, dumpOf, openPatternFile, PIECE_BYTES } from '../../formats/vcd/dump.ts';
import type { DumpOptions } from '../../formats/vcd/read.ts';

export { excerpt } from '../../analyses/triage/share/excerpt.ts';
export { triage } from '../../analyses/triage/triage.ts';

/** Only a browser's workers have it. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

function* piecesOf(file: File): Iterable<Uint8Array> {
  const step = 8 * PIECE_BYTES;
  for (let at = 0; at < file.size; at += step)
    yield new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(at, at + step)));
}

/** Reads a dump that was dropped on the page. Where the scope or the clock is in doubt, it gives the candidates. */
export function* read(
  netlist: Netlist,
  { file, ...options }: DumpOptions & { readonly file: File },
): Analysis<never, ComparedRecording | Doubt> {
  const dump = dumpOf(openPatternFile({ name: file.name, size: file.size, pieces: piecesOf(file) })) as Dump;
  const reading = readAndCompare(dump, netlist, options);
  try {
    for (let step = reading.next(); ; step = reading.next()) {
      if (step.done) return step.value;
      yield { progress: step.value };
    }
  } catch (error) {
    if (error instanceof DoubtError) return error.doubt;
    const tops = error instanceof MisfitError ? otherTops(netlist) : [];
    if (tops.length === 0) throw error;
    return { reason: problemOf(error).reason, option: 'top', candidates: tops };
  }
}

declare module '../table.ts' {
  interface JobTable {
    triage: typeof import('./triage.ts');
  }
}
