import { param } from '../../graph-runtime/declare/index.ts';

/** How the stages of Pertusa and Iñesta 2008 find a candidate's harmonics among the peaks. */
export const harmonicSearchParams = {
  harmonics: param.integer({
    description: 'The length of a spectral pattern, the fundamental included (H).',
    default: 10,
    min: 2,
    max: 16,
    tooLow: 'Upper partials are left over, and become notes.',
    tooHigh: 'Low notes cancel high ones.',
  }),
  tolerance: param.number({
    description: 'How far a harmonic may lie from its expected place (fr).',
    unit: 'Hz',
    default: 10,
    min: 0.5,
    max: 100,
    logarithmic: true,
    tooLow: 'Stretched or wavering harmonics are missed.',
    tooHigh: 'Partials of other notes are counted.',
  }),
  followPartials: param.toggle({
    description: 'Expects each harmonic one fundamental above the last that was found, and not at a whole multiple.',
    default: true,
  }),
};
