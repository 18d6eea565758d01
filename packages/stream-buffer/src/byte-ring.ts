/** A first-in, first-out store of bytes. */
export class ByteRing {
  count: number = 0;
  private start: number = 0;
  private readonly bytes: Uint8Array;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  push(data: ArrayLike<number>, length: number): void {
    for (let index = 0; index < length; index++)
      this.bytes[this.slot(this.count + index)] = data[index] as number;
    this.count += length;
  }

  /** A copy of the first `length` bytes. */
  peek(length: number): Uint8Array {
    const data = new Uint8Array(length);
    for (let index = 0; index < length; index++) data[index] = this.bytes[this.slot(index)] as number;
    return data;
  }

  drop(length: number): void {
    if (length > 0) this.start = this.slot(length);
    this.count -= length;
  }

  private slot(offset: number): number {
    return (this.start + offset) % this.bytes.length;
  }
}
