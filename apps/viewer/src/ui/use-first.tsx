import { formatCount } from '@rtos/text';
import { type ReactNode, useState } from 'react';

/** The first of a list that may be too long to render, and a button for more if there are more. */
export function useFirst<Item>(items: readonly Item[], count: number): [readonly Item[], ReactNode] {
  const [limit, setLimit] = useState(count);
  const more = items.length > limit && (
    <button className="link more" onClick={() => setLimit(limit * 4)}>
      {formatCount(items.length - limit)} more
    </button>
  );
  return [items.slice(0, limit), more];
}
