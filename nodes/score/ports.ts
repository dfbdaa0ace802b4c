import { port, type PortType } from '../../graph-runtime/declare/index.ts';
import type { Annotation } from '../../music/measures/annotation.ts';
import type { Scores } from '../../music/measures/score.ts';
import { value } from '../ports.ts';

export const truth: PortType<'truth', Annotation> = {
  name: 'truth',
  description: 'The frames and notes that the recording really holds; neither, where no truth is loaded',
  timing: 'value',
  fields: [],
};

const scores: PortType<'scores', Scores> = {
  name: 'scores',
  description: "Measures of frames or of notes, under mir_eval's names",
  timing: 'value',
  fields: [],
};

/** The outputs of a node that scores. */
export const SCORE_OUTPUTS = {
  f: port(value, 'The F-measure, from 0 to 1; 0 without a truth.'),
  precision: port(value, 'The share of what was found that is right.'),
  recall: port(value, 'The share of the truth that was found.'),
  scores: port(scores, 'Every measure; none without a truth.'),
};
