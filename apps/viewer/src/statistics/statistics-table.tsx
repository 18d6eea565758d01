import type { Distribution } from '@rtos/analysis';
import type { ReactElement, ReactNode } from 'react';
import { Card } from '../ui/card';
import { StretchLink } from '../ui/links';
import { Name } from '../ui/name';
import { useFirst } from '../ui/use-first';
import { useSorted } from '../ui/use-sorted';
import { Histogram } from './histogram';
import type { Column } from './tables';

/** A distribution that is shown large. */
export interface Focus {
  readonly name: string;
  readonly column: { readonly title: string; readonly means?: string };
  readonly distribution: Distribution;
}

interface Props<Row> {
  readonly title: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  readonly focus: Focus | undefined;
  readonly onFocus: (focus: Focus) => void;
}

export function StatisticsTable<Row extends { name: string }>({
  title,
  rows,
  columns: all,
  focus,
  onFocus,
}: Props<Row>): ReactNode {
  const columns = all.filter((column) =>
    rows.some((row) => ('key' in column ? column.key(row) : column.distribution(row)) !== undefined),
  );
  const [sorted, heading] = useSorted(rows, [
    { title: 'Name', isText: true, key: ({ name }) => name },
    ...columns.map((column) =>
      'key' in column ? column : { ...column, key: (row: Row) => column.distribution(row)?.max },
    ),
  ]);
  const [shown, more] = useFirst(sorted, 50);
  if (rows.length === 0) return undefined;

  function cell(row: Row, column: Column<Row>): ReactElement | ReactNode {
    if ('figure' in column) return column.figure(row);
    const distribution = column.distribution(row);
    if (!distribution) return undefined;
    return (
      <span className="worst" onClick={() => onFocus({ name: row.name, column, distribution })}>
        <StretchLink at={distribution.maxAt} cycles={distribution.max} />
        <button
          aria-label={`Histogram of ${column.title.toLowerCase()}`}
          aria-pressed={distribution === focus?.distribution}
        >
          <Histogram distribution={distribution} binCount={9} />
        </button>
      </span>
    );
  }

  return (
    <Card title={title} aside={columns.some((column) => 'distribution' in column) && 'times are worst cases'}>
      <div className="table-scroller">
        <table className="table">
          {heading}
          <tbody>
            {shown.map((row, index) => (
              <tr key={index}>
                <td>
                  <Name text={row.name} />
                </td>
                {columns.map((column) => (
                  <td key={column.title}>{cell(row, column) ?? <span className="none">–</span>}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {more}
    </Card>
  );
}
