import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Size } from '../canvas/geometry.ts';
import { useStore } from '../state/store.ts';
import { useSize } from './hooks.ts';

interface DrawingProps {
  readonly class?: string;
  /** Empty for a mere ornament. */
  readonly label: string;
  /** Draws in CSS pixels. */
  readonly draw: (context: CanvasRenderingContext2D, size: Size) => void;
  /** It is drawn again when one of these changes. */
  readonly inputs: readonly unknown[];
}

/** A canvas that CSS sizes, and that is sharp at any pixel ratio. */
export function Drawing({ draw, inputs, label, ...props }: DrawingProps): JSX.Element {
  const element = useRef<HTMLCanvasElement>(null);
  const size = useSize(element);
  const { theme } = useStore(({ theme }) => ({ theme }));
  useLayoutEffect(() => {
    const context = element.current?.getContext('2d');
    if (!context || size.width === 0 || size.height === 0) return;
    const { canvas } = context;
    const [width, height] = [Math.round(size.width * size.ratio), Math.round(size.height * size.ratio)];
    if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
    else context.reset();
    context.scale(size.ratio, size.ratio);
    draw(context, size);
  }, [size, theme, ...inputs]);
  return (
    <canvas
      ref={element}
      class={props.class}
      {...(label ? { role: 'img', 'aria-label': label } : { 'aria-hidden': true })}
    />
  );
}
