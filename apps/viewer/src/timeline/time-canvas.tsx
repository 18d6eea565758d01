import { type ReactElement, useEffect, useEffectEvent, useRef } from 'react';
import { currentRun, type Session, session, useSession } from '../session/store';
import { useTheme } from '../shell/theme';
import { FONT, Painter, readPalette } from './draw/painter';
import type { Range } from './layout/range';
import { Scale } from './layout/scale';

interface Props {
  readonly label: string;
  readonly rangeOf: (session: Session) => Range;
  readonly draw: (painter: Painter, session: Session, height: number) => void;
  /** Keep it the same from one render to the next, or a drag is dropped. */
  readonly listen: (canvas: HTMLElement, signal: AbortSignal) => void;
}

/** A canvas with time along it. It follows the session by itself, so a pan or a zoom renders nothing in React. */
export function TimeCanvas({ label, rangeOf, draw, listen }: Props): ReactElement {
  const ref = useRef<HTMLCanvasElement>(null);
  const invalidate = useRef(() => {});
  const theme = useTheme();

  const paint = useEffectEvent((canvas: HTMLCanvasElement, palette: Painter['palette']) => {
    const { clientWidth: width, clientHeight: height } = canvas;
    const context = canvas.getContext('2d', { alpha: false });
    if (!context || width === 0 || height === 0) return;
    const [pixelsWide, pixelsHigh] = [
      Math.round(width * devicePixelRatio),
      Math.round(height * devicePixelRatio),
    ];
    if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh)
      Object.assign(canvas, { width: pixelsWide, height: pixelsHigh });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const { start, end } = currentRun().trace;
    draw(
      new Painter(context, palette, new Scale(rangeOf(session()), width), { from: start, to: end }),
      session(),
      height,
    );
  });

  useEffect(() => {
    const canvas = ref.current as HTMLCanvasElement;
    const palette = readPalette();
    let frame = 0;
    const paintNow = (): void => {
      cancelAnimationFrame(frame);
      frame = 0;
      paint(canvas, palette);
    };
    invalidate.current = () => void (frame ||= requestAnimationFrame(paintNow));
    const resizes = new ResizeObserver(paintNow);
    resizes.observe(canvas);
    const unsubscribe = useSession.subscribe(invalidate.current);
    void document.fonts.load(FONT).then(() => invalidate.current());
    return () => {
      cancelAnimationFrame(frame);
      resizes.disconnect();
      unsubscribe();
      invalidate.current = () => {};
    };
  }, [theme]);

  useEffect(() => invalidate.current());

  useEffect(() => {
    const listening = new AbortController();
    listen(ref.current as HTMLCanvasElement, listening.signal);
    return () => listening.abort();
  }, [listen]);

  return <canvas ref={ref} className="time-canvas" role="img" aria-label={label} />;
}
