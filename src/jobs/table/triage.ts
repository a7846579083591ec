import type { Analysis } from '../../analyses/analysis.ts';
import { type ComparedRecording, readAndCompare } from '../../analyses/triage/compare.ts';
import { problemOf } from '../../base/errors.ts';
import type { Netlist } from '../../circuit/netlist.ts';
import { otherTops } from '../../formats/hierarchy.ts';
import { type Doubt, DoubtError, findScope, MisfitError } from '../../formats/vcd/binding.ts';
import { type Dump, dumpOf, openPatternFile } from '../../formats/vcd/dump.ts';
import type { DumpOptions } from '../../formats/vcd/read.ts';
import { type ByteStream, PIECE_BYTES } from '../../formats/vcd/stream.ts';

export { initFile } from '../../analyses/triage/bench/init.ts';
export { excerpt } from '../../analyses/triage/share/excerpt.ts';
export { triage } from '../../analyses/triage/triage.ts';

/** Only a browser's workers have it. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

function dumpIn(file: File): Dump {
  const step = 8 * PIECE_BYTES;
  const readAt = (at: number, length: number): Uint8Array =>
    new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(at, at + length)));
  function* pieces(): ByteStream['pieces'] {
    for (let at = 0; at < file.size; at += step) yield readAt(at, step);
  }
  return dumpOf(openPatternFile({ name: file.name, size: file.size, pieces: pieces(), readAt })) as Dump;
}

/** Fails unless the dump has a scope for the netlist's ports. */
export function* fit(netlist: Netlist, { file, scope }: DumpOptions & { readonly file: File }): Analysis<never, void> {
  yield;
  try {
    findScope(dumpIn(file).header, netlist, file.name, scope);
  } catch (error) {
    if (!(error instanceof DoubtError)) throw error;
  }
}

/** Reads a dump that was dropped on the page. Where the scope or the clock is in doubt, it gives the candidates. */
export function* read(
  netlist: Netlist,
  { file, ...options }: DumpOptions & { readonly file: File },
): Analysis<never, ComparedRecording | Doubt> {
  const reading = readAndCompare(dumpIn(file), netlist, options);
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
