// Workers beside the one that has the open recording.
import { catchError, concatMap, defer, from, map, takeUntil, throwError, type Observable } from 'rxjs';
import { decodeInBrowser } from '../state/recording.ts';
import { getState } from '../state/store.ts';
import { WorkerLink, type Input, type Output } from '../worker/client.ts';
import type { Methods } from '../worker/methods.ts';
import type { TrackRequest } from '../worker/open-track.ts';
import { fileOf } from './track.ts';

/** It starts with its first request, and with the user's nodes as they are then. */
export class BackgroundWorker {
  #started?: { link: WorkerLink; ready: Promise<void> };

  request<Name extends keyof Methods>(method: Name, input: Input<Name>): Observable<Output<Name>> {
    return defer(() => {
      if (!this.#started) {
        const link = new WorkerLink();
        this.#started = { link, ready: link.ask('start', getState().modules) };
      }
      const { link, ready } = this.#started;
      const crashes = link.crashes.pipe(
        map(() => {
          this.end();
          throw new Error('A background worker has stopped.');
        }),
      );
      return from(ready).pipe(
        concatMap(() => link.request(method, input)),
        takeUntil(crashes),
      );
    });
  }

  /** For a method that opens a track. What only the browser can decode is decoded here, on the page. */
  requestOnTrack<Name extends 'scoreTrack' | 'findLoss' | 'addToSearch'>(
    method: Name,
    input: Input<Name> & TrackRequest,
  ): Observable<Output<Name>> {
    const { audio } = input.track;
    return this.request(method, input).pipe(
      catchError((error: Error) => {
        if (error.name !== 'NeedsDecoderError' || !audio) return throwError(() => error);
        return from(fileOf(audio).then((file) => decodeInBrowser(file, error.message))).pipe(
          concatMap((decoded) => this.request(method, { ...input, decoded })),
        );
      }),
    );
  }

  /** Frees its memory. The next request starts it again. */
  end(): void {
    this.#started?.link.end();
    this.#started = undefined;
  }
}
