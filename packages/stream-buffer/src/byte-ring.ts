/** What the kernel fills a new buffer with. */
const FILL = 0x55;

/**
 * A first-in, first-out store of bytes, with one spare place to tell full from empty. It does not check for room: two
 * writers that both saw the same space lap the reader, as they do on a device.
 */
export class ByteRing {
  /** Where the next byte is written, and where the next is read. */
  head: number = 0;
  tail: number = 0;
  private readonly bytes: Uint8Array;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity + 1).fill(FILL);
  }

  get size(): number {
    return this.bytes.length;
  }

  get count(): number {
    return (this.head + this.size - this.tail) % this.size;
  }

  push(data: ArrayLike<number>, length: number): void {
    const { bytes, head, size } = this;
    for (let index = 0; index < length; index++) bytes[(head + index) % size] = data[index] as number;
    this.head = (head + length) % size;
  }

  /** A copy of the first `length` bytes. */
  peek(length: number): Uint8Array {
    const { bytes, tail, size } = this;
    const data = new Uint8Array(length);
    for (let index = 0; index < length; index++) data[index] = bytes[(tail + index) % size] as number;
    return data;
  }

  drop(length: number): void {
    this.tail = (this.tail + length) % this.size;
  }

  clear(): void {
    this.head = this.tail = 0;
    this.bytes.fill(FILL);
  }
}
