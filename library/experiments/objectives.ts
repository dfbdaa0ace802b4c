// What a search can maximise.
import type { Scores } from '../../music/measures/index.ts';

export interface Objective {
  readonly label: string;
  /** What it compares. A patch's other results are not computed. */
  readonly needs: readonly ('frames' | 'notes')[];
  of(scores: Scores): number;
}

const frameF = ({ frames }: Scores): number => frames?.['F-measure'] ?? 0;
const noteF = ({ notes }: Scores): number => notes?.['F-measure_no_offset'] ?? 0;

export const SCORES = {
  'frame-f': { label: 'frame F', needs: ['frames'], of: frameF },
  'frame-accuracy': { label: 'frame accuracy', needs: ['frames'], of: ({ frames }) => frames?.Accuracy ?? 0 },
  'note-f': { label: 'note F', needs: ['notes'], of: noteF },
  'note-offset-f': { label: 'note F with offsets', needs: ['notes'], of: ({ notes }) => notes?.['F-measure'] ?? 0 },
  'mean-f': {
    label: 'the mean of frame F and note F',
    needs: ['frames', 'notes'],
    of: (scores) => (frameF(scores) + noteF(scores)) / 2,
  },
} as const satisfies Record<string, Objective>;

export type ScoreName = keyof typeof SCORES;

export const SCORE_NAMES = Object.keys(SCORES) as ScoreName[];
