import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Observable } from 'rxjs';
import type { Size } from '../canvas/geometry.ts';

/** The latest value of a stream, which is made anew when `inputs` change. The last value stays until then. */
export function useStream<Value>(create: () => Observable<Value>, inputs: readonly unknown[]): Value | undefined {
  const [value, setValue] = useState<Value>();
  useLayoutEffect(() => {
    const subscription = create().subscribe((next) => setValue(() => next));
    return () => subscription.unsubscribe();
  }, inputs);
  return value;
}

/** An element's size in CSS pixels, and the density of its screen. */
export function useSize(element: RefObject<Element | null>): Size & { readonly ratio: number } {
  const [size, setSize] = useState({ width: 0, height: 0, ratio: 1 });
  useLayoutEffect(() => {
    const measure = (): void => {
      const { width = 0, height = 0 } = element.current?.getBoundingClientRect() ?? {};
      const ratio = devicePixelRatio;
      setSize((old) =>
        old.width === width && old.height === height && old.ratio === ratio ? old : { width, height, ratio },
      );
    };
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    addEventListener('resize', measure);
    measure();
    return () => {
      observer.disconnect();
      removeEventListener('resize', measure);
    };
  }, []);
  return size;
}
