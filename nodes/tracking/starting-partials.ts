// The partial weights from which the tracker of Robertson and Plumbley 2009 starts.
import { param, type FormatOf, type PlanContext } from '../../graph-runtime/declare/index.ts';
import { quote } from '../../graph-runtime/errors.ts';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { weightsIn } from '../glue/number-list.ts';
import type { vector } from '../ports.ts';

interface Start {
  readonly partials: number;
  readonly startingWeights: string;
}

export const ROW_FOR_EACH_NOTE = { rows: MIDI_NOTES, firstMidi: 0 };

export const startParams = {
  partials: param.integer({
    description: 'The number of partials, the fundamental included (L).',
    default: 6,
    min: 2,
    max: 16,
    tooLow: 'Upper partials are left over, and become notes.',
    tooHigh: 'Low notes cancel high ones.',
  }),
  startingWeights: param.text({
    description: 'The weight with which each partial starts. Beyond the end of the list, they fall as 1 / k.',
    default: '1 0.5 0.3 0.2 0.15 0.1',
  }),
};

export function weightsFormat(
  { partials, startingWeights }: Start,
  reject: PlanContext['reject'],
): Partial<FormatOf<typeof vector>> {
  if (!weightsIn(startingWeights)) {
    reject('startingWeights', `must be numbers of 0 or more, such as "1 0.5 0.3", but is ${quote(startingWeights)}.`);
  }
  return { ...ROW_FOR_EACH_NOTE, columns: Array.from({ length: partials }, (_, at) => `partial ${at + 1}`) };
}

export function startingTable({ partials, startingWeights }: Start): Float32Array {
  const given = weightsIn(startingWeights) ?? [];
  const weightOf = (at: number): number => given.at(at) ?? (given[given.length - 1] * given.length) / (at + 1);
  return Float32Array.from({ length: MIDI_NOTES * partials }, (_, at) => weightOf(at % partials));
}
