import { type ReactElement, useMemo, useState } from 'react';

export interface SortedColumn<Row> {
  readonly title: string;
  readonly means?: string;
  /** Set to the left. */
  readonly isText?: boolean;
  /** What it sorts by. A row with none comes last. */
  readonly key: (row: Row) => number | string | undefined;
}

interface Order {
  readonly title: string;
  readonly direction: -1 | 1;
}

/** The rows in the order that was chosen, and the heading that chooses. Figures sort from the greatest at first. */
export function useSorted<Row>(
  rows: readonly Row[],
  columns: readonly SortedColumn<Row>[],
): [readonly Row[], ReactElement] {
  const [order, setOrder] = useState<Order>();
  const key = columns.find(({ title }) => title === order?.title)?.key;
  const sorted = useMemo(
    () => (order && key ? rows.toSorted((a, b) => compare(key(a), key(b), order)) : rows),
    [rows, order, key],
  );
  const heading = (
    <thead>
      <tr>
        {columns.map(({ title, means, isText }) => {
          const direction = order?.title === title ? order.direction : undefined;
          const next = direction ? (-direction as -1 | 1) : isText ? 1 : -1;
          return (
            <th
              key={title}
              title={means}
              className={isText ? 'text' : undefined}
              aria-sort={direction && (direction > 0 ? 'ascending' : 'descending')}
            >
              <button onClick={() => setOrder({ title, direction: next })}>{title}</button>
            </th>
          );
        })}
      </tr>
    </thead>
  );
  return [sorted, heading];
}

function compare(
  a: number | string | undefined,
  b: number | string | undefined,
  { direction }: Order,
): number {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  return (
    direction * (typeof a === 'string' ? a.localeCompare(String(b), 'en', { numeric: true }) : a - Number(b))
  );
}
