import { param } from '../../graph-runtime/declare/index.ts';
import type { NumberParam } from '../../graph-runtime/declare/param.ts';

export const stepsPerSemitone: NumberParam = param.integer({
  description: 'Readings in each semitone.',
  default: 3,
  min: 1,
  max: 12,
  tooLow: 'Partials that lie close together look like one.',
  tooHigh: 'The network grows and learns nothing new.',
});
