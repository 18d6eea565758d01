import { type PointerEvent, type ReactElement, useRef } from 'react';

interface Props {
  readonly axis: 'x' | 'y';
  readonly label: string;
  /** In pixels. */
  readonly size: number;
  /** A double click asks for the usual size again, with `undefined`. */
  readonly onResize: (size: number | undefined) => void;
}

/** An edge that can be dragged. */
export function Grip({ axis, label, size, onResize }: Props): ReactElement {
  const origin = useRef(0);
  const placeOf = ({ clientX, clientY }: PointerEvent): number => (axis === 'x' ? clientX : clientY);
  return (
    <i
      className={`grip along-${axis}`}
      role="separator"
      aria-label={label}
      onPointerDown={(event) => {
        origin.current = placeOf(event) - size;
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && onResize(placeOf(event) - origin.current)
      }
      onDoubleClick={() => onResize(undefined)}
    />
  );
}
