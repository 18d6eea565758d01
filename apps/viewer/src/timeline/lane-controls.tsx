import type { ReactElement } from 'react';
import { arrange, type Arrangement, ORDERS, useArrangement } from './layout/arrangement';

export function LaneFilter(): ReactElement {
  const filter = useArrangement((arrangement) => arrangement.filter);
  return (
    <input
      type="search"
      className="lane-filter"
      aria-label="Filter lanes"
      placeholder="Filter lanes"
      title="Words that a name must have. -word leaves out, and a|b is either"
      value={filter}
      onChange={({ target }) => arrange({ filter: target.value })}
    />
  );
}

export function LaneOrder(): ReactElement {
  const order = useArrangement((arrangement) => arrangement.order);
  return (
    <select
      className="lane-order"
      aria-label="Sort lanes"
      value={order}
      onChange={({ target }) => arrange({ order: target.value as Arrangement['order'] })}
    >
      {Object.entries(ORDERS).map(([value, title]) => (
        <option key={value} value={value}>
          {title}
        </option>
      ))}
    </select>
  );
}
