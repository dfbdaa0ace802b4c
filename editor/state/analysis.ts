// Keeps the results up with the patch, the recording and the truth. A new run cancels the one before it.
import { catchError, concat, defer, EMPTY, switchMap, tap, type Observable } from 'rxjs';
import { messageOf } from '../../graph-runtime/errors.ts';
import { request, WorkerError } from '../worker/client.ts';
import { resultsKey } from '../worker/keys.ts';
import type { AnalysisUpdate, Judgement } from '../worker/protocol.ts';
import { openPatch } from './document.ts';
import { tellError } from './messages.ts';
import { getState, update, watch } from './store.ts';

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
  update({ running: { share: 0, early: [] }, ...(getState().failures.length > 0 && { failures: [] }) });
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

function analyseKept(): Observable<unknown> {
  return concat(
    request('analyse', { side: 'kept' }).pipe(
      tap((news) => news.kind === 'result' && update({ keptOutcome: { result: news.result } })),
    ),
    request('judge', 'kept').pipe(
      tap((judgement) => update({ keptOutcome: { ...getState().keptOutcome, judgement } })),
    ),
  ).pipe(
    catchError((error: unknown) => {
      tellError(error);
      return EMPTY;
    }),
  );
}

/** Call it before anything else watches the store, so that the worker has each patch before it is asked about it. */
export function startAnalysis(): void {
  watch(({ truth }) => ({ truth })).subscribe(({ truth }) => request('setTruth', truth?.annotation).subscribe());
  watch(({ place }) => ({ patch: place.patch })).subscribe(({ patch }) =>
    request('setPatch', { side: 'current', patch }).subscribe(),
  );
  watch(({ place, recording, truth, live }) => ({ key: resultsKey(place.plan), recording: !live && recording, truth }))
    .pipe(switchMap(({ recording }) => (recording ? defer(analyseCurrent) : EMPTY)))
    .subscribe();
  watch(({ kept, recording, truth }) => ({ kept, recording, truth }))
    .pipe(
      switchMap(({ kept, recording }) => {
        update({ keptOutcome: {} });
        if (!kept || !recording) return EMPTY;
        return concat(request('setPatch', { side: 'kept', patch: kept.patch }), analyseKept());
      }),
    )
    .subscribe();
}

/** A is a patch and not only its notes, so the comparison carries over to another recording. */
export function keepAsA(): void {
  const { place, origin } = getState();
  update({ kept: { patch: place.patch, origin } });
}

export function forgetA(): void {
  const { listen } = getState();
  update({ kept: undefined, listen: listen === 'kept' ? 'result' : listen });
}

export function swapWithA(): void {
  const { kept } = getState();
  if (!kept) return;
  keepAsA();
  openPatch(kept.patch, { ...kept.origin, id: undefined }, true);
}
