const ENCODER = new TextEncoder();
/** The most that one number takes. */
const NUMBER_BYTES = 10;

/** Writes the binary format's numbers, names and vectors. */
export class Writer {
  length = 0;
  private buffer = new Uint8Array(256);

  /** A view, which lasts until the next write. */
  get written(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): void {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
  }

  bytes(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  /** LEB128, of up to 32 bits. */
  unsigned(value: number): void {
    let rest = value >>> 0;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest);
  }

  signed(value: bigint | number): void {
    let wide = value;
    for (; wide > 0x7fffffff || wide < -0x80000000; wide = BigInt(wide) >> 7n) {
      this.byte(Number(BigInt(wide) & 0x7fn) | 0x80);
    }
    let rest = Number(wide);
    for (; rest >= 0x40 || rest < -0x40; rest >>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest & 0x7f);
  }

  float(value: number): void {
    this.reserve(NUMBER_BYTES);
    new DataView(this.buffer.buffer).setFloat64(this.length, value, true);
    this.length += Float64Array.BYTES_PER_ELEMENT;
  }

  /** Bytes after their count. */
  sized(values: ArrayLike<number>): void {
    this.unsigned(values.length);
    this.bytes(values);
  }

  name(text: string): void {
    this.sized(ENCODER.encode(text));
  }

  vector<Item>(items: readonly Item[], write: (item: Item, index: number) => void): void {
    this.unsigned(items.length);
    items.forEach(write);
  }

  /** A section, or a part of the name section: an id, a size, and what `write` gives. */
  section(id: number, write: (content: Writer) => void): void {
    const content = new Writer();
    write(content);
    this.byte(id);
    this.sized(content.written);
  }

  customSection(name: string, write: (content: Writer) => void): void {
    this.section(0, (content) => {
      content.name(name);
      write(content);
    });
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
