import type { NoteEvent, Pitch } from './notes.ts';
import { OpenNote } from './open-note.ts';
import { midiToHz } from './pitch-scale.ts';

export interface TrackerSettings {
  readonly lowestNote: number;
  readonly highestNote: number;
  readonly shortestNote: number;
  readonly repeatThreshold: number;
  readonly heldThreshold: number;
  readonly sureThreshold: number;
  readonly doubtTime: number;
  readonly entryThreshold: number;
  readonly entryTime: number;
  readonly holdThreshold: number;
  readonly longestGap: number;
  readonly fillGaps: boolean;
  readonly fadeTime: number;
}

export interface TrackerFrame {
  readonly time: number;
  readonly salience: Float32Array;
  readonly hz: Float32Array;
  /** For each MIDI note, an onset's strength or 0, and its seconds from the frame. */
  readonly onsets: Float32Array | undefined;
  readonly velocityAt: (hz: number) => number;
}

/** A pitch counts only if its note is confirmed and lasts beyond the frame, which may show some frames later. */
export interface HeardPitch {
  readonly note: OpenNote;
  readonly pitch: Pitch;
  /** The velocity that its present level would give. */
  velocity?: number;
}

/** Seconds. No instrument repeats a note faster. */
const FASTEST_REPEAT = 0.07;
/** Octaves. Neighbouring notes whose frequencies are closer than this are one sound. */
const SAME_SOUND = 0.55 / 12;
/** Seconds for which a new note may be one sound with its neighbour, as it slides away from it. */
const LONGEST_SLIDE = 0.1;
/** Seconds after which a note counts as held. Most repeats come sooner. */
const HELD = 3;
/** Seconds for which a held note's release can ring on, and swell again. */
const RELEASE = 1;
const EPSILON = 1e-9;

/** Turns likelihoods and onsets into note events, without looking ahead. */
export class NoteTracker {
  private readonly settings: TrackerSettings;
  private readonly hop: number;
  private readonly send: (event: NoteEvent) => void;
  private readonly open: (OpenNote | undefined)[] = new Array<undefined>(128).fill(undefined);
  /** An onset that lasts several frames starts only one note. */
  private readonly onsetIsUsed = new Uint8Array(128);
  private readonly lastOffset = new Float64Array(128);
  /** Until when each note's sound may be the release of a held one. */
  private readonly releaseEnd = new Float64Array(128);

  constructor(settings: TrackerSettings, hop: number, send: (event: NoteEvent) => void) {
    this.settings = settings;
    this.hop = hop;
    this.send = send;
  }

  step(frame: TrackerFrame): HeardPitch[] {
    const { lowestNote, highestNote, holdThreshold, longestGap, fillGaps } = this.settings;
    const { time, salience, onsets } = frame;
    const heard: HeardPitch[] = [];
    for (let midi = lowestNote; midi <= highestNote; midi++) {
      const strength = onsets ? onsets[2 * midi] : 0;
      if (strength === 0) this.onsetIsUsed[midi] = 0;
      if (strength === 0 && salience[midi] < holdThreshold && !this.open[midi]) continue;
      const started = this.tryToStart(midi, strength, frame);
      const note = this.open[midi];
      if (!note) continue;
      if (started || salience[midi] >= holdThreshold) {
        const hz = frame.hz[midi] || midiToHz(midi);
        note.hear(time, time + this.hop / 2, hz, salience[midi], () => frame.velocityAt(hz));
        heard.push({ note, pitch: { hz, midi, salience: salience[midi] } });
        if (!note.confirmed) this.tryToConfirm(note, frame);
      } else if (time + this.hop / 2 - note.end > longestGap + EPSILON) {
        this.fadeOut(note);
      } else if (fillGaps) {
        heard.push({ note, pitch: { hz: note.start().hz, midi, salience: salience[midi] } });
      }
    }
    return heard;
  }

  end(): void {
    for (const note of this.open) if (note) this.close(note, note.end);
  }

