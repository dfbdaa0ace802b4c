import type { HeardPitch } from './note-tracker.ts';
import type { NoteEvent } from './notes.ts';
import type { OpenNote } from './open-note.ts';

/** Seconds for which notes are compared when one starts. Notes that start within `TOGETHER` are one chord. */
const [COMPARED, TOGETHER] = [0.2, 0.08];

interface Voice {
  note?: OpenNote;
  /** When its note started, or else when its last one ended. */
  since: number;
}

/**
 * Lets only so many notes sound at once. A note that finds no free voice takes that of a weaker one, which ends there
 * for good, or else is dropped whole. So no note is ever broken up.
 */
export class VoiceLimiter {
  readonly #voices: Voice[];
  readonly #hop: number;
  readonly #shortest: number;
  readonly #send: (event: NoteEvent) => void;
  readonly #judged = new WeakSet<OpenNote>();

  constructor(
    { voices, shortestNote }: { voices: number; shortestNote: number },
    hop: number,
    send: (event: NoteEvent) => void,
  ) {
    this.#voices = Array.from({ length: voices }, () => ({ since: 0 }));
    this.#hop = hop;
    this.#shortest = Math.max(hop, shortestNote);
    this.#send = send;
  }

  /** Takes what is heard in the frame at `time` and in those after it. Gives what is kept of the first. */
  step(time: number, frames: readonly (readonly HeardPitch[])[]): HeardPitch[] {
    for (const voice of this.#voices) if ((voice.note?.offset ?? Infinity) <= time) this.#free(voice, Infinity);
    const starting = frames[0].filter(({ note }) => note.confirmed && !this.#judged.has(note));
    if (starting.length > 0) {
      const strengths = this.#strengthsIn(frames);
      const strengthOf = (note?: OpenNote): number => (note ? (strengths.get(note) ?? 0) : -1);
      for (const { note } of starting.sort((a, b) => strengthOf(b.note) - strengthOf(a.note))) {
        this.#judged.add(note);
        const stronger = [...strengths.keys()].filter(
          (other) =>
            !this.#judged.has(other) && other.onset < note.onset + TOGETHER && strengthOf(other) > strengthOf(note),
        );
        const voice = this.#voices
          .toSorted((a, b) => strengthOf(a.note) - strengthOf(b.note) || a.since - b.since)
          .at(stronger.length);
        if (voice && strengthOf(voice.note) < strengthOf(note)) this.#give(voice, note);
      }
    }
    return frames[0].filter(({ note }) => this.#voices.some((voice) => voice.note === note));
  }

  end(): void {
    for (const voice of this.#voices) this.#free(voice, Infinity);
  }

  #strengthsIn(frames: readonly (readonly HeardPitch[])[]): Map<OpenNote, number> {
    const strengths = new Map<OpenNote, number>();
    for (const { note, pitch, velocity = 1 } of frames.slice(0, Math.ceil(COMPARED / this.#hop)).flat())
      if (note.confirmed) strengths.set(note, (strengths.get(note) ?? 0) + pitch.salience ** 2 * velocity);
    return strengths;
  }

  #give(voice: Voice, note: OpenNote): void {
    const onset = Math.max(note.onset, this.#endOf(voice, note.onset));
    const left = (note.offset ?? note.end) - onset;
    if (left <= 0 || (onset > note.onset && left < this.#shortest)) return;
    this.#free(voice, note.onset);
    Object.assign(voice, { note, since: onset });
    this.#send({ type: 'noteOn', ...note.start(), onset });
  }

  /** When the voice is free, if it is wanted at `latest`. No note is cut to less than the shortest length. */
  #endOf({ note, since }: Voice, latest: number): number {
    return note ? Math.min(note.offset ?? note.end, Math.max(latest, since + this.#shortest)) : since;
  }

  #free(voice: Voice, latest: number): void {
    const { note, since: onset } = voice;
    if (!note) return;
    const offset = this.#endOf(voice, latest);
    this.#send({ type: 'noteOff', ...note.whole(offset), onset });
    Object.assign(voice, { note: undefined, since: offset });
  }
}
