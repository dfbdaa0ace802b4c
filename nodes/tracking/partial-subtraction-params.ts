import { param } from '../../graph-runtime/declare/index.ts';

const share = { min: 0, max: 4 };
const level = { min: 1e-6, max: 1e6, logarithmic: true, scalesWith: 'amplitudes' };

export const ruleParams = {
  onPower: param.number({
    ...share,
    description: 'The share of its median power that a new note must exceed (θ+).',
    default: 0.4,
    tooLow: 'Leftover partials become notes.',
    tooHigh: 'Soft notes are lost.',
  }),
  onAmplitude: param.number({
    ...share,
    description: 'The share of its median amplitude that a new note’s fundamental must exceed (θa).',
    default: 0.45,
    tooLow: 'Subharmonics become notes.',
    tooHigh: 'Notes with a weak fundamental are lost.',
  }),
  onRise: param.number({
    description: 'The factor by which a new note’s power must have risen (θr).',
    default: 1.4,
    min: 1,
    max: 20,
    tooLow: 'Beating partials start notes.',
    tooHigh: 'Soft attacks and repeated notes are lost.',
  }),
  riseTime: param.number({
    description: 'The time over which that rise is measured, rounded to one frame or more.',
    unit: 's',
    default: 0.046,
    min: 0,
    max: 0.5,
    tooLow: 'An attack that is spread over several frames is missed.',
    tooHigh: 'Notes start late, or twice.',
  }),
  offPower: param.number({
    ...share,
    description: 'The share of its median power below which a note ends (θ−).',
    default: 0.6,
    tooLow: 'Notes hang on, and hide their own repeats.',
    tooHigh: 'Notes end while they still sound.',
  }),
  startingAmplitude: param.number({
    ...level,
    description: 'The median amplitude of a note that has not yet been played.',
    default: 1,
    tooLow: 'The first false notes teach low medians.',
    tooHigh: 'Soft notes are never heard, so never learned.',
  }),
  startingPower: param.number({
    ...level,
    description: 'The median power of a note that has not yet been played.',
    default: 0.9,
    tooLow: 'The first false notes teach low medians.',
    tooHigh: 'Soft notes are never heard, so never learned.',
  }),
  medianRate: param.number({
    description: 'How far each observation moves the medians (α).',
    default: 0.2,
    min: 0,
    max: 1,
    tooLow: 'The thresholds do not adapt to the instrument.',
    tooHigh: 'One loud note hides the next soft one.',
  }),
};

export const weightParams = {
  learningTime: param.number({
    description: 'For how long after its start a note teaches the weights and medians. The paper has three frames.',
    unit: 's',
    default: 0.07,
    min: 0,
    max: 1,
    tooLow: 'Only the noisy attack is learned.',
    tooHigh: 'The medians sink with the note’s decay.',
  }),
  spread: param.integer({
    description: 'How far on each side of a note its neighbours learn its weights.',
    unit: 'semitones',
    default: 5,
    min: 0,
    max: 24,
    tooLow: 'Rare notes keep their starting weights.',
    tooHigh: 'Bass and treble get the same timbre.',
  }),
  prior: param.number({
    description: 'How many observations the starting weights count for.',
    default: 4,
    min: 0,
    max: 10000,
    tooLow: 'The first note sets the weights alone.',
    tooHigh: 'The weights are slow to fit the instrument.',
  }),
  maxWeight: param.number({
    description: 'The highest weight of a partial.',
    default: 1,
    min: 0.5,
    max: 100,
    logarithmic: true,
    tooLow: 'Strong partials are left over, and become notes.',
    tooHigh: 'One weak fundamental teaches weights that erase other notes.',
  }),
  feedback: param.number({
    description: 'How far a second of a playing note moves a weight that leaves too much, or takes too much.',
    unit: '1/s',
    default: 0.025,
    min: 0,
    max: 10,
    tooLow: 'The weights fit only the attacks.',
    tooHigh: 'A held octave is learned as timbre.',
  }),
};