  private tryToStart(midi: number, strength: number, { time, salience, onsets }: TrackerFrame): boolean {
    const { repeatThreshold, heldThreshold, entryThreshold } = this.settings;
    const before = this.open[midi];
    if (onsets && strength > 0 && !this.onsetIsUsed[midi]) {
      const onset = Math.max(this.lastOffset[midi], Math.min(time + onsets[2 * midi + 1], time + 0.49 * this.hop));
      const isAnnounced = before !== undefined && (before.confirmed || before.onsetStrength > 0);
      if (isAnnounced && onset - before.onset < FASTEST_REPEAT) return false;
      const isSounding = isAnnounced && before.end > time - this.hop;
      if (isSounding && strength < repeatThreshold) return false;
      if (isSounding && onset - before.onset > HELD && strength < heldThreshold) return false;
      if (before) this.close(before, Math.min(before.end, onset));
      this.open[midi] = new OpenNote(midi, onset, strength);
      this.onsetIsUsed[midi] = 1;
      return true;
    }
    if (before || salience[midi] < entryThreshold) return false;
    this.open[midi] = new OpenNote(midi, Math.max(this.lastOffset[midi], time - this.hop / 2), 0);
    return true;
  }

  /** A sound between two semitones, or in wide vibrato, shows in both. It belongs to the older or the likelier note. */
  private isDouble(midi: number, { salience, hz }: TrackerFrame): boolean {
    return [midi - 1, midi + 1].some((other) => {
      const rival = this.open[other];
      if (!rival || !(salience[other] >= this.settings.holdThreshold)) return false;
      return (
        (rival.confirmed || salience[other] > salience[midi]) && Math.abs(Math.log2(hz[other] / hz[midi])) < SAME_SOUND
      );
    });
  }

  /** A faint onset is believed once it grows sure, or once its note has lasted a while and is likely. */
  private isInDoubt({ midi, onset, onsetStrength }: OpenNote, { time, salience, hz, onsets }: TrackerFrame): boolean {
    const { sureThreshold, doubtTime, entryThreshold } = this.settings;
    // A wavering attack can pass whole from one semitone to the next, so its second onset counts for nothing.
    const isWaver = [this.open[midi - 1], this.open[midi + 1]].some(
      (rival) => rival?.confirmed && Math.abs(Math.log2(rival.start().hz / hz[midi])) < SAME_SOUND,
    );
    if ((isWaver ? 0 : Math.max(onsetStrength, onsets?.[2 * midi] ?? 0)) >= sureThreshold) return false;
    return time - onset < doubtTime - EPSILON || salience[midi] < entryThreshold;
  }

  private tryToConfirm(note: OpenNote, frame: TrackerFrame): void {
    const { shortestNote, entryTime, entryThreshold } = this.settings;
    const length = note.end - note.onset + EPSILON;
    if (this.isDouble(note.midi, frame)) {
      if (length > LONGEST_SLIDE) this.close(note, note.end);
      return;
    }
    if (length < shortestNote) return;
    if (note.onsetStrength === 0 && (length < entryTime || note.meanLikelihood < entryThreshold)) return;
    if (note.onsetStrength === 0 && note.onset < this.releaseEnd[note.midi] && length < RELEASE) return;
    if (note.onsetStrength > 0 && this.isInDoubt(note, frame)) return;
    note.confirmed = true;
    this.send({ type: 'noteOn', ...note.start() });
  }

  private fadeOut(note: OpenNote): void {
    const { fadeTime, shortestNote } = this.settings;
    const earliest = Math.min(note.end, note.onset + Math.max(shortestNote, this.hop));
    note.end = Math.max(earliest, note.end - fadeTime);
    this.close(note, note.end);
  }

  private close(note: OpenNote, offset: number): void {
    this.open[note.midi] = undefined;
    note.offset = offset;
    if (!note.confirmed) return;
    this.lastOffset[note.midi] = offset;
    if (this.settings.heldThreshold > 0 && offset - note.onset > HELD) this.releaseEnd[note.midi] = offset + RELEASE;
    this.send({ type: 'noteOff', ...note.whole(offset) });
  }
}
