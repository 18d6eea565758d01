// The framing of GDB's remote serial protocol: `$data#checksum`. Data is kept as text with one character to a byte.

/** What GDB is told that it may send. */
export const MOST_PACKET_BYTES = 0x4000;

const INTERRUPT = '\x03';

export type Received =
  | { readonly kind: 'packet'; readonly data: string }
  /** One whose checksum is wrong, or that is too long. */
  | { readonly kind: 'damaged' }
  | { readonly kind: 'resend' }
  | { readonly kind: 'interrupt' };

export class PacketReader {
  /** From after the `$`. Undefined between packets. */
  private partial: string | undefined = undefined;

  *read(bytes: Uint8Array): Iterable<Received> {
    for (const byte of bytes) {
      const character = String.fromCharCode(byte);
      if (character === '$') this.partial = '';
      else if (this.partial !== undefined) yield* this.extend(this.partial + character);
      else if (character === INTERRUPT) yield { kind: 'interrupt' };
      else if (character === '-') yield { kind: 'resend' };
    }
  }

  private *extend(partial: string): Iterable<Received> {
    const isWhole = partial.at(-3) === '#';
    this.partial = isWhole || partial.length > MOST_PACKET_BYTES + 3 ? undefined : partial;
    if (this.partial !== undefined) return;
    const data = partial.slice(0, -3);
    yield isWhole && checksumOf(data) === partial.slice(-2).toLowerCase()
      ? { kind: 'packet', data }
      : { kind: 'damaged' };
  }
}

export function framed(data: string): string {
  const escaped = data.replace(
    /[$#}*]/g,
    (character) => `}${String.fromCharCode(character.charCodeAt(0) ^ 0x20)}`,
  );
  return `$${escaped}#${checksumOf(escaped)}`;
}

function checksumOf(data: string): string {
  return hexOf([bytesOf(data).reduce((sum, byte) => (sum + byte) & 0xff, 0)]);
}

export function bytesOf(data: string): Uint8Array {
  return Uint8Array.from(data, (character) => character.charCodeAt(0));
}

export function hexOf(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function hexOfText(text: string): string {
  return hexOf(new TextEncoder().encode(text));
}

export function fromHex(hex: string): Uint8Array {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}
