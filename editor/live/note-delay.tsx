import type { JSX } from 'preact';
import { catchError, of, switchMap, timer } from 'rxjs';
import { shortDuration } from '../plots/numbers.ts';
import { useStore } from '../state/store.ts';
import { useStream } from '../widgets/hooks.ts';
import { Icon } from '../widgets/icon.tsx';
import { request } from '../worker/client.ts';
import { resultsKey } from '../worker/keys.ts';

/** Measuring takes time from the live analysis, so a slider has to rest first. */
const SETTLING_MILLISECONDS = 500;

export function NoteDelay(): JSX.Element | null {
  const { key, modules } = useStore(({ place, modules }) => ({ key: resultsKey(place.plan), modules }));
  const seconds = useStream(
    () =>
      timer(SETTLING_MILLISECONDS).pipe(
        switchMap(() => request('noteDelay', undefined)),
        catchError(() => of(undefined)),
      ),
    [key, modules],
  );
  if (seconds === undefined) return null;
  return (
    <span
      class="button quiet brief"
      title="From a note’s start until the patch has decided on it, measured on five synthetic notes. Your audio interface adds its own delay."
    >
      <Icon name="clock" />
      <span class="text">A note takes {shortDuration(seconds)}</span>
    </span>
  );
}
