import { seededRandom } from './random.ts';

export interface Tone {
  readonly onset: number;
  readonly offset: number;
  readonly hz: number;
}

export interface Timbre {
  readonly harmonics: number;
  /** Harmonic h has the amplitude h ** -rolloff. */
  readonly rolloff: number;
  /** Decibels lost each second. */
  readonly decay: number;
  /** The amplitude of the added white noise. */
  readonly noise: number;
}

const TONE_AMPLITUDE = 0.1;
const FADE_SECONDS = 0.008;
const TAIL_SECONDS = 0.25;
const CHUNK = 8192;

export function renderedLength(tones: readonly Tone[], sampleRate: number): number {
  const end = tones.reduce((latest, { offset }) => Math.max(latest, offset + TAIL_SECONDS), 0);
  return Math.ceil(end * sampleRate);
}

function addTone(chunk: Float32Array, start: number, tone: Tone, timbre: Timbre, sampleRate: number): void {
  const first = Math.max(start, Math.ceil(tone.onset * sampleRate));
  const end = Math.min(start + chunk.length, Math.ceil(tone.offset * sampleRate));
  if (first >= end) return;
  const harmonics = Math.min(timbre.harmonics, Math.ceil(sampleRate / 2 / tone.hz) - 1);
  const amplitudes = Array.from({ length: harmonics }, (_, at) => (at + 1) ** -timbre.rolloff);
  for (let sample = first; sample < end; sample++) {
    const age = sample / sampleRate - tone.onset;
    const fade = Math.min(1, age / FADE_SECONDS, (tone.offset - tone.onset - age) / FADE_SECONDS);
    const phase = 2 * Math.PI * tone.hz * age;
    // sin((h + 1)x) = 2 cos(x) sin(hx) - sin((h - 1)x) gives every harmonic from one sine and one cosine.
    const twiceCosine = 2 * Math.cos(phase);
    let [below, sine, sum] = [0, Math.sin(phase), 0];
    for (let at = 0; at < harmonics; at++) {
      sum += amplitudes[at] * sine;
      const above = twiceCosine * sine - below;
      below = sine;
      sine = above;
    }
    chunk[sample - start] += TONE_AMPLITUDE * fade * Math.exp((-timbre.decay * age * Math.LN10) / 20) * sum;
  }
}

/** Additive synthesis, a chunk at a time. */
export function* renderTones(tones: readonly Tone[], timbre: Timbre, sampleRate: number): Generator<Float32Array> {
  const length = renderedLength(tones, sampleRate);
  const random = seededRandom(1);
  for (let start = 0; start < length; start += CHUNK) {
    const chunk = new Float32Array(Math.min(CHUNK, length - start));
    if (timbre.noise > 0) for (let at = 0; at < chunk.length; at++) chunk[at] = timbre.noise * (2 * random() - 1);
    for (const tone of tones) addTone(chunk, start, tone, timbre, sampleRate);
    yield chunk;
  }
}
