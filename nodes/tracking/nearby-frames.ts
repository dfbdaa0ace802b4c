// For nodes that read the salience of several frames at once.
import type { Semitones } from '../ports.ts';
import { asSemitones, type AnySalience } from '../salience/as-semitones.ts';

interface SalienceInputs {
  readonly salience: AnySalience;
  readonly tuning: number | undefined;
}

/** Prepares each frame once, although it is the neighbour of many. */
export function oncePerFrame<Result>(prepare: (rated: Semitones) => Result): (inputs: SalienceInputs) => Result {
  const known = new WeakMap<SalienceInputs, Result>();
  return (inputs) => {
    const result = known.get(inputs) ?? prepare(asSemitones(inputs.salience, inputs.tuning));
    known.set(inputs, result);
    return result;
  };
}

/** A semitone's measured frequency in the frame nearest to `centre` that has one, or 0. */
export function nearestMeasured(frames: readonly (Semitones | undefined)[], centre: number, midi: number): number {
  for (let distance = 0; distance < frames.length; distance++) {
    const before = distance <= centre ? frames[centre - distance] : undefined;
    const hz = before?.hz[midi] || frames.at(centre + distance)?.hz[midi];
    if (hz) return hz;
  }
  return 0;
}
