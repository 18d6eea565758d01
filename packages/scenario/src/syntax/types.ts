/** A type of C on 32-bit Arm. A handle is an unsigned integer. */
export interface CType {
  /** `ticks` is `TickType_t`. A `pointer` can be passed on and compared, and no more. */
  readonly kind: 'integer' | 'boolean' | 'ticks' | 'pointer' | 'void';
  readonly bits: number;
  readonly signed: boolean;
}

export const integer = (bits: number, signed: boolean): CType => ({ kind: 'integer', bits, signed });

export const INT = integer(32, true);
export const UNSIGNED = integer(32, false);
export const BOOLEAN: CType = { kind: 'boolean', bits: 8, signed: false };
export const POINTER: CType = { kind: 'pointer', bits: 32, signed: false };
export const VOID: CType = { kind: 'void', bits: 8, signed: false };

export const tickType = (bits: number): CType => ({ kind: 'ticks', bits, signed: false });

export const isWide = ({ bits }: CType): boolean => bits > 32;

/** C's integer promotion. */
export function promoted({ bits, signed }: CType): CType {
  return bits < 32 ? INT : integer(bits, signed);
}

/** C's usual arithmetic conversions. */
export function commonType(one: CType, other: CType): CType {
  const [left, right] = [promoted(one), promoted(other)];
  if (left.bits === right.bits) return integer(left.bits, left.signed && right.signed);
  return left.bits > right.bits ? left : right;
}

const HANDLES =
  'Task Queue QueueSet QueueSetMember Semaphore EventGroup Timer StreamBuffer MessageBuffer CoRoutine';
/** Structures that a scenario only ever passes to the kernel by name. */
const OPAQUE = 'Task Queue Semaphore EventGroup Timer StreamBuffer MessageBuffer';

/** The type names of the standard headers and of FreeRTOS. */
export function standardTypes(tickBits: number): Map<string, CType> {
  const all = (type: CType, names: string): [string, CType][] => names.split(' ').map((name) => [name, type]);
  return new Map([
    ...[8, 16, 32, 64].flatMap((bits) => [
      ...all(integer(bits, true), `int${bits}_t`),
      ...all(integer(bits, false), `uint${bits}_t`),
    ]),
    ...all(BOOLEAN, 'bool'),
    ...all(INT, 'BaseType_t portBASE_TYPE intptr_t ptrdiff_t IRQn_Type eTaskState eNotifyAction'),
    ...all(UNSIGNED, 'UBaseType_t StackType_t configSTACK_DEPTH_TYPE size_t uintptr_t'),
    ...all(UNSIGNED, 'TaskFunction_t TimerCallbackFunction_t PendedFunction_t'),
    ...all(tickType(tickBits), 'TickType_t portTickType'),
    ...all(integer(tickBits, false), 'EventBits_t'),
    ...all(UNSIGNED, HANDLES.replaceAll(/\w+/g, '$&Handle_t')),
    ...all(POINTER, `TimeOut_t ${OPAQUE.replaceAll(/\w+/g, 'Static$&_t')}`),
  ]);
}
