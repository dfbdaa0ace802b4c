// Plays the recording, the notes, or both. Sound is scheduled a little ahead, in short pieces fetched from the worker.
import { animationFrames, EMPTY, exhaustMap, merge, Observable, switchMap, timer } from 'rxjs';
import type { Note } from '../../music/notes.ts';
import { shownNotes } from '../notes/shown.ts';
import { tellError } from '../state/messages.ts';
import { getState, update, watch, type Recording, type State } from '../state/store.ts';
import { movePlayhead, seeks } from '../state/view.ts';
import { ask } from '../worker/client.ts';
import { keepPitch, restPitchKeeper } from './pitch-keeper.ts';
import { contextFor, FADE, fadeOut, gainOf, playTone } from './tones.ts';

/** Seconds. A hidden tab's timers fire only once a second, which `AHEAD` must outlast. */
const [PIECE, AHEAD, LEAD] = [0.25, 1.2, 0.05];

class Playback {
  readonly #context: AudioContext;
  readonly #recording: Recording;
  readonly #speed: number;
  readonly #outputs: Readonly<Record<keyof State['volumes'], GainNode>>;
  /** Gives the seconds by which the source is heard late. The notes and the playhead wait as long. */
  readonly #connected: Promise<number>;
  /** What is scheduled: each piece's start on the context's clock, and its place in the recording. */
  #pieces: { at: number; from: number }[] = [];
  #next: number;
  #nextAt?: number;
  /** The next piece does not follow on from the last, so notes that began before it must be struck. */
  #isJump = true;

  constructor(recording: Recording) {
    const { playhead, region, speed, listen, volumes } = getState();
    this.#context = contextFor(recording.sampleRate);
    this.#recording = recording;
    this.#speed = speed;
    const outputAt = (volume: number): GainNode => new GainNode(this.#context, { gain: gainOf(volume) });
    this.#outputs = { source: outputAt(volumes.source), result: outputAt(volumes.result) };
    this.#connected = this.#connect(speed !== 1 && (listen === 'source' || listen === 'both'));
    const { from, to } = region ?? { from: 0, to: recording.duration };
    this.#next = Math.round((playhead >= from && playhead < to - FADE ? playhead : from) * recording.sampleRate);
  }

  /** Where the sound has come to, or `undefined` before it starts. */
  get position(): number | undefined {
    const now = this.#context.currentTime;
    const piece = this.#pieces.findLast(({ at }) => at <= now);
    return piece && piece.from + (now - piece.at) * this.#speed;
  }

  async scheduleAhead(): Promise<void> {
    const [context, { sampleRate, duration }] = [this.#context, this.#recording];
    const latency = await this.#connected;
    while ((this.#nextAt ?? 0) < context.currentTime + AHEAD) {
      const { region, listen } = getState();
      const end = Math.round((region?.to ?? duration) * sampleRate);
      if (this.#next >= end && region) [this.#next, this.#isJump] = [Math.round(region.from * sampleRate), true];
      const length = Math.min(Math.round(PIECE * sampleRate), end - this.#next);
      if (length <= 0) return;
      const samples = await ask('samples', { start: this.#next, length });
      if (this.#next === Infinity) return;
      const earliest = Math.ceil((context.currentTime + LEAD) * sampleRate) / sampleRate;
      const at = this.#nextAt !== undefined && this.#nextAt > context.currentTime ? this.#nextAt : earliest;
      const from = this.#next / sampleRate;
      if (listen === 'source' || listen === 'both') this.#playSamples(samples, at);
      if (listen !== 'source') this.#playNotes(from, from + length / sampleRate, end / sampleRate, at + latency);
      this.#pieces = [...this.#pieces.slice(-100), { at: at + latency, from }];
      [this.#next, this.#nextAt, this.#isJump] = [this.#next + length, at + length / sampleRate / this.#speed, false];
    }
  }

  stop(): void {
    this.#nextAt = Infinity;
    this.#next = Infinity;
    Object.values(this.#outputs).forEach(fadeOut);
    restPitchKeeper();
  }

  setVolumes(volumes: State['volumes']): void {
    for (const name of ['source', 'result'] as const)
      this.#outputs[name].gain.setTargetAtTime(gainOf(volumes[name]), this.#context.currentTime, FADE);
  }

  async #connect(isSlowed: boolean): Promise<number> {
    const { destination } = this.#context;
    const { input, latency } = isSlowed
      ? await keepPitch(this.#context, this.#speed)
      : { input: destination, latency: 0 };
    this.#outputs.source.connect(input);
    this.#outputs.result.connect(destination);
    return latency;
  }

  #playSamples(samples: Float32Array<ArrayBuffer>, at: number): void {
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: this.#recording.sampleRate });
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(this.#context, { buffer, playbackRate: this.#speed });
    source.connect(this.#outputs.source);
    source.start(at);
  }

  #playNotes(from: number, to: number, end: number, at: number): void {
    const state = getState();
    const notes = state.listen === 'kept' ? (state.keptOutcome.result?.notes ?? []) : shownNotes(state);
    const isDue = ({ onset, offset }: Note): boolean => onset < to && (this.#isJump ? offset > from : onset >= from);
    const clockTime = (time: number): number => at + (Math.min(end, Math.max(from, time)) - from) / this.#speed;
    for (const note of notes.filter(isDue))
      playTone(this.#outputs.result, note, clockTime(note.onset), clockTime(note.offset));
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
    running.add(watch(({ volumes }) => volumes).subscribe((volumes) => playback.setVolumes(volumes)));
    running.add(() => playback.stop());
    return running;
  });
}

export function startPlayer(): void {
  // What is scheduled cannot be changed, so playback starts again from the playhead when what it plays changes.
  const settings = watch(({ playing, recording, region, listen, speed, current, corrections }) => ({
    playing,
    recording,
    region,
    listen,
    speed,
    notes: listen === 'source' ? undefined : current.result,
    corrections: listen === 'source' ? undefined : corrections,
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
