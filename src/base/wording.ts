/** "1 gate", "1,200 gates". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

/** Whether this is the page or one of its workers, as opposed to the command line or the library. */
const IN_PAGE = !import.meta.env.SSR;

/** What to do about something, in terms of flags or of the page's controls. */
export const advice = (terminal: string, page: string): string => (IN_PAGE ? page : terminal);

/** Stands on both sides of a name from the user's files, so that a view can set it as code. */
export const SEAM = '\0';

export const unmarked = (text: string): string => text.replaceAll(SEAM, '');

/** A list as it was cut short, and the same in full. */
export type CutList = readonly [cut: string, whole: string];

const MOST_CUT_LISTS = 500;
const MOST_UNFOLDED = 2000;

/** The latest lists that were cut short. The page unfolds them on request, in whatever sentence they stand. */
const cutLists = new Map<string, string>();

export function noteCutLists(lists: readonly CutList[]): void {
  for (const [cut, whole] of lists) {
    cutLists.delete(cut);
    cutLists.set(cut, whole);
  }
  for (const cut of cutLists.keys()) if (cutLists.size > MOST_CUT_LISTS) cutLists.delete(cut);
}

/** Hands over the lists that a worker has cut. */
export function takeCutLists(): CutList[] {
  const lists = [...cutLists];
  cutLists.clear();
  return lists;
}

export const unfolded = (text: string): string =>
  [...cutLists].reduceRight((left, [cut, whole]) => left.replaceAll(cut, () => whole), text);

function joined(items: readonly string[], most: number, separator: string): string {
  if (items.length > most) return `${items.slice(0, most).join(separator)} and ${items.length - most} more`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(separator)} and ${items.at(-1)}`;
}

/** "a, b and c", or "a, b and 7 more" past `most` items. */
export function listed(items: readonly string[], most = 8, separator = ', '): string {
  const text = joined(items, most, separator);
  if (IN_PAGE && items.length > most) {
    const whole = joined(items, MOST_UNFOLDED, separator);
    noteCutLists([
      [unmarked(text), unmarked(whole)],
      [text, whole],
    ]);
  }
  return text;
}
