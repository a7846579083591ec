/** A set of small whole numbers that gives up its least first. With node ids, that is an order of evaluation. */
export class BitQueue {
  private readonly words: Int32Array;
  /** No bit is set outside the words from `first` to `last`. */
  private first: number;
  private last = -1;

  /** It holds numbers below `size`. */
  constructor(size: number) {
    this.words = new Int32Array((size >> 5) + 1);
    this.first = this.words.length;
  }

  add(item: number): void {
    const word = item >> 5;
    this.words[word] |= 1 << item;
    if (word < this.first) this.first = word;
    if (word > this.last) this.last = word;
  }

  /** Removes and returns the least item, or -1 if there is none. */
  take(): number {
    const { words, last } = this;
    for (let word = this.first; word <= last; word++) {
      const bits = words[word];
      if (bits === 0) continue;
      this.first = word;
      words[word] = bits & (bits - 1);
      return 32 * word + 31 - Math.clz32(bits & -bits);
    }
    this.first = words.length;
    this.last = -1;
    return -1;
  }

  clear(): void {
    while (this.take() >= 0);
  }
}
