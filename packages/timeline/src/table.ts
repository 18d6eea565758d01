type Column = Float64Array | Uint32Array | Uint16Array | Uint8Array;
export type ColumnTypes = Record<string, new (length: number) => Column>;

export type Columns<Types> = {
  -readonly [Name in keyof Types]: Types[Name] extends { prototype: infer Values } ? Values : never;
};

/** Rows that are kept as one typed array for each field, and that grow as they are added. */
export class Table<Types extends ColumnTypes> {
  length: number = 0;
  /** Look a column up again after each `addRow`, which may replace it. */
  readonly columns: Columns<Types>;
  private capacity: number = 0;

  constructor(private readonly types: Types) {
    this.columns = Object.fromEntries(
      Object.entries(types).map(([name, Type]) => [name, new Type(0)]),
    ) as Columns<Types>;
  }

  /** Gives the index of the new row. */
  addRow(): number {
    if (this.length === this.capacity) this.resize(Math.max(4, this.capacity * 2));
    return this.length++;
  }

  /** The columns, cut to their length. */
  finish(): Columns<Types> & { length: number } {
    this.resize(this.length);
    return { ...this.columns, length: this.length };
  }

  private resize(capacity: number): void {
    const columns = this.columns as Record<string, Column>;
    for (const [name, Type] of Object.entries(this.types)) {
      const resized = new Type(capacity);
      resized.set((columns[name] as Column).subarray(0, this.length));
      columns[name] = resized;
    }
    this.capacity = capacity;
  }
}
