import type { Note, NoteStart } from './notes.ts';

const CONTOUR_STEP_CENTS = 5;
/** Keeps a drone's memory bounded: at this length a contour loses every second point. */
const LONGEST_CONTOUR = 4096;
/** Seconds from the onset in which the velocity is measured. Later peaks may be the partials of other notes. */
const ATTACK = 0.15;

/** What is known of a note that has not ended yet. */
export class OpenNote {
  readonly midi: number;
  readonly onset: number;
  /** The likelihood of its onset, or 0 if it crept in without one. */
  readonly onsetStrength: number;
  /** The end of the last frame in which it was heard. */
  end: number;
  /** Set once it has ended. */
  offset?: number;
  /** Its noteOn has been sent. */
  confirmed = false;
  private contour: { time: number; hz: number }[] = [];
  private frames = 0;
  private weights = 0;
  private weightedLogHz = 0;
  private likelihoods = 0;
  private velocity = 1;

  constructor(midi: number, onset: number, onsetStrength: number) {
    this.midi = midi;
    this.onset = this.end = onset;
    this.onsetStrength = onsetStrength;
  }

  /** `velocity` is asked only during the attack. */
  hear(time: number, end: number, hz: number, likelihood: number, velocity: () => number): void {
    if (this.frames++ === 0 || time - this.onset <= ATTACK) this.velocity = Math.max(this.velocity, velocity());
    // The attack's frequency is the least sure, and often a scoop.
    const weight = (likelihood + 1e-3) * Math.min(1, (end - this.onset) / ATTACK) ** 2;
    this.end = end;
    this.weights += weight;
    this.weightedLogHz += weight * Math.log(hz);
    this.likelihoods += likelihood;
    const last = this.contour.at(-1);
    if (last && Math.abs(1200 * Math.log2(hz / last.hz)) < CONTOUR_STEP_CENTS) return;
    if (this.contour.length >= LONGEST_CONTOUR) this.contour = this.contour.filter((_, at) => at % 2 === 0);
    this.contour.push({ time: last ? time : this.onset, hz });
  }

  get meanLikelihood(): number {
    return this.likelihoods / this.frames;
  }

  start(): NoteStart {
    const { onset, midi, velocity } = this;
    const confidence = Math.min(1, Math.max(this.onsetStrength, this.meanLikelihood));
    return { onset, midi, hz: Math.exp(this.weightedLogHz / this.weights), velocity, confidence };
  }

  whole(offset: number): Note {
    return { ...this.start(), offset, contour: this.contour.filter(({ time }) => time < offset) };
  }
}
