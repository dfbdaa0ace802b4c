// Plays the recording, the notes, or both. Sound is scheduled a little ahead, in short pieces fetched from the worker.
import { animationFrames, EMPTY, exhaustMap, merge, Observable, switchMap, timer } from 'rxjs';
import type { Note } from '../../music/notes.ts';
import { tellError } from '../state/messages.ts';
import { getState, update, watch, type Recording } from '../state/store.ts';
import { movePlayhead, seeks } from '../state/view.ts';
import { ask } from '../worker/client.ts';

/** Seconds. A hidden tab's timers fire only once a second, which `AHEAD` must outlast. */
const [PIECE, AHEAD, LEAD, FADE] = [0.25, 1.2, 0.05, 0.012];
const NOTE_GAIN = 0.16;
const PARTIALS = [0, 1, 0.45, 0.22, 0.12, 0.06, 0.03];

let shared: AudioContext | undefined;

/** At the recording's own rate, so that pieces join without a seam. */
function contextFor(sampleRate: number): AudioContext {
  if (shared?.sampleRate !== sampleRate) {
    const fresh = new AudioContext({ sampleRate });
    void shared?.close();
    shared = fresh;
  }
  void shared.resume();
  return shared;
}

class Playback {
  readonly #context: AudioContext;
  readonly #recording: Recording;
  readonly #output: GainNode;
  readonly #timbre: PeriodicWave;
  /** What is scheduled: each piece's start on the context's clock, and its place in the recording. */
  #pieces: { at: number; from: number }[] = [];
  #next: number;
  #nextAt?: number;
  /** The next piece does not follow on from the last, so notes that began before it must be struck. */
  #isJump = true;

  constructor(recording: Recording) {
    const { playhead, region } = getState();
    this.#context = contextFor(recording.sampleRate);
    this.#recording = recording;
    this.#output = new GainNode(this.#context);
    this.#output.connect(this.#context.destination);
    this.#timbre = new PeriodicWave(this.#context, { imag: PARTIALS });
    const { from, to } = region ?? { from: 0, to: recording.duration };
    this.#next = Math.round((playhead >= from && playhead < to - FADE ? playhead : from) * recording.sampleRate);
  }

  /** Where the sound has come to, or `undefined` before it starts. */
  get position(): number | undefined {
    const now = this.#context.currentTime;
    const piece = this.#pieces.findLast(({ at }) => at <= now);
    return piece && piece.from + now - piece.at;
  }

  async scheduleAhead(): Promise<void> {
    const [context, { sampleRate, duration }] = [this.#context, this.#recording];
    while ((this.#nextAt ?? 0) < context.currentTime + AHEAD) {
      const { region, listen } = getState();
      const end = Math.round((region?.to ?? duration) * sampleRate);
      if (this.#next >= end && region) [this.#next, this.#isJump] = [Math.round(region.from * sampleRate), true];
      const length = Math.min(Math.round(PIECE * sampleRate), end - this.#next);
      if (length <= 0) return;
      const samples = await ask('samples', { start: this.#next, length });
      const earliest = Math.ceil((context.currentTime + LEAD) * sampleRate) / sampleRate;
      const at = this.#nextAt !== undefined && this.#nextAt > context.currentTime ? this.#nextAt : earliest;
      const from = this.#next / sampleRate;
      if (listen === 'source' || listen === 'both') this.#playSamples(samples, at);
      if (listen !== 'source') this.#playNotes(from, from + length / sampleRate, end / sampleRate, at);
      this.#pieces = [...this.#pieces.slice(-100), { at, from }];
      [this.#next, this.#nextAt, this.#isJump] = [this.#next + length, at + length / sampleRate, false];
    }
  }

  stop(): void {
    this.#nextAt = Infinity;
    this.#next = Infinity;
    this.#output.gain.setTargetAtTime(0, this.#context.currentTime, FADE / 3);
    setTimeout(() => this.#output.disconnect(), 100);
  }

  #playSamples(samples: Float32Array<ArrayBuffer>, at: number): void {
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: this.#recording.sampleRate });
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(this.#context, { buffer });
    source.connect(this.#output);
    source.start(at);
  }

  #playNotes(from: number, to: number, end: number, at: number): void {
    const { listen, current, keptOutcome } = getState();
    const notes = (listen === 'kept' ? keptOutcome : current).result?.notes ?? [];
    const isDue = ({ onset, offset }: Note): boolean => onset < to && (this.#isJump ? offset > from : onset >= from);
    for (const { onset, offset, hz, velocity } of notes.filter(isDue)) {
      const [start, stop] = [at + Math.max(0, onset - from), at + Math.min(offset, end) - from];
      const level = NOTE_GAIN * (velocity / 127);
      const tone = new OscillatorNode(this.#context, { frequency: hz, periodicWave: this.#timbre });
      const envelope = new GainNode(this.#context, { gain: 0 });
      envelope.gain.setTargetAtTime(level, start, FADE / 3);
      if (stop > start + 3 * FADE) envelope.gain.setTargetAtTime(level / 2, start + 3 * FADE, 0.4);
      envelope.gain.setTargetAtTime(0, stop, FADE);
      tone.connect(envelope).connect(this.#output);
      tone.start(start);
      tone.stop(stop + 8 * FADE);
    }
  }
}

function play(recording: Recording): Observable<never> {
  return new Observable(() => {
    const fail = (error: unknown): void => (tellError(error), update({ playing: false }));
    let playback: Playback;
    try {
      playback = new Playback(recording);
    } catch {
      return fail(`This browser cannot play audio at ${recording.sampleRate} Hz.`);
    }
    const follow = (): void => {
      const { position } = playback;
      if (position !== undefined) movePlayhead(position);
      if (!getState().region && (position ?? 0) >= recording.duration) update({ playing: false });
    };
    const running = timer(0, 100)
      .pipe(exhaustMap(() => playback.scheduleAhead()))
      .subscribe({ error: fail });
    running.add(animationFrames().subscribe(follow));
    running.add(() => playback.stop());
    return running;
  });
}

export function startPlayer(): void {
  // What is scheduled cannot be changed, so playback starts again from the playhead when what it plays changes.
  const settings = watch(({ playing, recording, region, listen, current }) => ({
    playing,
    recording,
    region,
    listen,
    notes: listen === 'source' ? undefined : current.result,
  }));
  merge(settings, seeks)
    .pipe(
      switchMap(() => {
        const { playing, recording } = getState();
        return playing && recording ? play(recording) : EMPTY;
      }),
    )
    .subscribe();
}
