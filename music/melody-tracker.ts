import { MelodyPath, type PathStep, REST } from './melody-path.ts';
import type { TrackerFrame } from './note-tracker.ts';
import type { NoteEvent, Pitch } from './notes.ts';
import { OpenNote } from './open-note.ts';
import { MIDI_NOTES, midiToHz } from './pitch-scale.ts';

export interface MelodySettings {
  readonly lowestNote: number;
  readonly highestNote: number;
  readonly shortestNote: number;
  readonly holdThreshold: number;
  readonly repeatThreshold: number;
  readonly entryTime: number;
  readonly drift: number;
}

/** Likelihoods count as no surer than this, so that no single frame settles the path. */
const SUREST = 0.98;
/** The seconds of a sure note that each unit of an onset's log-odds is worth. */
const ONSET_SECONDS = 0.06;

/** A sound below this share of a note's velocity, 36 dB down, is its echo unless it has a clear onset. */
const ECHO = 1 / 8;

const logOdds = (likelihood: number): number => {
  const bounded = Math.min(SUREST, Math.max(1 - SUREST, likelihood));
  return Math.log(bounded / (1 - bounded));
};
const SURE = logOdds(1);

/** Finds one line in the likelihoods of all notes. Scores count in seconds of a sure note. */
export class MelodyTracker {
  readonly #settings: MelodySettings;
  readonly #hop: number;
  readonly #send: (event: NoteEvent) => void;
  readonly #path: MelodyPath;
  readonly #waiting: TrackerFrame[] = [];
  readonly #sounding = new Float32Array(MIDI_NOTES).fill(-Infinity);
  readonly #starting = new Float32Array(MIDI_NOTES);
  #note?: OpenNote;
  #latest?: OpenNote;
  #lastOffset = 0;

  constructor(settings: MelodySettings, hop: number, lagFrames: number, send: (event: NoteEvent) => void) {
    this.#settings = settings;
    this.#hop = hop;
    this.#send = send;
    this.#path = new MelodyPath(lagFrames);
  }

  /** Gives the pitch, if any, of the frame `lagFrames` earlier, once there is such a frame. */
  step(frame: TrackerFrame): Pitch[] | undefined {
    const { lowestNote, highestNote, holdThreshold, repeatThreshold, entryTime } = this.#settings;
    const [hold, repeat] = [logOdds(holdThreshold), logOdds(repeatThreshold)];
    for (let midi = lowestNote; midi <= highestNote; midi++) {
      this.#sounding[midi] = (this.#hop * (logOdds(this.#around(frame, midi).likelihood) - hold)) / SURE;
      const { strength } = onsetNear(frame, midi);
      this.#starting[midi] = Math.max(
        -entryTime,
        strength > 0 ? ONSET_SECONDS * (logOdds(strength) - repeat) : -Infinity,
      );
      if (strength < repeatThreshold && this.#isEcho(frame, midi)) this.#starting[midi] = -Infinity;
    }
    this.#waiting.push(frame);
    const decided = this.#path.push(this.#sounding, this.#starting);
    return decided && this.#follow(decided);
  }

  /** Gives the pitches of the remaining frames. */
  end(): Pitch[][] {
    const pitches: Pitch[][] = [];
    while (this.#waiting.length > 0) pitches.push(this.#follow(this.#path.decide()));
    this.#close(Infinity);
    return pitches;
  }

  #isEcho({ velocityAt }: TrackerFrame, midi: number): boolean {
    if (!this.#latest || Math.abs(midi - this.#latest.midi) > 1) return false;
    const { hz, velocity } = this.#latest.start();
    return velocityAt(hz) < ECHO * velocity;
  }

  /** A note's likelihood and frequency, counting its neighbours in part, since a voice drifts into them. */
  #around({ salience, hz }: TrackerFrame, midi: number): { likelihood: number; hz: number } {
    const [below, own, above] = [salience[midi - 1] ?? 0, salience[midi], salience[midi + 1] ?? 0];
    const likeliest = own >= below && own >= above ? midi : below > above ? midi - 1 : midi + 1;
    return { likelihood: own + this.#settings.drift * Math.max(below, above), hz: hz[likeliest] };
  }

  #follow({ state, starts }: PathStep): Pitch[] {
    const frame = this.#waiting.shift() as TrackerFrame;
    const { time } = frame;
    if (starts) {
      const { strength, shift } = onsetNear(frame, state);
      const onset = time + (strength > 0 ? Math.min(shift, 0.49 * this.#hop) : -this.#hop / 2);
      this.#close(onset);
      if (state !== REST) this.#note = new OpenNote(state, Math.max(this.#lastOffset, onset), strength);
    }
    const note = this.#note;
    if (!note) return [];
    const heard = this.#around(frame, state);
    const [salience, hz] = [Math.min(1, heard.likelihood), heard.hz || midiToHz(state)];
    note.hear(time, time + this.#hop / 2, hz, salience, () => frame.velocityAt(hz));
    if (!note.confirmed && note.end - note.onset > this.#settings.shortestNote - 1e-9) {
      note.confirmed = true;
      this.#latest = note;
      this.#send({ type: 'noteOn', ...note.start() });
    }
    return [{ hz, midi: state, salience }];
  }

  #close(latest: number): void {
    const note = this.#note;
    this.#note = undefined;
    if (!note?.confirmed) return;
    this.#lastOffset = latest > note.onset ? Math.min(note.end, latest) : note.end;
    this.#send({ type: 'noteOff', ...note.whole(this.#lastOffset) });
  }
}

/** A scoop's onset may show a semitone from its note. */
function onsetNear({ onsets }: TrackerFrame, midi: number): { strength: number; shift: number } {
  let found = { strength: 0, shift: 0 };
  for (let other = Math.max(0, midi - 1); onsets && other <= midi + 1 && other < MIDI_NOTES; other++) {
    const strength = onsets[2 * other] * (other === midi ? 1 : 0.9);
    if (strength > found.strength) found = { strength, shift: onsets[2 * other + 1] };
  }
  return found;
}
