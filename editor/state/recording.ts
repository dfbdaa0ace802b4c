// Opening audio and its truth. A file that cannot be read leaves everything as it was.
import { EmptyError, lastValueFrom, Subject, takeUntil, tap } from 'rxjs';
import type { AnnotationOptions } from '../../formats/annotations/index.ts';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { synthesise } from '../../library/demo.ts';
import { ask, request } from '../worker/client.ts';
import type { AudioRequest } from '../worker/open-audio.ts';
import type { RecordingInfo, TruthWarning } from '../worker/protocol.ts';
import { rebind } from './document.ts';
import { attempt, moveOn, tell } from './messages.ts';
import { getState, update, type Recording, type State, type Truth } from './store.ts';

/** Seconds of a long recording that the timeline shows at first. */
const FIRST_VIEW = 30;
/** The browser's decoder resamples to a rate that is chosen beforehand. Most video has this one. */
const BROWSER_RATE = 48000;

const openings = new Subject<void>();

export async function decodeInBrowser(file: File, refusal: string): Promise<AudioRequest['decoded']> {
  try {
    const buffer = await new OfflineAudioContext(1, 1, BROWSER_RATE).decodeAudioData(await file.arrayBuffer());
    const channels = Array.from({ length: buffer.numberOfChannels }, (_, at) => buffer.getChannelData(at));
    return { channels, sampleRate: buffer.sampleRate };
  } catch {
    const [what, needsDecoder] = refusal.split(', which needs ffmpeg');
    const advice = ', which this browser cannot decode. Convert it to WAV or FLAC, for instance with ffmpeg.';
    throw new InputError(needsDecoder === undefined ? refusal : what + advice);
  }
}

async function decode(audio: AudioRequest & { file?: File }): Promise<RecordingInfo> {
  const read = (input: AudioRequest): Promise<unknown> =>
    lastValueFrom(
      request('openAudio', input).pipe(
        tap((share) => typeof share === 'number' && update({ loading: { name: audio.name, share } })),
        takeUntil(openings),
      ),
    );
  openings.next();
  moveOn();
  update({ loading: { name: audio.name, share: 0 } });
  const info = await read(audio).catch(async (error: Error) => {
    if (error.name !== 'NeedsDecoderError' || !audio.file) throw error;
    return read({ ...audio, decoded: await decodeInBrowser(audio.file, error.message) });
  });
  if (typeof info === 'number') throw new EmptyError();
  return info as RecordingInfo;
}

type Source = Pick<Recording, 'name' | 'file' | 'home' | 'channel' | 'track'>;

/** Gives false if another recording was opened meanwhile. */
async function open(audio: Source, then: () => Partial<State>): Promise<boolean> {
  let info: RecordingInfo;
  try {
    info = await decode(audio);
  } catch (error) {
    if (error instanceof EmptyError) return false;
    update({ loading: undefined });
    throw error;
  }
  rebind({ recording: { ...info, ...audio }, loading: undefined, current: {}, playing: false, ...then() });
  for (const warning of info.warnings) {
    const [text, flag] = warning.split(' Pick one, as in --channel');
    const picks = [1, 2].map((channel) => ({ label: `Use channel ${channel}`, run: () => chooseChannel(channel) }));
    tell('warning', text, flag === undefined ? undefined : picks);
  }
  return true;
}

async function openAfresh(audio: Source, truth: () => Truth | undefined): Promise<boolean> {
  if (
    !(await open(audio, () => ({
      truth: truth(),
      region: undefined,
      pitchView: undefined,
      view: { from: 0, to: FIRST_VIEW },
    })))
  ) {
    return false;
  }
  const length = getState().recording?.duration ?? 0;
  // The playhead starts within the music, so that the first probe has something to show.
  update({ view: { from: 0, to: Math.min(FIRST_VIEW, length) || 1 }, playhead: audio.file ? 0 : length / 5 });
  return true;
}

export function openDemo(): Promise<boolean> {
  return openAfresh({ name: 'Demo', home: 'demo' }, () => ({
    name: 'Demo',
    annotation: { notes: synthesise().notes },
    options: {},
  }));
}

export function openAudioFile(file: File, source: Partial<Source> = {}): Promise<boolean> {
  return openAfresh({ name: file.name, file, home: 'disk', ...source }, () => {
    // A truth that was opened over the demo was meant for the recording that follows.
    const { truth, recording } = getState();
    return truth?.files && !recording?.file ? truth : undefined;
  });
}

export function openAudioWithTruth(source: Source, truth: Truth | undefined): Promise<boolean> {
  return openAfresh(source, () => truth);
}

/** `undefined` mixes all channels. */
export function chooseChannel(channel: number | undefined): void {
  const { recording } = getState();
  if (!recording) return;
  const { name, file, home, track } = recording;
  attempt(() => open({ name, file, home, track, channel }, () => ({})));
}

/** What the readers cannot tell from a file, by the flag that settles it on the command line. */
const QUESTIONS: Readonly<Record<string, Readonly<Record<string, AnnotationOptions>>>> = {
  '--pitch-unit': { 'They are Hz': { pitchUnit: 'hz' }, 'They are MIDI numbers': { pitchUnit: 'midi' } },
  '--rows': { 'They are frames': { rows: 'frames' }, 'They are notes': { rows: 'notes' } },
};

export async function readTruth(
  files: readonly File[],
  options: AnnotationOptions,
): Promise<Truth & { warnings: TruthWarning[] }> {
  const read = await ask('readTruth', { files, options });
  return { ...read, name: files.map((file) => file.name).join(', '), files, options };
}

/** `quietly` is for files whose warnings the user has seen before, and `reading` for those that have been read. */
export async function openTruth(
  files: readonly File[],
  options: AnnotationOptions = {},
  { quietly = false, reading = readTruth(files, options) } = {},
): Promise<void> {
  try {
    const { warnings, ...truth } = await reading;
    rebind({ truth, ...(!truth.annotation.notes && { layer: 'frames' }) });
    for (const { text, otherAnnotators } of quietly ? [] : warnings) {
      const actions = otherAnnotators?.map((annotator) => ({
        label: `Use annotator ${annotator}`,
        run: () => attempt(() => openTruth(files, { ...options, annotator })),
      }));
      tell('warning', text, actions);
    }
  } catch (error) {
    const [cause, remedy = ''] = messageOf(error).split(' Settle it with ');
    const answers = Object.entries(QUESTIONS).find(([flag]) => remedy.startsWith(flag))?.[1];
    if (!answers) throw error;
    const actions = Object.entries(answers).map(([label, answer]) => ({
      label,
      run: () => attempt(() => openTruth(files, { ...options, ...answer })),
    }));
    tell('warning', cause, actions);
  }
}

export function closeTruth(): void {
  rebind({ truth: undefined });
}
