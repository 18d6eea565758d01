import { Malformed, type Reader } from '../reader';
import { FORM } from './constants';

/** Bytes for a block or an expression. A string that stands in place is given by its offset. */
export type FormValue = number | Uint8Array;

export function readForm(reader: Reader, form: number): FormValue {
  switch (form) {
    case FORM.flag_present:
      return 1;
    case FORM.data1:
    case FORM.flag:
    case FORM.ref1:
    case FORM.strx1:
    case FORM.addrx1:
      return reader.u8();
    case FORM.data2:
    case FORM.ref2:
    case FORM.strx2:
    case FORM.addrx2:
      return reader.u16();
    case FORM.strx3:
    case FORM.addrx3:
      return reader.unsigned(3);
    case FORM.addr:
    case FORM.data4:
    case FORM.strp:
    case FORM.line_strp:
    case FORM.ref_addr:
    case FORM.ref4:
    case FORM.sec_offset:
    case FORM.strx4:
    case FORM.addrx4:
      return reader.u32();
    case FORM.data8:
    case FORM.ref8:
    case FORM.ref_sig8:
      return reader.unsigned(8);
    case FORM.sdata:
      return reader.sleb();
    case FORM.udata:
    case FORM.ref_udata:
    case FORM.strx:
    case FORM.addrx:
    case FORM.loclistx:
    case FORM.rnglistx:
      return reader.uleb();
    case FORM.string: {
      const start = reader.offset;
      reader.skipString();
      return start;
    }
    case FORM.block1:
      return reader.take(reader.u8());
    case FORM.block2:
      return reader.take(reader.u16());
    case FORM.block4:
      return reader.take(reader.u32());
    case FORM.block:
    case FORM.exprloc:
      return reader.take(reader.uleb());
    case FORM.data16:
      return reader.take(16);
    default:
      throw new Malformed(`it has an attribute of the unknown form 0x${form.toString(16)}`);
  }
}

export function isStringIndex(form: number): boolean {
  return form === FORM.strx || (form >= FORM.strx1 && form <= FORM.strx4);
}

export function isAddressIndex(form: number): boolean {
  return form === FORM.addrx || (form >= FORM.addrx1 && form <= FORM.addrx4);
}

/** Whether it counts from the start of its unit. */
export function isLocalReference(form: number): boolean {
  return form >= FORM.ref1 && form <= FORM.ref_udata;
}
