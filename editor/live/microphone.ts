// Opens an input device, and says in plain words why that fails.
import { EMPTY, filter, fromEvent, map, merge, Observable, startWith, switchMap } from 'rxjs';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { CAPTURE_PROCESSOR } from './protocol.ts';

export interface Microphone {
  readonly deviceId: string;
  readonly sampleRate: number;
  /** Starts to send `Captured` sound to this port. */
  sendTo(port: MessagePort): void;
}

const REFUSALS: Readonly<Record<string, string>> = {
  NotAllowedError:
    'The microphone is not allowed for this page. Allow it with the icon in the address bar, ' +
    'and for the browser in your system’s privacy settings.',
  NotFoundError: 'There is no audio input. Plug in a microphone or an interface.',
  OverconstrainedError: 'The chosen input is no longer there. Plug it in again, or choose another.',
  NotReadableError: 'The input cannot be opened. Another program may be using it.',
};
const UNPLUGGED = 'The input was unplugged or turned off. Plug it in again, or choose another.';
const INTERRUPTED = 'The system has interrupted the browser’s sound.';
const INSECURE = 'A browser gives the microphone only to pages from https:// or from localhost.';

/** All of these are made for speech, and would take held notes for noise. */
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false } as const;

function explained(error: unknown): Error {
  const refusal = error instanceof Error && Object.hasOwn(REFUSALS, error.name) ? REFUSALS[error.name] : undefined;
  return new InputError(refusal ?? `The input cannot be opened: ${messageOf(error)}`);
}

/** The device stays open while this is subscribed to. It fails if the device cannot be opened, or goes away. */
export function openMicrophone(deviceId: string | undefined): Observable<Microphone> {
  return new Observable((subscriber) => {
    if (!isSecureContext) return subscriber.error(new InputError(INSECURE));
    const open = async (): Promise<void> => {
      const audio = { ...UNPROCESSED, latency: 0, ...(deviceId && { deviceId: { exact: deviceId } }) };
      const stream = await navigator.mediaDevices.getUserMedia({ audio });
      const [track] = stream.getAudioTracks();
      subscriber.add(() => track.stop());
      if (subscriber.closed) return;
      const settings = track.getSettings();
      // At the device's own rate, where the browser tells it, nothing is resampled on the way.
      const context = new AudioContext({ sampleRate: settings.sampleRate, latencyHint: 'interactive' });
      subscriber.add(() => void context.close());
      const losses = merge(
        fromEvent(track, 'ended').pipe(map(() => UNPLUGGED)),
        fromEvent(context, 'statechange').pipe(
          filter(() => context.state !== 'running'),
          map(() => INTERRUPTED),
        ),
      );
      subscriber.add(losses.subscribe((loss) => subscriber.error(new InputError(loss))));
      await context.audioWorklet.addModule('capture-worklet.js');
      const mono = { channelCount: 1, channelCountMode: 'explicit' } as const;
      const capture = new AudioWorkletNode(context, CAPTURE_PROCESSOR, mono);
      // The worklet's output is silent. Some browsers run only nodes that lead to the loudspeakers.
      context.createMediaStreamSource(stream).connect(capture).connect(context.destination);
      await context.resume();
      subscriber.next({
        deviceId: settings.deviceId ?? '',
        sampleRate: context.sampleRate,
        sendTo: (port) => capture.port.postMessage(port, [port]),
      });
    };
    open().catch((error: unknown) => subscriber.error(explained(error)));
  });
}

/** Devices have names only once the user has allowed one. */
export function inputDevices(): Observable<MediaDeviceInfo[]> {
  if (!isSecureContext) return EMPTY;
  return fromEvent(navigator.mediaDevices, 'devicechange').pipe(
    startWith(undefined),
    switchMap(() => navigator.mediaDevices.enumerateDevices().catch(() => [])),
    map((devices) => devices.filter(({ kind, deviceId }) => kind === 'audioinput' && deviceId !== '')),
  );
}
