import type { Address } from '@rtos/core';

/** `BlockLink_t` as it lies in memory: a link, then a size whose top bit says that the block is allocated. */
export interface HeaderFormat {
  write(view: DataView, offset: number, link: Address, size: number, used: boolean): void;
  matches(view: DataView, offset: number, link: Address, size: number, used: boolean): boolean;
}

const TOP_BIT_16 = 1 << 15;
const TOP_BIT_32 = 1 << 31;
const highWordOf = (address: Address): number => Math.floor(address / 2 ** 32);

const HEADER_16: HeaderFormat = {
  write(view, offset, link, size, used) {
    view.setUint16(offset, link, true);
    view.setUint16(offset + 2, used ? size | TOP_BIT_16 : size, true);
  },
  matches: (view, offset, link, size, used) =>
    view.getUint16(offset, true) === (link & 0xffff) &&
    view.getUint16(offset + 2, true) === (used ? size | TOP_BIT_16 : size),
};

const HEADER_32: HeaderFormat = {
  write(view, offset, link, size, used) {
    view.setInt32(offset, link, true);
    view.setInt32(offset + 4, used ? size | TOP_BIT_32 : size, true);
  },
  matches: (view, offset, link, size, used) =>
    view.getInt32(offset, true) === (link | 0) &&
    view.getInt32(offset + 4, true) === (used ? size | TOP_BIT_32 : size),
};

const HEADER_64: HeaderFormat = {
  write(view, offset, link, size, used) {
    HEADER_32.write(view, offset, link, highWordOf(link), false);
    HEADER_32.write(view, offset + 8, size, 0, used);
  },
  matches: (view, offset, link, size, used) =>
    HEADER_32.matches(view, offset, link, highWordOf(link), false) &&
    HEADER_32.matches(view, offset + 8, size, 0, used),
};

export function headerFormatFor(pointerSize: number): HeaderFormat {
  if (pointerSize === 2) return HEADER_16;
  return pointerSize === 4 ? HEADER_32 : HEADER_64;
}
