import type { ReactElement } from 'react';

/** It goes beside the figure that it pictures. */
export function Bar({ share }: { share: number }): ReactElement {
  return (
    <span className="bar" aria-hidden>
      <i style={{ width: `${share * 100}%` }} />
    </span>
  );
}
