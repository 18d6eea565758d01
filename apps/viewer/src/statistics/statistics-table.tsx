import type { Distribution } from '@rtos/analysis';
import type { ReactElement, ReactNode } from 'react';
import { Card } from '../ui/card';
import { StretchLink } from '../ui/links';
import { Name } from '../ui/name';
import { useFirst } from '../ui/use-first';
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

export function StatisticsTable<Row extends { id: number; name: string }>({
  title,
  rows,
  columns,
  focus,
  onFocus,
}: Props<Row>): ReactNode {
  const [shown, more] = useFirst(rows, 40);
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
          <thead>
            <tr>
              <th>Name</th>
              {columns.map((column) => (
                <th key={column.title} title={column.means}>
                  {column.title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr key={row.id}>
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
