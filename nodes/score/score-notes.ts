import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import type { AnnotatedNote, Annotation } from '../../music/measures/annotation.ts';
import { scoreNotes } from '../../music/measures/notes.ts';
import { notes } from '../ports.ts';
import { SCORE_OUTPUTS, truth } from './ports.ts';

export default defineNode({
  type: 'score-notes',
  family: 'score',
  purpose: 'Scores notes against the truth.',
  details:
    'A note is right if its onset is within 50 ms and its pitch within 50 cents. ' +
    'The measures that also judge offsets are in `scores`.',
  equation: 'F = 2 · precision · recall / (precision + recall)',
  latex: String.raw`F = \frac{2 \cdot \text{precision} \cdot \text{recall}}{\text{precision} + \text{recall}}`,
  inputs: { notes: port(notes, 'The estimate.'), truth: port(truth, 'The reference.') },
  outputs: SCORE_OUTPUTS,
  params: {},
  summarise: ({ bindings }) => {
    const estimate: AnnotatedNote[] = [];
    // Inputs arrive with each note, so a patch that finds none would otherwise never learn the truth.
    let reference = (bindings.truth as Annotation | undefined)?.notes;
    return {
      add: ({ notes: event, truth }) => {
        reference = truth.notes;
        if (reference && event.type === 'noteOff') estimate.push(event);
      },
      result: () => {
        if (!reference) return { f: 0, precision: 0, recall: 0, scores: {} };
        // In a transcription's order, because the order settles ties in the matching.
        const notes = scoreNotes(
          reference,
          estimate.toSorted((a, b) => a.onset - b.onset || a.hz - b.hz),
        );
        const { 'F-measure_no_offset': f, Precision_no_offset: precision, Recall_no_offset: recall } = notes;
        return { f, precision, recall, scores: { notes } };
      },
    };
  },
});
