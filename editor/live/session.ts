// Joins the microphone, the worker, MIDI and the editor's store for as long as live mode lasts.
import {
  BehaviorSubject,
  catchError,
  debounceTime,
  defer,
  EMPTY,
  filter,
  finalize,
  fromEvent,
  map,
  Observable,
  of,
  skip,
  startWith,
  type Subscription,
  switchMap,
  take,
} from 'rxjs';
import { InputError, messageOf, type Problem } from '../../graph-runtime/errors.ts';
import type { ProbeSource } from '../plots/probe-source.ts';
import { attempt, tell } from '../state/messages.ts';
import { getState, update, watch } from '../state/store.ts';
import { EMPTY_HISTORY, withAllEnded, withEvent, withInput } from './history.ts';
import { getLive, updateLive } from './live-state.ts';
import { openMicrophone, type Microphone } from './microphone.ts';
import { releaseMidiNotes, sendMidi } from './midi-out.ts';
import type { FromLiveWorker, ToLiveWorker } from './protocol.ts';
import { addToTake, finishTake } from './take.ts';
import { setLive } from './toggle.ts';

interface Link {
  readonly post: (message: ToLiveWorker, transfer?: Transferable[]) => void;
  readonly news: Observable<FromLiveWorker>;
}

/** A changed node starts afresh, and may strike held notes again. So a slider that is moving has to pause first. */
const SETTLING_MILLISECONDS = 60;

const links = new BehaviorSubject<Link | undefined>(undefined);
/** The device that is wanted. `undefined` is the system's own choice. */
const wanted = new BehaviorSubject<string | undefined>(undefined);
let lastProbe = 0;

/** The page checks the patch too, so only what it cannot know counts as a failure. */
function showFailures(problems: readonly Problem[]): void {
  const known = getState().place.plan.problems;
  update({ failures: problems.filter(({ node }) => !known.some((other) => other.node === node)) });
}

function receive(news: FromLiveWorker): void {
  const { history } = getLive();
  if (news.kind === 'event') {
    sendMidi(news.event);
    updateLive({ history: withEvent(history, news.event) });
  } else if (news.kind === 'input') {
    updateLive({ history: withInput(history, news.time, news.samples) });
    addToTake(news.samples);
  } else if (news.kind === 'dropped') {
    updateLive({ history: { ...history, dropped: [...history.dropped, news.span] } });
  } else if (news.kind === 'warning') {
    tell('warning', news.text);
  } else if (news.kind === 'problems') {
    showFailures(news.problems);
  }
}

/** Runs the open patch on a microphone while it is subscribed to. */
function listenTo(microphone: Microphone): Observable<never> {
  return new Observable((subscriber) => {
    const { deviceId, sampleRate } = microphone;
    const worker = new Worker('live-worker.js', { type: 'module' });
    const post: Link['post'] = (message, transfer = []) => worker.postMessage(message, transfer);
    const news = fromEvent<MessageEvent<FromLiveWorker>>(worker, 'message').pipe(map(({ data }) => data));
    worker.onerror = ({ message }) =>
      subscriber.error(new InputError(`The live analysis has stopped. ${message ?? ''}`));
    const { port1, port2 } = new MessageChannel();
    post({ kind: 'start', sampleRate, modules: getState().modules, sound: port2 }, [port2]);
    const graphs = watch(({ place: { patch } }) => ({
      nodes: patch.nodes,
      wires: patch.wires,
      parts: patch.subpatches,
    }));
    // Sound starts once the first patch is loaded, so that loading does not count as overload.
    const loaded = news.pipe(
      filter(({ kind }) => kind === 'problems'),
      take(1),
    );
    subscriber.add(news.subscribe(receive));
    const edits = graphs.pipe(skip(1), debounceTime(SETTLING_MILLISECONDS), startWith(undefined));
    subscriber.add(edits.subscribe(() => post({ kind: 'patch', patch: getState().place.patch })));
    subscriber.add(
      loaded.subscribe(() => {
        microphone.sendTo(port1);
        updateLive({ input: { deviceId, sampleRate } });
        links.next({ post, news });
      }),
    );
    return () => worker.terminate();
  });
}

function silence(): void {
  releaseMidiNotes();
  links.next(undefined);
  updateLive({ input: undefined, history: withAllEnded(getLive().history) });
}

function showFault(error: unknown): Observable<never> {
  updateLive({ fault: messageOf(error) });
  // The panel, which shows the fault, is about to give way to the take.
  if (getLive().takeLength) tell('warning', messageOf(error));
  attempt(finishTake);
  return EMPTY;
}

export function chooseDevice(deviceId: string | undefined): void {
  wanted.next(deviceId);
}

/** Falls back on the system's own choice if the device that was wanted is no longer among these. */
export function retry(deviceIds: readonly string[]): void {
  chooseDevice(deviceIds.find((id) => id === wanted.value));
}

export function startListening(): Subscription {
  const open = (deviceId: string | undefined): Observable<never> =>
    defer(() => {
      updateLive({ fault: undefined, history: EMPTY_HISTORY });
      return openMicrophone(deviceId);
    }).pipe(switchMap(listenTo), finalize(silence), catchError(showFault));
  const session = wanted.pipe(switchMap(open)).subscribe();
  session.add(
    watch(({ modules }) => ({ modules }))
      .pipe(skip(1))
      .subscribe(() => chooseDevice(wanted.value)),
  );
  session.add(fromEvent(window, 'pagehide').subscribe(releaseMidiNotes));
  // Whoever opens a recording wants to see it.
  const openings = watch(({ loading }) => ({ name: loading?.name })).pipe(
    skip(1),
    filter(({ name }) => name !== undefined),
  );
  session.add(openings.subscribe(() => setLive(false)));
  session.add(() => attempt(finishTake));
  return session;
}

export const liveSource: ProbeSource = (addresses) =>
  links.pipe(
    switchMap((link) => {
      if (!link) return of('No sound comes in.');
      const id = ++lastProbe;
      link.post({ kind: 'probe', id, addresses });
      return link.news.pipe(
        filter((news) => news.kind === 'readings'),
        filter((news) => news.id === id),
        map(({ readings }) => readings),
        finalize(() => link.post({ kind: 'unprobe', id })),
      );
    }),
  );
