// Loads the user's node modules, and again whenever one is saved.
import { catchError, concatMap, distinctUntilChanged, EMPTY, exhaustMap, from, skip, startWith, timer } from 'rxjs';
import { useNodeSet } from '../state/document.ts';
import { tell, tellOn } from '../state/messages.ts';
import { getState } from '../state/store.ts';
import { ask } from '../worker/client.ts';
import { importNodeModules, type NodeModule } from './node-modules.ts';

const POLL_MILLISECONDS = 700;

const revisionOf = (modules: readonly NodeModule[]): string => modules.map(({ url }) => url).join();

/** `isFirst` does not wait for the worker, which then has nothing to do yet. */
async function load(wanted: readonly NodeModule[], isFirst: boolean): Promise<{ workerReady: Promise<void> }> {
  const before = getState().modules;
  const { nodeSet, modules, faults } = await importNodeModules(wanted, before);
  tellOn('nodes', 'error', faults.join('\n'));
  if (!isFirst && revisionOf(modules) === revisionOf(before)) return { workerReady: Promise.resolve() };
  const workerReady = ask('start', modules);
  if (!isFirst) await workerReady;
  useNodeSet(nodeSet, modules);
  const changed = modules.filter(({ url }) => !before.some((old) => old.url === url));
  if (!isFirst) tell('info', `Reloaded ${changed.map(({ name }) => name).join(', ')}.`);
  return { workerReady };
}

export function startNodeModules(first: readonly NodeModule[]): Promise<{ workerReady: Promise<void> }> {
  const loaded = load(first, true);
  const revisions = (): Promise<NodeModule[]> =>
    fetch('nodes.json').then((response) => response.json() as Promise<NodeModule[]>);
  if (first.length === 0) return loaded;
  from(loaded)
    .pipe(
      concatMap(() => timer(POLL_MILLISECONDS, POLL_MILLISECONDS)),
      // A server that has stopped may be started again.
      exhaustMap(() => from(revisions()).pipe(catchError(() => EMPTY))),
      startWith(first),
      distinctUntilChanged((a, b) => revisionOf(a) === revisionOf(b)),
      skip(1),
      concatMap((modules) => load(modules, false)),
    )
    .subscribe();
  return loaded;
}
