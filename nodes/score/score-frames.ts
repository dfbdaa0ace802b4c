import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import type { AnnotatedFrame, Annotation } from '../../music/measures/annotation.ts';
import { scoreFrames } from '../../music/measures/frames.ts';
import { framesToCompare } from '../../music/measures/score.ts';
import { pitches } from '../ports.ts';
import { SCORE_OUTPUTS, truth } from './ports.ts';

export default defineNode({
  type: 'score-frames',
  family: 'score',
  purpose: 'Scores pitches against the truth, frame by frame.',
  details: "A pitch is right within 50 cents. Frames are compared on the truth's time grid, as `pitchpatch eval` does.",
  equation: 'F = 2 · precision · recall / (precision + recall)',
  latex: String.raw`F = \frac{2 \cdot \text{precision} \cdot \text{recall}}{\text{precision} + \text{recall}}`,
  inputs: { pitches: port(pitches, 'The estimate.'), truth: port(truth, 'The reference.') },
  outputs: SCORE_OUTPUTS,
  params: {},
  summarise: () => {
    const estimate: AnnotatedFrame[] = [];
    let reference: Annotation | undefined;
    return {
      add: ({ pitches, truth }, { time }) => {
        if (!truth.frames && !truth.notes) return;
        reference = truth;
        estimate.push({ time, pitches });
      },
      result: () => {
        if (!reference) return { f: 0, precision: 0, recall: 0, scores: {} };
        const frames = scoreFrames(...framesToCompare(reference, { frames: estimate }));
        return { f: frames['F-measure'], precision: frames.Precision, recall: frames.Recall, scores: { frames } };
      },
    };
  },
});
