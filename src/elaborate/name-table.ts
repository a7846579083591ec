const EMPTY = -1;

/**
 * Finds handles by name. It looks at a range of a text in place, so that a reader of millions of names makes a string
 * only for each new one. Open addressing; a slot is a hash and then a handle.
 */
export class NameTable {
  private slots = new Int32Array(2 * 64).fill(EMPTY);
  private count = 0;
  private hash = 0;
  private slot = 0;

  /** `names` is by handle, and its owner keeps it up to date. */
  constructor(private readonly names: readonly string[]) {}

  /** The handle called `text[start .. end]`, or -1. */
  find(text: string, start: number, end: number): number {
    let hash = 0x811c9dc5 | 0;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
    hash ^= hash >>> 15;
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const handle = slots[slot + 1];
      if (handle === EMPTY) {
        this.hash = hash;
        this.slot = slot;
        return EMPTY;
      }
      if (slots[slot] !== hash) continue;
      const name = this.names[handle];
      let i = 0;
      while (i < name.length && name.charCodeAt(i) === text.charCodeAt(start + i)) i++;
      if (i === name.length && i === end - start) return handle;
    }
  }

  /** Files `handle` under the name that `find` has just missed. */
  addMissed(handle: number): void {
    this.slots[this.slot] = this.hash;
    this.slots[this.slot + 1] = handle;
    if (++this.count * 4 <= this.slots.length) return;
    const old = this.slots;
    const slots = new Int32Array(old.length * 2).fill(EMPTY);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === EMPTY) continue;
      let to = (old[from] << 1) & mask;
      while (slots[to + 1] !== EMPTY) to = (to + 2) & mask;
      slots[to] = old[from];
      slots[to + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
