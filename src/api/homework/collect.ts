import { unzipSync } from 'fflate';
import { InputError, problemOf } from '../../base/errors.ts';
import { type HandIn, handInsIn } from '../../document/hand-in.ts';
import { decodeFile } from '../../formats/decode.ts';

/** A file that the lecturer has collected, or the reason why it cannot be read. */
export type Collected = { readonly name: string } & ({ readonly text: string } | { readonly reason: string });

/** One hand-in of a collected file, or what is wrong with it. */
export type Submission = { readonly file: string } & ({ readonly handIn: HandIn } | { readonly reason: string });

/** A hand-in is a few hundred bytes, and a platform's export of a whole class's codes a few megabytes at most. */
export const LARGEST_FILE = 16 << 20;
export const LARGEST_ARCHIVE = 512 << 20;

/** What operating systems leave in folders. */
export const isClutter = (path: string): boolean =>
  /(^|[\\/])(__MACOSX[\\/]|\.DS_Store$|\._|Thumbs\.db$|desktop\.ini$)|\/$/.test(path);

export const tooLarge = (name: string): Collected => ({ name, reason: 'It is too large to be a hand-in.' });

export const sizeLimitOf = (name: string): number => (/\.zip$/i.test(name) ? LARGEST_ARCHIVE : LARGEST_FILE);

/** The file as text or, for a zip, each file in it. A platform's zip may hold students' own zips, but no deeper ones. */
export function unpacked(name: string, bytes: Uint8Array, depth = 0, room = { left: LARGEST_ARCHIVE }): Collected[] {
  try {
    if (bytes[0] !== 0x50 || bytes[1] !== 0x4b || bytes[2] > 5 || depth > 1) return [decodeFile(name, bytes)];
    const skipped: Collected[] = [];
    const files = unzipSync(bytes, {
      filter(file) {
        if (isClutter(file.name)) return false;
        const fits = file.originalSize <= Math.min(LARGEST_FILE, room.left);
        if (fits) room.left -= file.originalSize;
        else skipped.push(tooLarge(`${name}/${file.name}`));
        return fits;
      },
    });
    return [
      ...Object.entries(files).flatMap(([path, content]) => unpacked(`${name}/${path}`, content, depth + 1, room)),
      ...skipped,
    ];
  } catch (error) {
    return [{ name, reason: error instanceof InputError ? 'It holds no hand-in.' : 'The zip is damaged.' }];
  }
}

export function submissionsOf(files: readonly Collected[]): Submission[] {
  return files.flatMap(({ name, ...content }): Submission[] => {
    if ('reason' in content) return [{ file: name, reason: content.reason }];
    return handInsIn(content.text).map((found, at, all) => {
      const file = all.length > 1 ? `${name}, code ${at + 1}` : name;
      return found instanceof InputError ? { file, reason: problemOf(found).reason } : { file, handIn: found };
    });
  });
}
