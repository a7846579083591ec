const LARGEST_BLOCK = 1 << 16;

/**
 * Hands out zeroed rows that share a few buffers. A buffer of its own for each of many thousand short rows costs more
 * to allocate, collect and send to a worker than all the work on the row.
 */
export class Rows {
  private block = new ArrayBuffer(0);
  private used = 0;

  take(width: number): Int32Array {
    if (this.used + 4 * width > this.block.byteLength) {
      this.block = new ArrayBuffer(Math.max(4 * width, Math.min(2 * this.block.byteLength, LARGEST_BLOCK)));
      this.used = 0;
    }
    const row = new Int32Array(this.block, this.used, width);
    this.used += 4 * width;
    return row;
  }
}
