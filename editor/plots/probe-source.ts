// Where probes get their readings. The recording is one source, and live input can be another.
import {
  catchError,
  exhaustMap,
  of,
  startWith,
  Subject,
  switchMap,
  finalize,
  combineLatest,
  type Observable,
} from 'rxjs';
import { own } from '../../graph-runtime/document/patch.ts';
import { messageOf } from '../../graph-runtime/errors.ts';
import { nodeOf } from '../../library/wires.ts';
import { placeAt, type Place } from '../edits/place.ts';
import { getState, watch } from '../state/store.ts';
import { request } from '../worker/client.ts';
import type { Reading } from '../worker/protocol.ts';

/** Readings of some outputs, all of one moment, for as long as it is subscribed to. Text says why there are none. */
export type ProbeSource = (addresses: readonly string[]) => Observable<readonly Reading[] | string>;

/** Follows the playhead. A reading is never cancelled for a later one, so a slow wire still shows during playback. */
export const recordingSource: ProbeSource = (addresses) =>
  watch(({ recording, truth, modules }) => ({ recording, truth, modules })).pipe(
    switchMap(() => {
      const finished = new Subject<void>();
      let asked: number | undefined;
      return combineLatest([watch(({ playhead }) => ({ playhead })), finished.pipe(startWith(undefined))]).pipe(
        exhaustMap(() => {
          const time = getState().playhead;
          if (time === asked) return [];
          asked = time;
          return request('probe', { addresses, time }).pipe(
            catchError((error: unknown) => of(messageOf(error))),
            finalize(() => queueMicrotask(() => finished.next())),
          );
        }),
      );
    }),
  );

const PARTNERS: Readonly<Record<string, string>> = {
  spectrum: 'peaks',
  peaks: 'spectrum',
  lag: 'lag-peaks',
  'lag-peaks': 'lag',
};
const FURTHEST_UPSTREAM = 4;

/** The wire to draw with another: the peaks that a node picks from it, or the function that its peaks came from. */
export function companionOf({ patch, nodeSet, plan }: Place, address: string): string | undefined {
  const path = address.split('/');
  const local = path.pop() ?? '';
  const { graph, prefix, declarations } = placeAt(patch, nodeSet, plan, path);
  const type = plan.taps.get(address)?.format.type ?? '';
  const isPartner = (other: string): boolean =>
    Object.hasOwn(PARTNERS, type) && plan.taps.get(prefix + other)?.format.type === PARTNERS[type];
  let found: string | undefined;
  if (local.endsWith('.envelope')) {
    const fed = graph.wires.filter(({ to }) => nodeOf(to) === nodeOf(local));
    found = fed.find(({ from }) => plan.taps.get(prefix + from)?.format.type === type)?.from;
  } else if (type === 'patterns') {
    // A node that only reshapes patterns is shown with what it was given.
    const fed = graph.wires.filter(({ to }) => nodeOf(to) === nodeOf(local));
    const columnsAt = (other: string): string => String(plan.taps.get(prefix + other)?.format.columns);
    if (fed.length === 1 && columnsAt(fed[0].from) === columnsAt(local)) found = fed[0].from;
  } else if (type.endsWith('peaks')) {
    let feeds = [local];
    for (let step = 0; step < FURTHEST_UPSTREAM && !found; step++) {
      const ids = feeds.map(nodeOf);
      feeds = graph.wires.filter(({ to }) => ids.includes(nodeOf(to))).map(({ from }) => from);
      found = feeds.find(isPartner);
    }
  } else {
    const readers = graph.wires.filter(({ from }) => from === local).map(({ to }) => nodeOf(to));
    found = readers
      .flatMap((id) => Object.keys(declarations.get(id)?.outputs ?? {}).map((port) => `${id}.${port}`))
      .find(isPartner);
  }
  return found && prefix + found;
}

/** For a wire in a loop: the one that feeds the loop's `while`, by which all its probes count the iterations. */
export function pacerOf({ patch, nodeSet, plan }: Place, address: string): string | undefined {
  const depth = plan.taps.get(address)?.loopDepth;
  for (let path = address.split('/').slice(0, -1); depth && path.length > 0; path = path.slice(0, -1)) {
    const { graph, prefix } = placeAt(patch, nodeSet, plan, path);
    const from = graph.wires.find(({ to }) => own(graph.nodes, nodeOf(to))?.type === 'while')?.from;
    if (from !== undefined) return plan.taps.get(prefix + from)?.loopDepth === depth ? prefix + from : undefined;
  }
  return undefined;
}
