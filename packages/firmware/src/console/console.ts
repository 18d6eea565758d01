/** More than anyone reads, and well inside what a string can hold. */
const MOST_CHARACTERS = 1 << 26;

/** All that the program prints, by whatever way. */
export class Console {
  /** It stops growing at 64 million characters. */
  text: string = '';
  /** @internal */
  byteCount: number = 0;
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  /** @internal */
  constructor(private readonly onText: (text: string) => void) {}

  /** @internal */
  write(bytes: Uint8Array): void {
    this.byteCount += bytes.length;
    const text = this.decoder.decode(bytes, { stream: true });
    if (text === '') return;
    if (this.text.length < MOST_CHARACTERS) this.text += text;
    this.onText(text);
  }
}
