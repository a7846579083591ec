// Where each engine can take up a long test again. A pass in the background leaves these along the whole of it.
import type { Bookmark, PageOptions } from '../../../analyses/unknowns/pages.ts';
import type { Netlist } from '../../../circuit/netlist.ts';
import { pool } from '../pool.ts';
import type { LongTest, PageEngine } from '../types.ts';
import { memoLast } from './memo.ts';

const MOST_BOOKMARKS = 1024;
/** For one engine. Past it every second bookmark is dropped. */
const MOST_BYTES = 120 * 2 ** 20;

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 8;
  return (value instanceof Map ? [...value] : Object.values(value)).reduce((sum, part) => sum + bytesOf(part), 0);
}

export class Bookmarks {
  private marks: Bookmark[] = [];
  private bytes = 0;
  private spacing: number;
  private pass?: AbortController;
  isThrough = false;

  constructor(
    private readonly netlist: Netlist,
    private readonly long: LongTest,
    private readonly engine: PageEngine,
    private readonly nodeLimit: number,
  ) {
    this.spacing = long.pageLength * Math.ceil(long.length / long.pageLength / MOST_BOOKMARKS);
  }

  /** The frames that lie between the nearest bookmark and `frame`. */
  distanceTo(frame: number): number {
    return frame - (this.before(frame)?.checkpoint.frame ?? 0);
  }

  /** Whether the way to `frame` passes a place that has no bookmark yet. */
  endBefore(frame: number): boolean {
    return this.distanceTo(frame) >= this.spacing;
  }

  /** What to ask of `pages.page` for these frames. */
  optionsFor(first: number, end: number): PageOptions {
    const { engine, nodeLimit, spacing, long } = this;
    return { run: long.run, test: long.test, engine, nodeLimit, spacing, first, end, from: this.before(first) };
  }

  add(mark: Bookmark): void {
    const { frame } = mark.checkpoint;
    if (frame % this.spacing > 0 || frame <= (this.marks.at(-1)?.checkpoint.frame ?? 0)) return;
    this.marks.push(mark);
    this.bytes += bytesOf(mark);
    if (this.bytes <= MOST_BYTES) return;
    this.spacing *= 2;
    this.marks = this.marks.filter(({ checkpoint }) => checkpoint.frame % this.spacing === 0);
    this.bytes = bytesOf(this.marks);
  }

  /** Goes on to the end of the test, unless it is there or on its way. `onThrough` hears when it arrives. */
  startPass(onThrough: () => void): void {
    if (this.pass || this.isThrough) return;
    this.pass = new AbortController();
    const { signal } = this.pass;
    const { length } = this.long;
    pool
      .run('pages.page', this.netlist, this.optionsFor(length, length), {
        signal,
        onReports: (reports) => {
          for (const { chunk } of reports) if (chunk && 'checkpoint' in chunk) this.add(chunk);
        },
      })
      // A page that is asked for takes the same way, and reports what goes wrong.
      .catch(() => {})
      .then(() => {
        if (signal.aborted) return;
        this.isThrough = true;
        onThrough();
      });
  }

  stopPass(): void {
    this.pass?.abort();
    this.pass = undefined;
  }

  private before(frame: number): Bookmark | undefined {
    return this.marks.findLast(({ checkpoint }) => checkpoint.frame <= frame);
  }
}

const shelfOf = memoLast((_netlist: Netlist, _long: LongTest) => new Map<string, Bookmarks>());

export function bookmarksOf(netlist: Netlist, long: LongTest, engine: PageEngine, nodeLimit: number): Bookmarks {
  const shelf = shelfOf(netlist, long);
  const key = engine === 'bdd' ? `bdd ${nodeLimit}` : engine;
  if (!shelf.has(key)) shelf.set(key, new Bookmarks(netlist, long, engine, nodeLimit));
  return shelf.get(key) as Bookmarks;
}
