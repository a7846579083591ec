// The file of options and waivers that lies beside a design.
import { existsSync } from 'node:fs';
import { format, parse } from 'node:path';
import { readWaiverFile, type WaiverFile, withFileOptions } from '../../analyses/triage/ci/file.ts';
import type { CircuitFlags } from '../circuit.ts';
import { readSourceFile } from './files.ts';

interface WaiverFlags extends CircuitFlags {
  readonly waivers?: string;
  readonly draftWaivers?: boolean;
}

/** Where the file is or would be, what it holds if it is there, and the flags with its options. */
export function withWaiverFile<Flags extends WaiverFlags>(
  design: string | undefined,
  given: Flags,
): { path: string; kept?: WaiverFile; flags: Flags } {
  const path = given.waivers ?? format({ ...parse(design ?? ''), base: '', ext: '.waivers.json' });
  const mustExist = given.waivers !== undefined && !given.draftWaivers;
  if (!mustExist && !existsSync(path)) return { path, flags: given };
  const kept = readWaiverFile(readSourceFile(path));
  const { define = [], parameter = [] } = withFileOptions<{ define?: string[]; parameter?: string[] }>({}, kept);
  const { defines, parameters } = given.project;
  const project = { ...given.project, defines: [...define, ...defines], parameters: [...parameter, ...parameters] };
  return { path, kept, flags: { ...withFileOptions(given, kept), project } };
}
