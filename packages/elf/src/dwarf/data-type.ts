/** A type of C or C++, with its typedefs and qualifiers seen through. */
export interface DataType {
  readonly kind:
    'integer' | 'float' | 'boolean' | 'enum' | 'pointer' | 'array' | 'struct' | 'union' | 'function' | 'void';
  /** As the source has it: the outermost typedef's name, or one such as `char *`. */
  readonly name: string;
  /** 0 if it is not known. */
  readonly sizeBytes: number;
  readonly volatile: boolean;
  readonly signed?: boolean;
  /** Of a pointer. */
  readonly target?: DataType;
  /** Of an array. One of several dimensions is an array of arrays. */
  readonly element?: DataType;
  readonly length?: number | undefined;
  /** Of a struct or union. A base class and an anonymous member have an empty name. */
  readonly members?: readonly Member[];
  readonly enumerators?: ReadonlyMap<string, number>;
}

export interface Member {
  readonly name: string;
  /** For a bit field, of the byte that holds its lowest bit. */
  readonly offsetBytes: number;
  readonly type: DataType;
  /** From the lowest bit of the byte at `offsetBytes`. */
  readonly bitOffset?: number;
  readonly bitSize?: number;
}
