import type { SourceFile } from './source.ts';

/** The one place where bytes become text. */
export function decodeFile(name: string, bytes: Uint8Array): SourceFile {
  return { name, text: new TextDecoder().decode(bytes) };
}
