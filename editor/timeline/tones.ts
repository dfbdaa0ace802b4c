// The sound of notes: in playback, and when one is touched.
import type { Note } from '../../music/notes.ts';
import { getState } from '../state/store.ts';

/** Seconds. */
export const FADE = 0.012;
const TOUCH = { shortest: 0.15, longest: 0.5 };
const MOST_TOUCHED = 6;
const NOTE_GAIN = 0.32;
const PARTIALS = [0, 1, 0.45, 0.22, 0.12, 0.06, 0.03];

let shared: { context: AudioContext; timbre: PeriodicWave } | undefined;

/** At the recording's own rate, so that its pieces join without a seam. */
export function contextFor(sampleRate: number): AudioContext {
  if (shared?.context.sampleRate !== sampleRate) {
    const context = new AudioContext({ sampleRate });
    void shared?.context.close();
    shared = { context, timbre: new PeriodicWave(context, { imag: PARTIALS }) };
  }
  void shared.context.resume();
  return shared.context;
}

/** Loudness follows a slider more evenly this way. */
export const gainOf = (volume: number): number => volume ** 2;

/** `start` and `stop` are on the clock of the context that `contextFor` gave last. */
export function playTone(
  output: AudioNode,
  { hz, velocity }: Pick<Note, 'hz' | 'velocity'>,
  start: number,
  stop: number,
): void {
  const level = NOTE_GAIN * (velocity / 127);
  const tone = new OscillatorNode(output.context, { frequency: hz, periodicWave: shared?.timbre });
  const envelope = new GainNode(output.context, { gain: 0 });
  envelope.gain.setTargetAtTime(level, start, FADE / 3);
  if (stop > start + 3 * FADE) envelope.gain.setTargetAtTime(level / 2, start + 3 * FADE, 0.4);
  envelope.gain.setTargetAtTime(0, stop, FADE);
  tone.connect(envelope).connect(output);
  tone.start(start);
  tone.stop(stop + 8 * FADE);
}

export function fadeOut(output: GainNode): void {
  output.gain.setTargetAtTime(0, output.context.currentTime, FADE / 3);
  setTimeout(() => output.disconnect(), 100);
}

let touched: GainNode | undefined;

/** Sounds the first chord of some notes now, in place of those that were touched before. */
export function soundNotes(notes: readonly Pick<Note, 'onset' | 'offset' | 'hz' | 'velocity'>[]): void {
  const { recording, volumes } = getState();
  let context: AudioContext;
  try {
    context = contextFor(recording?.sampleRate ?? 44100);
  } catch {
    // Editing works without sound, and Play says why there is none.
    return;
  }
  if (touched) fadeOut(touched);
  touched = new GainNode(context, { gain: gainOf(volumes.result) });
  touched.connect(context.destination);
  for (const note of notes.slice(0, MOST_TOUCHED).filter(({ onset }) => onset - notes[0].onset < TOUCH.shortest / 2)) {
    const length = Math.min(TOUCH.longest, Math.max(TOUCH.shortest, note.offset - note.onset));
    playTone(touched, note, context.currentTime, context.currentTime + length);
  }
}
