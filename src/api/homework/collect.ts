import { strFromU8, unzipSync } from 'fflate';
import { InputError, problemOf } from '../../base/errors.ts';
import { type HandIn, handInsIn } from '../../document/hand-in.ts';
import { beginsWith, decodeFile } from '../../formats/decode.ts';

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

/** A platform's zip holds students' zips, and those hold documents, which are zips too. */
const DEEPEST_ZIP = 4;
const MOST_OF_ONE_NAME = 2000;

/** The entries of a zip, even those that share a name. One that does not fit into the `room` has no content. */
function entriesOf(bytes: Uint8Array, room: { left: number }): { path: string; content?: Uint8Array }[] {
  const entries: { path: string; content?: Uint8Array }[] = [];
  // The reader gives one entry for each name, so each pass takes the next of that name.
  for (let pass = 1, isLast = false; !isLast; pass++) {
    const seen = new Map<string, number>();
    const pathOf = (path: string): string => (pass > 1 ? `${path} (${pass})` : path);
    isLast = true;
    const files = unzipSync(bytes, {
      filter({ name, originalSize }) {
        const count = (seen.get(name) ?? 0) + 1;
        seen.set(name, count);
        if (count < pass || isClutter(name)) return false;
        if (count > pass && pass < MOST_OF_ONE_NAME) isLast = false;
        else if (count > pass || originalSize > Math.min(LARGEST_FILE, room.left)) entries.push({ path: pathOf(name) });
        else {
          room.left -= originalSize;
          return true;
        }
        return false;
      },
    });
    for (const [path, content] of Object.entries(files)) entries.push({ path: pathOf(path), content });
  }
  return entries;
}

/** The parts that hold the text of a document or a spreadsheet. Their presence tells such a file from a plain zip. */
const OFFICE_TEXT = /^(word\/(document|comments)|xl\/(sharedStrings|worksheets\/\w+)|ppt\/slides\/\w+|content)\.xml$/;

const UNREAD: readonly [start: string, what: string][] = [
  ['%PDF', 'a PDF'],
  ['\xd0\xcf\x11\xe0', 'an old Word or Excel file'],
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
];

/** The file as text or, for a zip, each file in it. */
export function unpacked(name: string, bytes: Uint8Array, depth = 0, room = { left: LARGEST_ARCHIVE }): Collected[] {
  if (beginsWith(bytes, '{\\rtf')) return [{ name, text: strFromU8(bytes, true) }];
  const [, what] = UNREAD.find(([start]) => beginsWith(bytes, start)) ?? [];
  if (what) return [{ name, reason: `It is ${what}, which xlens does not read. Open it, and paste its code.` }];
  try {
    if (bytes[0] !== 0x50 || bytes[1] !== 0x4b || bytes[2] > 5) return [decodeFile(name, bytes)];
    if (depth >= DEEPEST_ZIP) return [{ name, reason: 'It lies in too many zips. Unpack it first.' }];
    const entries = entriesOf(bytes, room);
    const parts = entries.flatMap(({ path, content }) => (content && OFFICE_TEXT.test(path) ? [content] : []));
    if (parts.length > 0) return [{ name, text: parts.map((part) => strFromU8(part)).join('\n') }];
    if (entries.length === 0) return [{ name, reason: 'The zip is empty.' }];
    return entries.flatMap(({ path, content }) =>
      content ? unpacked(`${name}/${path}`, content, depth + 1, room) : tooLarge(`${name}/${path}`),
    );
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
