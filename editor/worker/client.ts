import { filter, fromEvent, lastValueFrom, map, Observable, share, takeWhile } from 'rxjs';
import type { Problem } from '../../graph-runtime/errors.ts';
import type { Methods } from './methods.ts';
import type { Failure, FromWorker, ToWorker } from './protocol.ts';

type Input<Name extends keyof Methods> = Parameters<Methods[Name]>[0];
type Output<Name extends keyof Methods> = Awaited<ReturnType<Methods[Name]>>;

export class WorkerError extends Error {
  readonly problems?: readonly Problem[];

  constructor({ name, message, problems }: Failure) {
    super(message);
    this.name = name;
    this.problems = problems;
  }
}

const worker = new Worker('worker.js', { type: 'module' });
const answers = fromEvent<MessageEvent<FromWorker>>(worker, 'message').pipe(
  map(({ data }) => data),
  share(),
);
let lastId = 0;

/** The worker could not start, or has crashed. */
export const workerCrashes: Observable<Event> = fromEvent(worker, 'error');

/** A job in the worker: its updates, then its answer. Unsubscribing cancels it. */
export function request<Name extends keyof Methods>(method: Name, input: Input<Name>): Observable<Output<Name>> {
  return new Observable((subscriber) => {
    const id = ++lastId;
    subscriber.add(
      answers
        .pipe(
          filter((answer) => answer.id === id),
          map((answer) => {
            if ('failure' in answer) throw new WorkerError(answer.failure);
            return answer;
          }),
          takeWhile(({ done }) => !done, true),
          map(({ value }) => value as Output<Name>),
        )
        .subscribe(subscriber),
    );
    worker.postMessage({ id, method, input } satisfies ToWorker);
    return () => worker.postMessage({ id, cancel: true } satisfies ToWorker);
  });
}

export function ask<Name extends keyof Methods>(method: Name, input: Input<Name>): Promise<Output<Name>> {
  return lastValueFrom(request(method, input));
}
