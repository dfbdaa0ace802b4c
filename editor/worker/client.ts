import { filter, fromEvent, lastValueFrom, map, Observable, share, takeWhile } from 'rxjs';
import type { Problem } from '../../graph-runtime/errors.ts';
import type { Methods } from './methods.ts';
import type { Failure, FromWorker, ToWorker } from './protocol.ts';

export type Input<Name extends keyof Methods> = Parameters<Methods[Name]>[0];
export type Output<Name extends keyof Methods> = Awaited<ReturnType<Methods[Name]>>;

export class WorkerError extends Error {
  readonly problems?: readonly Problem[];

  constructor({ name, message, problems }: Failure) {
    super(message);
    this.name = name;
    this.problems = problems;
  }
}

export class WorkerLink {
  readonly #worker = new Worker('worker.js', { type: 'module' });
  readonly #answers = fromEvent<MessageEvent<FromWorker>>(this.#worker, 'message').pipe(
    map(({ data }) => data),
    share(),
  );
  #lastId = 0;
  /** The worker could not start, or has crashed. */
  readonly crashes: Observable<Event> = fromEvent(this.#worker, 'error');

  /** A job in the worker: its updates, then its answer. Unsubscribing cancels it. */
  request<Name extends keyof Methods>(method: Name, input: Input<Name>): Observable<Output<Name>> {
    return new Observable((subscriber) => {
      const id = ++this.#lastId;
      subscriber.add(
        this.#answers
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
      this.#worker.postMessage({ id, method, input } satisfies ToWorker);
      return () => this.#worker.postMessage({ id, cancel: true } satisfies ToWorker);
    });
  }

  ask<Name extends keyof Methods>(method: Name, input: Input<Name>): Promise<Output<Name>> {
    return lastValueFrom(this.request(method, input));
  }

  end(): void {
    this.#worker.terminate();
  }
}

/** The worker that has the open recording. */
const link = new WorkerLink();

export const workerCrashes = link.crashes;
export const request = link.request.bind(link);
export const ask = link.ask.bind(link);
