import { InputError, type Region } from '@rtos/core';
import { TEXT_LENGTH } from './limits';

/** Gives the name to store for a source file. */
export type FileNamer = (file: string) => string;

const RECENT_TEXTS = 32;

/** Writes the payload of one chunk. */
export class Encoder {
  /** The last list of regions, which the next is stored as a change to. */
  regions: readonly Region[] = [];
  regionCount: number = 0;
  length: number = 0;

  private bytes: Uint8Array = new Uint8Array(1 << 12);
  private readonly texts = new Map<string, number>();
  /** The last text of each length, and its number. Most repeat, and this finds them sooner than the map does. */
  private readonly recentTexts: (string | undefined)[] = Array.from({ length: RECENT_TEXTS });
  private readonly recentNumbers = new Uint32Array(RECENT_TEXTS);
  private readonly fileNames = new Map<string, string>();
  private lastFile: string | undefined = undefined;
  private lastFileName: string = '';

  constructor(private readonly nameFile: FileNamer = (file) => file) {}

  byte(value: number): void {
    if (this.length === this.bytes.length) this.grow();
    this.bytes[this.length++] = value;
  }

  /** Seven bits to a byte, the lowest first. */
  whole(value: number): void {
    if ((value & 0x7f) === value) return this.byte(value);
    if (!Number.isSafeInteger(value) || value < 0) {
      throw new InputError(`A trace cannot hold ${value} where a whole number, 0 or more, belongs.`);
    }
    let rest = value;
    for (; rest > 0x7fffffff; rest = Math.floor(rest / 0x80)) this.byte((rest % 0x80) | 0x80);
    for (; rest > 0x7f; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest);
  }

  float(value: number): void {
    const view = new DataView(new ArrayBuffer(8));
    // There are many NaNs, and the same run must give the same bytes.
    if (Number.isNaN(value)) view.setUint16(6, 0x7ff8, true);
    else view.setFloat64(0, value, true);
    for (let index = 0; index < 8; index++) this.byte(view.getUint8(index));
  }

  text(value: string): void {
    // A design in plain JavaScript can name an object by a number.
    if (typeof value !== 'string') return this.text(String(value));
    const slot = value.length % RECENT_TEXTS;
    if (this.recentTexts[slot] !== value) {
      const known = this.texts.get(value);
      if (known === undefined) return this.newText(value);
      this.recentTexts[slot] = value;
      this.recentNumbers[slot] = known;
    }
    this.whole(this.recentNumbers[slot] as number);
  }

  /** A source file's name, which is nearly always the same as the last. */
  file(file: string): void {
    if (file !== this.lastFile) {
      this.lastFileName = this.fileNames.get(file) ?? this.nameFile(file);
      this.fileNames.set(file, this.lastFileName);
      this.lastFile = file;
    }
    this.text(this.lastFileName);
  }

  /** Gives what was written, which is good until the next write, and starts afresh. */
  take(): Uint8Array {
    const payload = this.bytes.subarray(0, this.length);
    this.length = this.regionCount = 0;
    this.regions = [];
    this.texts.clear();
    this.recentTexts.fill(undefined);
    return payload;
  }

  /** Code units and not UTF-8, because a name that the kernel cut short may end in half a character. */
  private newText(value: string): void {
    if (value.length > TEXT_LENGTH) {
      throw new InputError(
        `A trace holds texts of up to ${TEXT_LENGTH} characters, and "${value.slice(0, 20)}…" has ${value.length}.`,
      );
    }
    this.texts.set(value, this.texts.size + 1);
    this.whole(0);
    this.whole(value.length);
    for (let index = 0; index < value.length; index++) this.whole(value.charCodeAt(index));
  }

  private grow(): void {
    const larger = new Uint8Array(this.bytes.length * 2);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
