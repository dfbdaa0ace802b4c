import { expect, test } from 'vitest';
import { renderTones } from '../../dsp/synthesis.ts';
import { findBeat, preset, quantiseNotes, transcribe } from '../../library/index.ts';
import { countFound, isRightTempo, metricalPieces } from '../support/metrical-pieces.ts';

const [RATE, TIMBRE] = [16000, { harmonics: 6, rolloff: 1.2, decay: 14, noise: 0 }];

test('20 rendered pieces with 15 ms of scatter: the tempo is right in 95 %, and 95 % of the notes are on their step', async () => {
  let [rightTempos, written, onStep] = [0, 0, 0];
  for (const piece of metricalPieces(20, 2000, { seconds: 12 })) {
    const audio = { sampleRate: RATE, open: () => renderTones(piece.notes, TIMBRE, RATE) };
    const { notes } = await transcribe(preset('transcribe'), audio);
    const beat = findBeat(notes);
    rightTempos += Number(isRightTempo(beat?.tempo, piece.tempo));
    written += piece.notes.length;
    onStep += beat ? countFound(piece, quantiseNotes(notes, beat, { grid: piece.grid }), 0.02) : 0;
  }
  console.log(`Beat: ${rightTempos} of 20 tempos, ${onStep} of ${written} notes`);
  expect(rightTempos).toBeGreaterThanOrEqual(19);
  expect(onStep / written).toBeGreaterThanOrEqual(0.95);
});
