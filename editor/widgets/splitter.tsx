import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { clamp } from '../plots/numbers.ts';

/** The draggable edge of the panel that follows it. It sets a CSS variable, which the page's grid reads. */
export function Splitter({ of, label }: { of: 'sidebar' | 'timeline'; label: string }): JSX.Element {
  const isSide = of === 'sidebar';
  const element = useRef<HTMLDivElement>(null);
  const [share, setShare] = useState(0);
  const measure = (): void => {
    const { width = 0, height = 0 } = element.current?.nextElementSibling?.getBoundingClientRect() ?? {};
    setShare(Math.round(100 * (isSide ? width / innerWidth : height / innerHeight)));
  };
  useLayoutEffect(measure, []);
  const resize = (size: number): void => {
    const limited = clamp(size, isSide ? 260 : 140, (isSide ? innerWidth : innerHeight) - 260);
    document.documentElement.style.setProperty(`--${of}`, `${Math.round(limited)}px`);
    measure();
  };
  return (
    <div
      class={`splitter of-${of}`}
      ref={element}
      role="separator"
      aria-valuenow={share}
      tabIndex={0}
      aria-label={label}
      aria-orientation={isSide ? 'vertical' : 'horizontal'}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
        if (currentTarget.hasPointerCapture(pointerId)) resize(isSide ? innerWidth - clientX : innerHeight - clientY);
      }}
      onKeyDown={({ key, currentTarget }) => {
        const panel = currentTarget.nextElementSibling?.getBoundingClientRect();
        if (!panel || !key.startsWith('Arrow')) return;
        resize((isSide ? panel.width : panel.height) + (key === 'ArrowLeft' || key === 'ArrowUp' ? 24 : -24));
      }}
    />
  );
}
