import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** Sets `latex` as MathML. The plain text stands in until then, and where there is none or it cannot be read. */
export function Equation({ text, latex }: { text: string; latex?: string }): JSX.Element {
  const element = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => {
    let isShown = true;
    const set = async (holder: HTMLElement, source: string): Promise<void> => {
      const { default: temml } = await import('temml');
      // Each line is set apart, since browsers do not break mathematics themselves.
      const lines = source.split(' \\\\ ').map((line) => {
        const span = document.createElement('span');
        temml.render(line, span, { throwOnError: true, displayMode: true });
        return span;
      });
      if (isShown) holder.replaceChildren(...lines);
    };
    element.current?.replaceChildren(text);
    if (element.current && latex) set(element.current, latex).catch(() => {});
    return () => void (isShown = false);
  }, [text, latex]);
  return <p class="equation" ref={element} title={text} tabIndex={latex ? 0 : undefined} />;
}
