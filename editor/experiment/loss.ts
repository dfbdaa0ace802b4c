// Looks for the node at which a result is lost, when a run gave next to nothing.
import { catchError, EMPTY, finalize, switchMap, timer } from 'rxjs';
import { getState, update, watch } from '../state/store.ts';
import { BackgroundWorker } from './background.ts';
import { openedTrack } from './data-set.ts';
import { offerCalibration } from './search.ts';

/** A slider that passes through a bad value starts no search. */
const SETTLING_MILLISECONDS = 400;

export function startWatchingForLoss(): void {
  const worker = new BackgroundWorker();
  watch(({ current, running, live, place }) => ({
    result: running || live ? undefined : current.result,
    // A renamed node changes no result, but the words about it.
    nodes: current.result?.isSuspect && place.patch.nodes,
  }))
    .pipe(
      switchMap(({ result }) => {
        if (getState().loss) update({ loss: undefined });
        const track = result?.isSuspect && openedTrack(getState());
        if (!track) return EMPTY;
        return timer(SETTLING_MILLISECONDS).pipe(
          switchMap(() => worker.requestOnTrack('findLoss', { track, patch: getState().place.patch })),
          // A patch that cannot run says so itself.
          catchError(() => EMPTY),
          finalize(() => worker.end()),
        );
      }),
    )
    .subscribe((loss) => {
      // The node now makes that offer itself, on the canvas.
      if (loss?.remedy === 'calibrate' && loss.node.startsWith(getState().place.prefix)) offerCalibration('');
      update({ loss });
    });
}
