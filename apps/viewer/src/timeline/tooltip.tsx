import { oneLine } from '@rtos/text';
import type { ReactElement } from 'react';
import { createPortal } from 'react-dom';
import { Facts } from '../ui/facts';
import { Name } from '../ui/name';
import type { Point } from './input/drag';
import type { Description } from './layout/probe';

const GAP_PX = 14;

/** It opens towards the middle of the window, so it never leaves it. */
export function Tooltip({
  point: { x, y },
  description,
}: {
  point: Point;
  description: Description;
}): ReactElement {
  const place = {
    ...(x < innerWidth * 0.65 ? { left: x + GAP_PX } : { right: innerWidth - x + GAP_PX }),
    ...(y < innerHeight * 0.7 ? { top: y + GAP_PX } : { bottom: innerHeight - y + GAP_PX }),
  };
  return createPortal(
    <div className="tooltip" role="tooltip" style={place}>
      <Name text={description.title} />
      <p>{oneLine(description.summary)}</p>
      <Facts facts={description.facts.map(([label, value]) => [label, oneLine(value)])} />
    </div>,
    document.body,
  );
}
