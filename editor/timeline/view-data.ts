import { asyncScheduler, catchError, EMPTY, of, switchMap, throttleTime, type Observable } from 'rxjs';
import { useStore, watch } from '../state/store.ts';
import { useStream } from '../widgets/hooks.ts';
import type { HeatRequest } from '../worker/heat-map.ts';

const THROTTLE_MILLISECONDS = 80;

/** Something that the worker computes for the visible span, at a width in columns. It follows the view as it moves. */
export function useViewData<Data>(
  columns: number | false,
  fetch: (request: HeatRequest) => Observable<Data>,
  inputs: readonly unknown[],
): Data | undefined {
  const { recording, modules } = useStore(({ recording, modules }) => ({ recording, modules }));
  return useStream<Data | undefined>(() => {
    if (!recording || !columns) return of(undefined);
    return watch(({ view }) => ({ view })).pipe(
      throttleTime(THROTTLE_MILLISECONDS, asyncScheduler, { leading: true, trailing: true }),
      // A node that fails says so on the canvas, and the lane stays as it was.
      switchMap(({ view }) => fetch({ ...view, columns: Math.ceil(columns) }).pipe(catchError(() => EMPTY))),
    );
  }, [recording, modules, columns, ...inputs]);
}
