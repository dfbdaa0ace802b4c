// Turns a recording into the mono source that patches read, and its faults into warnings.
import { InputError, quote } from '../../graph-runtime/errors.ts';
import type { AudioSource } from '../../music/notes.ts';
import { Mixer } from './mixer.ts';
import { checkLimits, type Fault, lengthOf, named, type Recording, sliceBlock } from './recording.ts';
import { ClippingMeter } from './clipping.ts';

export interface AudioOptions {
  /** Reads this channel alone, counted from 1. By default all channels are averaged. */
  readonly channel?: number;
  /** Hears of damage, invalid samples, heavy clipping and channels that cancel, once each, while the audio is being read. */
  readonly onWarning?: (message: string) => void;
  /** What messages call the audio. */
  readonly name?: string;
}

export const UNNAMED = 'The audio';

const CHUNK_SAMPLES = 1 << 15;
/** A recording of up to 48 MB, or four and a half minutes at 44.1 kHz, is decoded only once for all passes. */
const MOST_KEPT_SAMPLES = 12e6;
const MOST_DAMAGE_WARNINGS = 5;
/** The share of flat samples from which transcription suffers. */
const HEAVY_CLIPPING = 0.05;
/** A longer gap is more likely a false time stamp than lost audio. */
const LONGEST_GAP_SECONDS = 3600;

type Warn = (topic: string, words: string) => void;

export function monoSource(recording: Recording, options: AudioOptions = {}): AudioSource {
  const { channel, onWarning, name = UNNAMED } = options;
  const { sampleRate, channels, length } = recording;
  try {
    checkLimits(recording);
  } catch (error) {
    throw named(error, name);
  }
  if (channel !== undefined && !(Number.isInteger(channel) && channel >= 1 && channel <= channels)) {
    const choice = channels === 1 ? 'only channel 1' : `channels 1 to ${channels}`;
    throw new InputError(`${name} has no channel ${quote(channel)}: it has ${choice}.`);
  }

  // Every pass meets the same faults.
  const told = new Set<string>();
  const warn: Warn = (topic, words) => {
    if (told.has(topic)) return;
    told.add(topic);
    onWarning?.(`${name} ${words}.`);
  };
  let whole: readonly Float32Array[] | undefined;
  return {
    sampleRate,
    length,
    async *open() {
      if (whole) return yield* whole;
      let chunks: Float32Array[] | undefined = (length ?? 0) <= MOST_KEPT_SAMPLES ? [] : undefined;
      let samples = 0;
      try {
        for await (const chunk of readMono(recording, channel, warn)) {
          if ((samples += chunk.length) > MOST_KEPT_SAMPLES) chunks = undefined;
          chunks?.push(chunk);
          yield chunk;
        }
        whole = chunks;
      } catch (error) {
        throw named(error, name);
      }
    },
  };
}

/** The same mixing and warnings for audio that something else has decoded, such as a browser. */
export function mixChannels(
  channels: readonly Float32Array[],
  sampleRate: number,
  options?: AudioOptions,
): AudioSource {
  const length = Math.min(lengthOf(channels), ...channels.map((samples) => samples.length));
  const block = sliceBlock(channels, 0, length);
  return monoSource({ sampleRate, channels: channels.length, length, read: () => [block] }, options);
}

async function* readMono(recording: Recording, channel: number | undefined, warn: Warn): AsyncGenerator<Float32Array> {
  const seconds = (samples: number): string => `${(samples / recording.sampleRate).toFixed(2)} s`;
  const mixer = new Mixer();
  const clipping = new ClippingMeter();
  let position = 0;
  let damagedPlaces = 0;

  function* bridge(fault: Fault): Generator<Float32Array> {
    const here = seconds(position);
    if (fault.fault === 'other') warn(fault.what, `${fault.what} ${here}`);
    if (fault.fault === 'cut') {
      const whole = fault.expected === undefined ? '' : ` of ${seconds(fault.expected)}`;
      warn('cut', `is cut short at ${here}${whole}`);
    }
    if (fault.fault !== 'damage') return;
    const lost = fault.lost > 0 && fault.lost <= LONGEST_GAP_SECONDS * recording.sampleRate ? fault.lost : 0;
    if (++damagedPlaces <= MOST_DAMAGE_WARNINGS) {
      const remedy = lost > 0 ? `; silence stands in for ${seconds(lost)}` : '';
      warn(`damage ${damagedPlaces}`, `is damaged at ${here}${remedy}`);
    }
    for (let left = lost; left > 0; left -= CHUNK_SAMPLES) yield new Float32Array(Math.min(left, CHUNK_SAMPLES));
    position += lost;
  }

  for await (const item of recording.read()) {
    if ('fault' in item) {
      yield* bridge(item);
      continue;
    }
    // A chained stream may have fewer channels than the first one had.
    const block = channel === undefined ? item : item.slice(Math.min(channel, item.length) - 1, channel);
    clipping.add(block);
    for (let start = 0; start < lengthOf(block); start += CHUNK_SAMPLES) {
      const mono = mixer.mix(sliceBlock(block, start, start + CHUNK_SAMPLES), position);
      position += mono.length;
      yield mono;
    }
  }

  if (position === 0) warn('empty', 'is empty: it holds no samples');
  if (damagedPlaces > MOST_DAMAGE_WARNINGS) warn('more damage', `is damaged in ${damagedPlaces} places in all`);
  if (mixer.invalidSamples > 0) {
    const count = mixer.invalidSamples === 1 ? '1 sample that is' : `${mixer.invalidSamples} samples that are`;
    const first = seconds(mixer.firstInvalidSample);
    warn('invalid', `has ${count} NaN or out of all range, starting at ${first}; silence stands in for each`);
  }
  if (clipping.share >= HEAVY_CLIPPING) {
    const share = `about ${Math.round(100 * clipping.share)} % of its samples are cut flat`;
    warn('clipped', `is heavily clipped: ${share}, which hides notes and adds false ones. Record it with less gain`);
  }
  if (mixer.cancels) {
    warn('cancel', 'has channels that cancel each other when mixed, so notes may be lost. Pick one, as in --channel 1');
  }
}
