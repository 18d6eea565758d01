type Column = Float64Array | Uint32Array | Uint16Array | Uint8Array;
export type ColumnTypes = Record<string, new (length: number) => Column>;

export type Columns<Types> = {
  -readonly [Name in keyof Types]: Types[Name] extends { prototype: infer Values } ? Values : never;
};

/** Arrays this small cost far less to make, which counts when a run has thousands of short-lived tasks. */
const FIRST_CAPACITY = 8;

/** Rows that are kept as one typed array for each field, and that grow as they are added. */
export class Table<Types extends ColumnTypes> {
  length: number = 0;
  /** Look a column up again after each `addRow`, which may replace it. */
  readonly columns: Columns<Types>;
  private capacity: number = FIRST_CAPACITY;

  constructor(private readonly types: Types) {
    this.columns = Object.fromEntries(
      Object.entries(types).map(([name, Type]) => [name, new Type(FIRST_CAPACITY)]),
    ) as Columns<Types>;
  }

  /** Gives the index of the new row. */
  addRow(): number {
    if (this.length === this.capacity) this.grow();
    return this.length++;
  }

  /** The columns, cut to their length. */
  finish(): Columns<Types> & { length: number } {
    const table: Record<string, Column | number> = { length: this.length };
    for (const [name, column] of Object.entries(this.columns as Record<string, Column>))
      table[name] = column.slice(0, this.length);
    return table as Columns<Types> & { length: number };
  }

  private grow(): void {
    const columns = this.columns as Record<string, Column>;
    this.capacity *= 2;
    for (const [name, Type] of Object.entries(this.types)) {
      const larger = new Type(this.capacity);
      larger.set(columns[name] as Column);
      columns[name] = larger;
    }
  }
}
