export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Drag {
  readonly move: (to: Point) => void;
  /** Called if the pointer was let go without having moved. */
  readonly click?: () => void;
}

const CLICK_SLOP_PX = 3;

export function pointIn(element: Element, { clientX, clientY }: MouseEvent): Point {
  const { left, top } = element.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/** Asks `begin` what each press of the main button means, and follows it even off the element. */
export function onDrag(
  element: HTMLElement,
  signal: AbortSignal,
  begin: (at: Point, event: PointerEvent) => Drag,
): void {
  let held: { start: Point; drag: Drag; hasMoved: boolean } | undefined;

  const press = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    const start = pointIn(element, event);
    held = { start, drag: begin(start, event), hasMoved: false };
    element.setPointerCapture(event.pointerId);
  };
  const move = (event: PointerEvent): void => {
    if (!held) return;
    const to = pointIn(element, event);
    held.hasMoved ||= Math.hypot(to.x - held.start.x, to.y - held.start.y) > CLICK_SLOP_PX;
    if (held.hasMoved) held.drag.move(to);
  };
  const release = (): void => {
    if (held && !held.hasMoved) held.drag.click?.();
    held = undefined;
  };

  element.addEventListener('pointerdown', press, { signal });
  element.addEventListener('pointermove', move, { signal });
  element.addEventListener('pointerup', release, { signal });
  element.addEventListener('pointercancel', () => (held = undefined), { signal });
}
