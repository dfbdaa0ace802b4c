import type { JSX } from 'preact';
import { clamp } from '../plots/numbers.ts';

/** The draggable edge of the panel that follows it. It sets a CSS variable, which the page's grid reads. */
export function Splitter({ of, label }: { of: 'sidebar' | 'timeline'; label: string }): JSX.Element {
  const isSide = of === 'sidebar';
  const resize = (size: number): void => {
    const limited = clamp(size, isSide ? 260 : 140, (isSide ? innerWidth : innerHeight) - 260);
    document.documentElement.style.setProperty(`--${of}`, `${Math.round(limited)}px`);
  };
  return (
    <div
      class={`splitter of-${of}`}
      role="separator"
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
