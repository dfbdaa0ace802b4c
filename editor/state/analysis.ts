// Keeps the results up with the patch, the recording and the truth. A new run cancels the one before it.
import { catchError, concat, defer, EMPTY, switchMap, tap, type Observable } from 'rxjs';
import { messageOf } from '../../graph-runtime/errors.ts';
import { request, WorkerError } from '../worker/client.ts';
import { resultsKey } from '../worker/keys.ts';
import type { AnalysisUpdate, Judgement } from '../worker/protocol.ts';
import { tellError } from './messages.ts';
import { getState, update, watch, type Outcome } from './store.ts';

function receive(news: AnalysisUpdate): void {
  const { running = { share: 0, early: [] }, current } = getState();
  if (news.kind === 'progress') update({ running: { ...running, share: news.share } });
  else if (news.kind === 'early') update({ running: { ...running, early: [...running.early, news] } });
  else update({ running: undefined, current: { ...current, result: news.result } });
}

function receiveJudgement(judgement: Judgement | undefined): void {
  const { current } = getState();
  if (judgement !== current.judgement) update({ current: { ...current, judgement } });
}

function analyseCurrent(): Observable<unknown> {
  // After an edit the roll has to show the edited patch.
  update({
    running: { share: 0, early: [] },
    rival: undefined,
    marked: undefined,
    ...(getState().failures.length > 0 && { failures: [] }),
  });
  return concat(
    request('analyse', { side: 'current', visible: getState().view }).pipe(tap(receive)),
    request('judge', 'current').pipe(tap(receiveJudgement)),
  ).pipe(
    catchError((error: unknown) => {
      const failures = (error instanceof WorkerError && error.problems) || [{ message: messageOf(error) }];
      update({ running: undefined, current: {}, failures });
      return EMPTY;
    }),
  );
}

/** Keeps the outcome of a kept result up with the recording. A change to the user's nodes leaves it as it is. */
function follow(side: 'kept' | 'rival'): void {
  const show = (outcome: Outcome): void => update({ [`${side}Outcome`]: outcome });
  watch((state) => ({ patch: state[side]?.patch, recording: state.recording, truth: state.truth }))
    .pipe(
      switchMap(({ patch, recording }) => {
        show({});
        if (!patch || !recording) return EMPTY;
        return concat(
          request('setPatch', { side, patch }),
          request('analyse', { side }).pipe(tap((news) => news.kind === 'result' && show({ result: news.result }))),
          request('judge', side).pipe(tap((judgement) => show({ ...getState()[`${side}Outcome`], judgement }))),
        ).pipe(catchError((error: unknown) => (tellError(error), EMPTY)));
      }),
    )
    .subscribe();
}

/** Call it before anything else watches the store, so that the worker has each patch before it is asked about it. */
export function startAnalysis(): void {
  watch(({ truth }) => ({ truth })).subscribe(({ truth }) => request('setTruth', truth?.annotation).subscribe());
  watch(({ place }) => ({ patch: place.patch })).subscribe(({ patch }) =>
    request('setPatch', { side: 'current', patch }).subscribe(),
  );
  watch(({ place, recording, truth, live }) => ({
    key: resultsKey(place.plan),
    nodeSet: place.nodeSet,
    recording: !live && recording,
    truth,
  }))
    .pipe(switchMap(({ recording }) => (recording ? defer(analyseCurrent) : EMPTY)))
    .subscribe();
  follow('kept');
  follow('rival');
  watch(({ layer }) => ({ layer })).subscribe(({ layer }) =>
    update({ marked: undefined, ...(layer !== 'differences' && { rival: undefined }) }),
  );
}
