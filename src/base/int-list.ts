/** A growable list of 32-bit integers. Hot loops read `data` directly, and again after any `push`. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.data = new Int32Array(Math.max(capacity, 1));
  }

  push(value: number): void {
    if (this.length === this.data.length) this.data = grown(this.data, this.length * 2);
    this.data[this.length++] = value;
  }

  pop(): number {
    return this.data[--this.length];
  }

  toArray(): Int32Array {
    return this.data.slice(0, this.length);
  }
}

/** A longer copy of `array`, padded with zeros. */
export function grown(array: Int32Array, length: number): Int32Array {
  const longer = new Int32Array(length);
  longer.set(array);
  return longer;
}
